namespace PhaseFit.Core;

/// <summary>Coupled oscillators reduced to their phases: θ'_target = ω + Σ Γ(θ_target − θ_source) + √(2D)·ξ(t).</summary>
public sealed class NetworkModel
{
    public NetworkModel(IEnumerable<Node> nodes, IEnumerable<Link> links)
    {
        (Nodes, Links) = ([.. nodes], [.. links]);
        HashSet<string> names = [.. Nodes.Select(node => node.Name)];
        if (Nodes.Count == 0 || names.Count < Nodes.Count)
            throw new ArgumentException("Give one oscillator or more, each with a name of its own.", nameof(nodes));
        if (Links.FirstOrDefault(link => !names.Contains(link.Source) || !names.Contains(link.Target)) is { } stray)
        {
            throw new ArgumentException(
                $"The link from '{stray.Source}' to '{stray.Target}' names an unknown oscillator.", nameof(links));
        }
    }

    public IReadOnlyList<Node> Nodes { get; }

    public IReadOnlyList<Link> Links { get; }

    internal int IndexOf(string name) => Nodes.Index().First(node => node.Item.Name == name).Index;
}

/// <summary>One oscillator of a network.</summary>
public sealed record Node
{
    public Node(string name, double omega, double diffusion = 0) =>
        (Name, Omega, Diffusion) = (name, Guard.Positive(omega), diffusion == 0 ? 0 : Guard.Positive(diffusion));

    public string Name { get; }

    /// <summary>Its frequency without the links, in rad/s.</summary>
    public double Omega { get; }

    /// <summary>D, in rad²/s: noise alone makes the phase's variance grow as 2Dt.</summary>
    public double Diffusion { get; }
}

/// <summary>How a source drives a target.</summary>
/// <param name="Source">The oscillator that acts.</param>
/// <param name="Target">The oscillator that is acted on.</param>
/// <param name="Gamma">Γ in rad/s, against the phase difference that <see cref="Ratio"/> defines.</param>
public sealed record Link(string Source, string Target, PeriodicCurve Gamma)
{
    public Ratio Ratio { get; init; } = Ratio.OneToOne;

    /// <summary>A fitted Γ's joint uncertainty, as <see cref="PhaseModel.Modes"/> is Z's.</summary>
    public IReadOnlyList<PeriodicCurve> Modes { get; internal init; } = [];

    /// <summary>"A → B" where A drives B.</summary>
    internal string Arrow => $"{Source} → {Target}";
}

/// <summary>
/// A resonance in which the target turns about so many times while the source turns so many. With 1:0 the source is far slower,
/// and its phase alone sets the target's speed.
/// </summary>
public sealed record Ratio
{
    public Ratio(int targetTurns, int sourceTurns)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(targetTurns);
        ArgumentOutOfRangeException.ThrowIfNegative(sourceTurns);
        (TargetTurns, SourceTurns) = (targetTurns, sourceTurns);
    }

    public static Ratio OneToOne { get; } = new(1, 1);

    public int TargetTurns { get; }

    public int SourceTurns { get; }

    /// <summary>The slow phase difference: sourceTurns · θ_target − targetTurns · θ_source.</summary>
    public double Difference(double targetPhase, double sourcePhase) => SourceTurns * targetPhase - TargetTurns * sourcePhase;

    /// <summary>"2:1" for a target that turns twice as fast as its source.</summary>
    public override string ToString() => Invariant($"{TargetTurns}:{SourceTurns}");
}
