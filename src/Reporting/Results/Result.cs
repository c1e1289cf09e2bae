using PhaseFit.Reporting.Json;

namespace PhaseFit.Reporting;

/// <summary>What a job found: the content of <c>result.json</c>. Times are in seconds and phases in radians.</summary>
public sealed record Result
{
    internal const int FormatVersion = 1;
    internal const string FileName = "result.json";

    internal Result()
    {
    }

    public required Provenance Provenance { get; init; }

    /// <summary>What the job chose without being told, and why.</summary>
    public IReadOnlyList<Pick> Picks { get; internal init; } = [];

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    public IReadOnlyList<OscillatorResult> Oscillators { get; internal init; } = [];

    public IReadOnlyList<ResponseResult> Responses { get; internal init; } = [];

    /// <summary>One for every ordered pair of oscillators, where their coupling was fitted.</summary>
    public IReadOnlyList<CouplingResult> Couplings { get; internal init; } = [];

    /// <summary>What concerns the fitted network as a whole; null without couplings.</summary>
    public CouplingSummary? CouplingSummary { get; internal init; }

    /// <summary>Null but for <c>rhythms</c>, and for <c>analyze</c> where it has fallen back on that.</summary>
    public RhythmsResult? Rhythms { get; internal init; }

    /// <summary>Empty unless several windows were compared. Each then holds its own result.</summary>
    public IReadOnlyList<WindowResult> Windows { get; internal init; } = [];

    /// <summary>Null but for <c>reduce</c>.</summary>
    public ReductionResult? Reduction { get; internal init; }

    /// <summary>Null but for <c>simulate</c>.</summary>
    public SimulationResult? Simulation { get; internal init; }

    /// <summary>Null but for <c>validate</c>.</summary>
    public ValidationResult? Validation { get; internal init; }

    /// <summary>Null but for <c>predict</c>.</summary>
    public PredictionResult? Prediction { get; internal init; }

    /// <summary>Null but for <c>network</c>.</summary>
    public NetworkResult? Network { get; internal init; }

    /// <summary>The fitted network with its detected links; null without couplings.</summary>
    public NetworkModel? ToNetworkModel() => CouplingSummary is null ? null : new(
        CouplingSummary.Nodes.Select(node => new Node(node.Name, node.Omega, node.Diffusion.Value)),
        Couplings.Where(link => link.Verdict == Verdict.Detected)
            .Select(link => new Link(link.Source, link.Target, link.Gamma) { Ratio = link.Ratio, Modes = link.Modes }));

    /// <summary>Reads a <c>result.json</c> of this version of PhaseFit or of an earlier one.</summary>
    /// <exception cref="InputException">The file cannot be read, is not a result, or has a newer format.</exception>
    public static Result Read(string path) => ResultReader.Read(path);
}

/// <summary>A choice that a job made by itself.</summary>
public sealed record Pick
{
    internal Pick(string option, string? value, string reason) => (Option, Value, Reason) = (option, value, reason);

    /// <summary>The option that overrides it, without the dashes.</summary>
    public string Option { get; }

    /// <summary>What was chosen; null where nothing fitted.</summary>
    public string? Value { get; }

    /// <summary>Why, as a sentence or two.</summary>
    public string Reason { get; }
}
