using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>
/// Two weakly coupled oscillators. Their difference φ = θ₁ − θ₂ obeys φ′ = Δ + Γ_a(φ), with Δ = ω₁ − ω₂ and
/// Γ_a(φ) = Γ₂→₁(φ + ωτ) − Γ₁→₂(−φ + ωτ) for a delay τ that is short against the time that locking takes. Where the first
/// turns n times while the second turns m times, φ = mθ₁ − nθ₂, Δ = mω₁ − nω₂, and the two Γ count m and n times.
/// </summary>
public sealed class CoupledPair
{
    /// <summary>A Γ_a that varies by less than this share of the two Γ is rounding error.</summary>
    private const double Vanishing = 1e-6;

    /// <param name="network">The oscillators, and the links between them.</param>
    /// <param name="first">The name of oscillator 1.</param>
    /// <param name="second">The name of oscillator 2.</param>
    /// <param name="delay">Of both links, in seconds.</param>
    /// <exception cref="UnanswerableException">The two have no link, or links at no common ratio.</exception>
    public CoupledPair(NetworkModel network, string first, string second, double delay = 0)
    {
        string[] names = [.. network.Nodes.Select(node => node.Name)];
        (First, Second) = (network.Nodes[ChannelNames.Find(names, first)], network.Nodes[ChannelNames.Find(names, second)]);
        (ToFirst, ToSecond) = (Between(Second, First), Between(First, Second));
        Delay = Option.Within(delay, 0, double.MaxValue, "The delay");
        Link[] links = [.. new[] { ToFirst, ToSecond }.OfType<Link>()];
        Ratio = RatioOf(links, First.Name);

        int count = Math.Max(PeriodicCurve.DefaultGrid, links.Max(link => link.Gamma.Count));
        UncertainCurve[] parts = [.. links.Select(link => UncertainCurve.Of(link.Gamma, link.Modes).Map(gamma =>
            new(Angle.Tabulate(count, phase => link.Target == First.Name
                ? Ratio.SourceTurns * gamma.At(phase + Lag)
                : -Ratio.TargetTurns * gamma.At(Lag - phase)))))];
        Difference = new(
            new([.. Enumerable.Range(0, count).Select(i => parts.Sum(part => part.Mean.Value[i]))]),
            [.. parts.SelectMany(part => part.Modes)]);
        IsNeutral = Difference.Mean.Value.Max() - Difference.Mean.Value.Min() <= Vanishing * links.Max(link => link.Gamma.Rms);

        Link? Between(Node source, Node target) =>
            network.Links.FirstOrDefault(link => link.Source == source.Name && link.Target == target.Name);
    }

    /// <summary>Δ in rad/s.</summary>
    public double Detuning => Ratio.Difference(First.Omega, Second.Omega);

    /// <summary>Γ_a in rad/s, with a band where the links have one.</summary>
    public PeriodicCurve Gamma => Difference.Banded();

    /// <summary>The values of Δ that a lock tolerates.</summary>
    public DetuningRange LockingRange => CircleFlow.Range(Difference);

    /// <summary>Empty where the pair slips, and where Γ_a is flat.</summary>
    public IReadOnlyList<LockedState> LockedStates => IsNeutral ? [] : CircleFlow.States(Difference, Detuning);

    /// <summary>The mean of φ′ in rad/s; 0 in a lock.</summary>
    public Interval SlipFrequency => Difference.IntervalOf(gamma => CircleFlow.Slip(gamma, Detuning));

    internal Node First { get; }

    internal Node Second { get; }

    internal Link? ToFirst { get; }

    internal Link? ToSecond { get; }

    internal double Delay { get; }

    /// <summary>n:m, with the first as the target.</summary>
    internal Ratio Ratio { get; }

    /// <summary>What the delay adds to the argument of either Γ.</summary>
    internal double Lag => (Ratio.SourceTurns * First.Omega - Detuning / 2) * Delay;

    /// <summary>Whether the coupling prefers no phase difference to another.</summary>
    internal bool IsNeutral { get; }

    internal UncertainCurve Difference { get; }

    /// <summary>The ratio of a pair's links, with this oscillator as the target.</summary>
    internal static Ratio RatioOf(IEnumerable<Link> links, string first)
    {
        var turns = links.Select(link => link.Target == first
            ? (link.Ratio.TargetTurns, link.Ratio.SourceTurns)
            : (link.Ratio.SourceTurns, link.Ratio.TargetTurns));
        return turns.Distinct().ToList() is [( > 0 and var n, > 0 and var m)]
            ? new(n, m)
            : throw new UnanswerableException($"{first} and its partner are not coupled at one ratio. Choose a pair that is.");
    }
}
