namespace PhaseFit.Reporting;

/// <summary>What it takes to get a result again.</summary>
/// <param name="Version">PhaseFit's version.</param>
/// <param name="Command">The job, as the command line spells it.</param>
/// <param name="Options">The options as resolved, spelled as on the command line but without the dashes.</param>
/// <param name="Seed">Null where the job draws nothing at random.</param>
/// <param name="Inputs">Every file that was read; first the one that the job was given.</param>
public sealed record Provenance(
    string Version, string Command, IReadOnlyDictionary<string, string> Options, int? Seed, IReadOnlyList<HashedFile> Inputs);

/// <summary>A file's name, or its path from its list of trials, and the SHA-256 of its bytes in lower-case hexadecimal.</summary>
public sealed record HashedFile(string Name, string Sha256);
