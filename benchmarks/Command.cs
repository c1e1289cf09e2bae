using System.Diagnostics;
using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

internal readonly record struct Cost(double Seconds, double Megabytes);

/// <summary>Runs the published command as a user would, start-up included.</summary>
internal static class Command
{
    private static readonly Lazy<string> Published = new(Publish);

    /// <summary>The best time of three runs, or of as many as fit in ten seconds, and the largest resident size of any.</summary>
    public static Cost Measure(ScratchFolder folder, params string[] arguments)
    {
        List<Cost> runs = [];
        while (runs.Count < 3 && runs.Sum(run => run.Seconds) < 10)
            runs.Add(Run([.. arguments, "--out", folder.PathOf("out")]));
        return new(runs.Min(run => run.Seconds), runs.Max(run => run.Megabytes));
    }

    public static Cost Run(string[] arguments)
    {
        var start = new ProcessStartInfo(Published.Value, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // The peak can be read only while the process lives.
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                break;
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        process.WaitForExit();
        return process.ExitCode == 0
            ? new(seconds, peak / 1048576.0)
            : throw new InvalidOperationException(output.Result + errors.Result);
    }

    private static string Publish()
    {
        string folder = Path.Combine(Repository.Root, "artifacts", "cli");
        string[] arguments = ["publish", Path.Combine(Repository.Root, "src", "Cli"), "-c", "Release", "-o", folder];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? Path.Combine(folder, "phasefit") : throw new InvalidOperationException(output);
    }
}
