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

/// <summary>A choice that a job made by itself.</summary>
/// <param name="Option">The option that overrides it, without the dashes.</param>
/// <param name="Value">What was chosen; null where nothing fitted.</param>
/// <param name="Reason">Why, as a sentence or two.</param>
public sealed record Pick(string Option, string? Value, string Reason);
