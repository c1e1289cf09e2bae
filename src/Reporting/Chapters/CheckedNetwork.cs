using PhaseFit.Inference;
using PhaseFit.Inference.Links;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A fitted network and its checks, with the oscillators in the order of the model's nodes.</summary>
internal sealed record CheckedNetwork(IReadOnlyList<Oscillator> Oscillators, CouplingFit Fit, CouplingValidation Validation)
{
    /// <summary>The detected links, the strongest relative to its target's frequency first.</summary>
    public IReadOnlyList<Coupling> Detected { get; } =
    [
        .. Fit.Couplings.Where(coupling => coupling.Verdict == Verdict.Detected)
            .OrderByDescending(coupling =>
                Math.Max(coupling.Link.Gamma.Rms, coupling.Course!.Peak)
                / Fit.Model.Nodes.Single(node => node.Name == coupling.Link.Target).Omega),
    ];

    public IReadOnlyList<Coupling> Unidentifiable { get; } =
        [.. Fit.Couplings.Where(coupling => coupling.Verdict == Verdict.Unidentifiable)];

    public TimeUnit TimeUnit => Oscillators[0].TimeUnit;

    /// <summary>The unit of Γ as it is shown; multiply by <see cref="Core.TimeUnit.Seconds"/> to get there.</summary>
    public string RateUnit => $"rad/{TimeUnit.Symbol}";

    public Oscillator this[string name] => Oscillators[IndexOf(name)];

    /// <summary>"θ(B) − θ(A)", or "θ(B) − 2θ(A)" at 2:1.</summary>
    public static string Formula(string target, string source, Ratio ratio) =>
        $"{(ratio.SourceTurns == 0 ? "" : Term(ratio.SourceTurns, target) + " ")}− {Term(ratio.TargetTurns, source)}";

    public int IndexOf(string name) => Fit.Model.IndexOf(name);

    /// <summary>A link's strength over its target's frequency.</summary>
    public double RelativeStrength(Coupling coupling) =>
        coupling.Link.Gamma.Rms / Fit.Model.Nodes[IndexOf(coupling.Link.Target)].Omega;

    public PhaseDifference DifferenceOf(Pair pair) =>
        Fit.Diagnostics[IndexOf(pair.First)].Sources[pair.Second].View.Difference(pair.Ratio);

    /// <summary>"0.12 (0.10 to 0.14)", for a value per second in the recording's unit of time.</summary>
    public string Rate(Interval perSecond) => Range(perSecond, TimeUnit.Seconds);

    public static string Range(Interval interval, double scale = 1) =>
        $"{Number(scale * interval.Value, 2)} ({Number(scale * interval.Lower, 2)} to {Number(scale * interval.Upper, 2)})";

    private static string Term(int factor, string name) =>
        (factor == 1 ? "" : Invariant($"{factor}")) + $"θ({PlainText.Shortened(name, 14)})";
}
