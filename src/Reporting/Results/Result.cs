using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>What a job found: the content of <c>result.json</c>. Times are in seconds and phases in radians.</summary>
public sealed record Result
{
    internal const int FormatVersion = 1;
    internal const string FileName = "result.json";

    public required Provenance Provenance { get; init; }

    /// <summary>What the job chose without being told, and why.</summary>
    public IReadOnlyList<Pick> Picks { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public IReadOnlyList<OscillatorResult> Oscillators { get; init; } = [];

    public IReadOnlyList<ResponseResult> Responses { get; init; } = [];

    /// <summary>One for every ordered pair of oscillators, where their coupling was fitted.</summary>
    public IReadOnlyList<CouplingResult> Couplings { get; init; } = [];

    /// <summary>What concerns the fitted network as a whole; null without couplings.</summary>
    public CouplingSummary? CouplingSummary { get; init; }

    /// <summary>Null but for <c>reduce</c>.</summary>
    public ReductionResult? Reduction { get; init; }

    /// <summary>Null but for <c>simulate</c>.</summary>
    public SimulationResult? Simulation { get; init; }

    /// <summary>Null but for <c>validate</c>.</summary>
    public ValidationResult? Validation { get; init; }

    /// <summary>Null but for <c>predict</c>.</summary>
    public PredictionResult? Prediction { get; init; }

    /// <summary>Null but for <c>network</c>.</summary>
    public NetworkResult? Network { get; init; }

    /// <summary>The fitted network with its detected links; null without couplings.</summary>
    public NetworkModel? ToNetworkModel() => CouplingSummary is null ? null : new(
        CouplingSummary.Nodes.Select(node => new Node(node.Name, node.Omega, node.Diffusion.Value)),
        Couplings.Where(link => link.Verdict == Verdict.Detected)
            .Select(link => new Link(link.Source, link.Target, link.Gamma) { Ratio = link.Ratio, Modes = link.Modes }));

    /// <summary>Reads a <c>result.json</c> of this version of PhaseFit or of an earlier one.</summary>
    /// <exception cref="InputException">The file cannot be read, is not a result, or has a newer format.</exception>
    public static Result Read(string path) => ResultReader.Read(path);
}

/// <summary>What it takes to get a result again.</summary>
/// <param name="Version">PhaseFit's version.</param>
/// <param name="Command">The job, as the command line spells it.</param>
/// <param name="Options">The options as resolved, spelled as on the command line but without the dashes.</param>
/// <param name="Seed">Null where the job draws nothing at random.</param>
/// <param name="Inputs">Every file that was read; first the one that the job was given.</param>
public sealed record Provenance(
    string Version, string Command, IReadOnlyDictionary<string, string> Options, int? Seed, IReadOnlyList<InputFile> Inputs);

/// <summary>A file's name, or its path from its list of trials, and the SHA-256 of its bytes in lower-case hexadecimal.</summary>
public sealed record InputFile(string Name, string Sha256);

/// <summary>A choice that a job made by itself.</summary>
/// <param name="Option">The option that overrides it, without the dashes.</param>
/// <param name="Value">What was chosen; null where nothing fitted.</param>
/// <param name="Reason">Why, as a sentence or two.</param>
public sealed record Pick(string Option, string? Value, string Reason);

/// <summary>One oscillator's rhythm, over all its trials.</summary>
public sealed record OscillatorResult
{
    public required string Name { get; init; }

    /// <summary>The signal's unit; empty where the file gives none.</summary>
    public required string Unit { get; init; }

    /// <summary>The mean frequency over the valid cycles, in rad/s.</summary>
    public required double Omega { get; init; }

    public required int Cycles { get; init; }

    /// <summary>How the phase was found, as the command line spells it.</summary>
    public required string Method { get; init; }

    /// <summary>Why that method; empty where the user chose it.</summary>
    public required string Reason { get; init; }

    /// <summary>The landmark at phase 0, in words.</summary>
    public required string Origin { get; init; }

    /// <summary>The mean signal against phase; null for event times.</summary>
    public required PeriodicCurve? Waveform { get; init; }
}

/// <summary>One oscillator's response to one stimulus.</summary>
public sealed record ResponseResult
{
    public required string Oscillator { get; init; }

    public required string Stimulus { get; init; }

    /// <summary>Empty where the file gives none.</summary>
    public required string StimulusUnit { get; init; }

    /// <summary>The stimulus level that counts as I = 0.</summary>
    public required double RestingLevel { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>The grounds for the verdict.</summary>
    public required string Reason { get; init; }

    /// <summary>The estimator, as the command line spells it.</summary>
    public required string Estimator { get; init; }

    /// <summary>The frequency with the stimulus at rest, in rad/s.</summary>
    public required double Omega { get; init; }

    /// <summary>The cycles that entered the fit.</summary>
    public required int Cycles { get; init; }

    public required IReadOnlyList<Check> Checks { get; init; }

    /// <summary>In rad per (stimulus unit · s). It is a finding only where a response was detected.</summary>
    public required PeriodicCurve Z { get; init; }

    /// <inheritdoc cref="PhaseModel.Modes"/>
    public IReadOnlyList<PeriodicCurve> Modes { get; init; } = [];

    /// <summary>
    /// The most that the stimulus gave within a quarter of a cycle, as |∫ I dt| in its unit · s; null without a detected
    /// response.
    /// </summary>
    public double? LargestArea { get; init; }

    /// <summary>The model to predict from.</summary>
    /// <exception cref="UnanswerableException">No response was detected.</exception>
    public PhaseModel ToPhaseModel() => Verdict == Verdict.Detected
        ? new(Omega, Z) { Modes = Modes }
        : throw new UnanswerableException($"No response of {Oscillator} was detected, so its Z predicts nothing. {Reason}");
}
