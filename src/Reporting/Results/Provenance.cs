namespace PhaseFit.Reporting;

/// <summary>What it takes to get a result again.</summary>
public sealed record Provenance
{
    internal Provenance(
        string version, string command, IReadOnlyDictionary<string, string> options, int? seed,
        IReadOnlyList<HashedFile> inputs) =>
        (Version, Command, Options, Seed, Inputs) = (version, command, options, seed, inputs);

    /// <summary>PhaseFit's version.</summary>
    public string Version { get; }

    /// <summary>The job, as the command line spells it.</summary>
    public string Command { get; }

    /// <summary>The options as resolved, spelled as on the command line but without the dashes.</summary>
    public IReadOnlyDictionary<string, string> Options { get; }

    /// <summary>Null where the job draws nothing at random.</summary>
    public int? Seed { get; }

    /// <summary>Every file that was read; first the one that the job was given.</summary>
    public IReadOnlyList<HashedFile> Inputs { get; }
}

/// <summary>A file's name, or its path from its list of trials, and the SHA-256 of its bytes in lower-case hexadecimal.</summary>
public sealed record HashedFile
{
    internal HashedFile(string name, string sha256) => (Name, Sha256) = (name, sha256);

    public string Name { get; }

    public string Sha256 { get; }
}
