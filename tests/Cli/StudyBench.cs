using PhaseFit.Support;
using PhaseFit.Workflows.Tests;

namespace PhaseFit.Cli.Tests;

/// <summary>A scratch folder with recordings under <c>data</c>, and ways to read a study's output under <c>out</c>.</summary>
internal sealed class StudyBench : IDisposable
{
    public ScratchFolder Folder { get; } = new();

    public string Data => Folder.PathOf("data");

    public string Out => Folder.PathOf("out");

    public string Page => File.ReadAllText(Path.Combine(Out, "report.html"));

    /// <summary>An oscillator with Z = gain · sin θ, whose wave rises through zero at θ = 0.</summary>
    public string Record(string name, int seed, double gain = 1)
    {
        var lab = new Lab(seed, seconds: 80);
        double[] stimulus = lab.Noise();
        double[] wave = lab.Wave(lab.Phase(Array.ConvertAll(stimulus, value => gain * value)));
        return Folder.Write(Path.Combine("data", name), Lab.Csv(("V", wave), ("Stimulus", stimulus)));
    }

    public Call Batch(params string[] options) => Call.Of(["batch", Data, "--out", Out, .. options]);

    /// <summary>The rows below the header, parted at every comma.</summary>
    public string[][] Table(string name) => [.. File.ReadLines(Path.Combine(Out, name)).Skip(1).Select(line => line.Split(','))];

    /// <summary>Every visible file of the output, by its path there. Slurm's own files are left out.</summary>
    public static SortedDictionary<string, string> Contents(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path))
            .Where(name => !Path.GetFileName(name).StartsWith('.') && !name.StartsWith("slurm", StringComparison.Ordinal))
            .ToDictionary(name => name, name => File.ReadAllText(Path.Combine(folder, name))), StringComparer.Ordinal);

    public void Dispose() => Folder.Dispose();
}
