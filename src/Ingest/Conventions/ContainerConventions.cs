using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Conventions;

/// <summary>Programs that store their recordings in a container by a schema of their own.</summary>
internal static class ContainerConventions
{
    /// <summary>
    /// Where a convention applies, it says which vectors are channels, and gives their times, scales and events.
    /// </summary>
    public static void Apply(Variables variables, ReadLog log)
    {
        var index = new VariableIndex(variables);
        Nwb.Apply(variables, index, log);
        Eeglab.Apply(variables, index, log);
        Spike2Mat.Apply(variables, index, log);
        BiopacMat.Apply(variables, index, log);
    }
}

/// <summary>A container's members by their paths, such as "EEG/srate".</summary>
internal sealed class VariableIndex(Variables variables)
{
    private readonly ILookup<string, double> _numbers = variables.Scalars.ToLookup(each => Join(each.Path), each => each.Value);
    private readonly ILookup<string, string[]> _texts = variables.Texts.ToLookup(each => Join(each.Path), each => each.Lines);
    private readonly ILookup<string, string> _links = variables.Links.ToLookup(each => Join(each.Path), each => each.Target);
    private readonly ILookup<string, StoredVector> _vectors = variables.Vectors.ToLookup(each => Join(each.Path));

    public static string Join(IEnumerable<string> path) => string.Join('/', path);

    public double? Number(string path) => _numbers[path].Cast<double?>().FirstOrDefault();

    public string? Text(string path) => _texts[path].FirstOrDefault()?.FirstOrDefault();

    /// <summary>Where a soft link points to.</summary>
    public string? Target(string path) => _links[path].FirstOrDefault()?.TrimStart('/');

    /// <summary>An array's channels, also through a soft link.</summary>
    public StoredVector[] Vectors(string path) => [.. _vectors[Target(path) ?? path]];

    public IEnumerable<Mark> Marks(string name, string path) => List(path).Select(time => new Mark(name, time));

    /// <summary>A list of numbers, which may have only one.</summary>
    public List<double> List(string path) =>
        Vectors(path) is [{ Count: <= Limits.Samples } vector] ? vector.Take(vector.Count) : [.. _numbers[path]];
}
