using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Cli.Tests;

/// <summary>The runtime is given other cores or narrower instructions, for recordings that are cut into pieces.</summary>
public sealed class ProcessorTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("coupling", "van-der-pol --detunings 0,0.03 --links 1to2 --cycles 1500")]
    [InlineData("analyze", "fitzhugh-nagumo --cycles 1500")]
    public void Threads_change_no_digit_and_instructions_only_the_rounding(string command, string experiment)
    {
        string[] simulation = ["simulate", .. experiment.Split(' '), "--dynamics", "phase", "--out", _folder.PathOf("lab")];
        Assert.Equal(0, Call.Of(simulation).Code);
        string[] call = [command, _folder.PathOf("lab/recording.csv")];

        // A new process spends most of its time compiling, so this one serves as the reference.
        string here = _folder.PathOf("here");
        Assert.Equal(0, Call.Of([.. call, "--out", here]).Code);
        string many = Run(call, "DOTNET_PROCESSOR_COUNT", Environment.ProcessorCount == 7 ? "3" : "7");
        string narrow = Run(call, "DOTNET_EnableAVX", "0");

        Assert.Equal(StudyBench.Contents(here), StudyBench.Contents(many));
        var (expected, actual) = (Curve(here), Curve(narrow));
        Assert.All(actual.Value, (value, i) => Assert.Equal(expected.Value[i], value, 1e-3 * expected.Rms));
    }

    private static PeriodicCurve Curve(string folder) => Result.Read(Path.Combine(folder, Result.FileName)) is var result
        && result.Responses is [var response]
            ? response.Z
            : Assert.Single(result.Couplings, coupling => coupling.Verdict == Verdict.Detected).Gamma;

    private string Run(string[] call, string variable, string value)
    {
        string folder = _folder.PathOf(variable + value);
        var start = Call.AsProcess([.. call, "--out", folder]);
        start.Environment[variable] = value;
        using var process = System.Diagnostics.Process.Start(start);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);
        return folder;
    }
}
