using PhaseFit.Inference.Links;
using PhaseFit.Inference.Mixing;

namespace PhaseFit.Inference;

/// <summary>Oscillators that were recorded together, on one clock.</summary>
public sealed record CouplingTrial(IReadOnlyList<Phase> Phases)
{
    /// <summary>Empty unless the channels were found to be mixed.</summary>
    internal IReadOnlyList<Leak> Leaks { get; init; } = [];
}

/// <summary>Who drives whom among some oscillators, and how.</summary>
public sealed record CouplingFit
{
    internal CouplingFit(NetworkModel model, IReadOnlyList<Coupling> couplings, IReadOnlyList<Pair> pairs) =>
        (Model, Couplings, Pairs) = (model, couplings, pairs);

    /// <summary>Every oscillator with its own frequency and noise, and the links that were detected.</summary>
    public NetworkModel Model { get; }

    /// <summary>One for every ordered pair, target after target.</summary>
    public IReadOnlyList<Coupling> Couplings { get; }

    /// <summary>One for every unordered pair.</summary>
    public IReadOnlyList<Pair> Pairs { get; }

    /// <summary>For each of the model's nodes, its phase noise D in rad²/s.</summary>
    public IReadOnlyList<Interval> Diffusions { get; internal init; } = [];

    /// <summary>Where a target follows two sources together. They are sought among at most ten oscillators.</summary>
    public IReadOnlyList<ThreeWayTerm> ThreeWayTerms { get; internal init; } = [];

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The estimator's name as the command line spells it.</summary>
    internal string Method { get; init; } = "";

    internal int Seed { get; init; }

    /// <summary>The phases that were fitted.</summary>
    internal IReadOnlyList<CouplingTrial> Trials { get; init; } = [];

    /// <summary>For each of the model's nodes, what the checks need.</summary>
    internal IReadOnlyList<TargetDiagnostics> Diagnostics { get; init; } = [];

    /// <summary>The effect of a source on a target.</summary>
    /// <exception cref="ArgumentException">The names are not those of two of the oscillators.</exception>
    public Coupling Between(string source, string target) =>
        Couplings.FirstOrDefault(coupling => coupling.Link.Source == source && coupling.Link.Target == target)
        ?? throw new ArgumentException($"There is no link from '{source}' to '{target}'.");
}

/// <summary>How two oscillators stand to each other.</summary>
public sealed record Pair
{
    internal Pair(string first, string second, Ratio ratio) => (First, Second, Ratio) = (first, second, ratio);

    public string First { get; }

    public string Second { get; }

    /// <summary>The ratio that defines their phase difference, with the first in the place of the target.</summary>
    public Ratio Ratio { get; }

    /// <summary>|⟨e^(iφ)⟩|: 1 for a fixed phase difference φ, and 0 where all are equally common.</summary>
    public Interval Synchronisation { get; internal init; }

    /// <summary>The whole turns that the phase difference made, either way.</summary>
    public int Slips { get; internal init; }

    /// <summary>
    /// From +1, where only the first drives the second, to −1 for the reverse; each strength counts relative to its target's
    /// frequency. Null where neither link was detected, or one is unidentifiable.
    /// </summary>
    public Interval? Direction { get; internal init; }

    /// <summary>For a locked pair: the rate in 1/s at which φ returns to the lock, where its fluctuations show that.</summary>
    public Interval? RestoringRate { get; internal init; }

    /// <summary>Whether the two seem to be one oscillator, seen twice.</summary>
    public bool IsOneOscillator { get; internal init; }

    /// <summary>The share of cycles at each phase difference, in equal bins from 0 to 2π.</summary>
    public IReadOnlyList<double> Visits { get; internal init; } = [];

    internal bool Joins(Link link) =>
        (link.Source, link.Target) == (First, Second) || (link.Target, link.Source) == (First, Second);
}
