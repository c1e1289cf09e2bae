using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>
/// Two weakly coupled oscillators. Their difference φ = θ₁ − θ₂ obeys φ′ = Δ + Γ_a(φ), with Δ = ω₁ − ω₂ and
/// Γ_a(φ) = Γ₂→₁(φ + ωτ) − Γ₁→₂(−φ + ωτ) for a delay τ that is short against the time that locking takes.
/// </summary>
public sealed class CoupledPair
{
    /// <summary>A Γ_a that varies by less than this share of the two Γ is rounding error.</summary>
    private const double Vanishing = 1e-6;

    /// <param name="network">The oscillators, and the links between them.</param>
    /// <param name="first">The name of oscillator 1.</param>
    /// <param name="second">The name of oscillator 2.</param>
    /// <param name="delay">Of both links, in seconds.</param>
    /// <exception cref="UnanswerableException">The two have no link, or one at another ratio than 1:1.</exception>
    public CoupledPair(NetworkModel network, string first, string second, double delay = 0)
    {
        string[] names = [.. network.Nodes.Select(node => node.Name)];
        (First, Second) = (network.Nodes[ChannelNames.Find(names, first)], network.Nodes[ChannelNames.Find(names, second)]);
        (ToFirst, ToSecond) = (Between(Second, First), Between(First, Second));
        Delay = Option.Within(delay, 0, double.MaxValue, "The delay");
        Link[] links = [.. new[] { ToFirst, ToSecond }.OfType<Link>()];
        if (links.Length == 0 || links.Any(link => link.Ratio != Ratio.OneToOne))
            throw new UnanswerableException($"{First.Name} and {Second.Name} are not coupled at 1:1. Choose a pair that is.");

        int count = Math.Max(PeriodicCurve.DefaultGrid, links.Max(link => link.Gamma.Count));
        double lag = (First.Omega + Second.Omega) / 2 * delay;
        UncertainCurve[] parts = [.. links.Select(link => UncertainCurve.Of(link.Gamma, link.Modes).Map(gamma =>
            new(Angle.Tabulate(count, phase => link.Target == First.Name ? gamma.At(phase + lag) : -gamma.At(lag - phase)))))];
        Difference = new(
            new([.. Enumerable.Range(0, count).Select(i => parts.Sum(part => part.Mean.Value[i]))]),
            [.. parts.SelectMany(part => part.Modes)]);
        IsNeutral = Difference.Mean.Value.Max() - Difference.Mean.Value.Min() <= Vanishing * links.Max(link => link.Gamma.Rms);

        Link? Between(Node source, Node target) =>
            network.Links.FirstOrDefault(link => link.Source == source.Name && link.Target == target.Name);
    }

    /// <summary>Δ in rad/s.</summary>
    public double Detuning => First.Omega - Second.Omega;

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

    /// <summary>Whether the coupling prefers no phase difference to another.</summary>
    internal bool IsNeutral { get; }

    internal UncertainCurve Difference { get; }
}
