namespace PhaseFit.Inference;

/// <summary>What an estimator found, before it is judged. The members are those of <see cref="Response"/>.</summary>
internal sealed record Estimate(PeriodicCurve Z, int Cycles, double PValue)
{
    /// <summary>The frequency with the stimulus at rest, in rad/s.</summary>
    public Interval Omega { get; init; }

    /// <summary>Draws of Z less its mean, made when they are read.</summary>
    public IEnumerable<double[]> Deviations { get; init; } = [];

    /// <summary>A sentence on what Z means, where that is not the lasting shift.</summary>
    public string Caveat { get; init; } = "";

    public double? Log10BayesFactor { get; init; }

    public IReadOnlyList<double> Jumps { get; init; } = [];

    public IReadOnlyList<PulseGroup> PulseGroups { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public FitDiagnostics? Diagnostics { get; init; }
}
