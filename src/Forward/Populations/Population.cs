using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Populations;

/// <summary>
/// Many phase oscillators: θ_j′ = ω_j + K Σ_k A_jk Γ(θ_j − θ_k(t − τ)) + √(2D)·ξ_j(t). All-to-all, A is 1/N; on a nonlocal ring
/// it sums to 1; on a graph it is each link's weight.
/// </summary>
public sealed record Population
{
    /// <summary>Its own stream, apart from those of the graph and of the run.</summary>
    private const int Stream = -2;

    /// <summary>All-to-all.</summary>
    public Population(int nodes, Frequencies frequencies)
    {
        (Nodes, Frequencies) = (Option.Within(nodes, 2, int.MaxValue / 2, "The number of nodes"), frequencies);
        if (frequencies.Given.Length is > 0 and var given && given != nodes)
            throw new InputException(Invariant($"There are {given:N0} frequencies for {nodes:N0} nodes. Give one for each."));
    }

    public Population(Topology graph, Frequencies frequencies)
        : this(graph.Nodes, frequencies) => Graph = graph;

    /// <summary>A network in which each link has a Γ, and each node a frequency and a noise, of its own.</summary>
    public Population(NetworkModel network)
        : this(network.Nodes.Count, Frequencies.Of(network.Nodes.Select(node => node.Omega))) => Network = network;

    public int Nodes { get; }

    public Frequencies Frequencies { get; }

    public CouplingLaw Law { get; init; } = CouplingLaw.Kuramoto;

    /// <summary>K.</summary>
    public double Strength
    {
        get;
        init => field = Option.Finite(value, "The strength");
    } = 1;

    /// <summary>D in rad²/s, beside any noise that the nodes have of their own.</summary>
    public double Diffusion
    {
        get;
        init => field = Option.Within(value, 0, double.MaxValue, "The noise");
    }

    /// <summary>τ in seconds, beside any delay that the links have of their own.</summary>
    public double Delay
    {
        get;
        init => field = Option.Within(value, 0, double.MaxValue, "The delay");
    }

    /// <summary>Whether, on a graph, each node's coupling is divided by the sum of the weights into it.</summary>
    public bool DividesByDegree { get; init; }

    internal Topology? Graph { get; }

    internal NetworkModel? Network { get; }

    /// <summary>κ of a nonlocal ring; else null.</summary>
    internal double? Decay { get; private init; }

    internal bool IsAllToAll => Graph is null && Network is null && Decay is null;

    internal double LongestDelay => Delay + (Graph?.Delays is [_, ..] delays ? delays.Max() : 0);

    /// <summary>On a ring of length 1, with A ∝ exp(−decay · distance).</summary>
    public static Population OnNonlocalRing(int nodes, Frequencies frequencies, double decay) =>
        new(nodes, frequencies) { Decay = Option.Within(decay, 0, double.MaxValue, "The kernel's decay") };

    /// <summary>Σ_k A_jk.</summary>
    internal double Degree(int node) => Graph?.Degree(node) is not { } sum ? 1 : DividesByDegree ? Math.Abs(Math.Sign(sum)) : sum;

    internal double DiffusionOf(int node) => Diffusion + (Network?.Nodes[node].Diffusion ?? 0);

    /// <summary>Each node's ω. Where a node's place matters, the quantiles are dealt out at random.</summary>
    internal double[] Omegas(int seed)
    {
        if (Frequencies.Given.Length > 0)
            return Frequencies.Given;
        var (omegas, random) = (new double[Nodes], new RandomStream(seed, Stream));
        for (int k = 0; k < Nodes; k++)
        {
            int place = IsAllToAll ? k : (int)(random.Uniform() * (k + 1));
            omegas[k] = omegas[place];
            omegas[place] = Frequencies.Centre + Frequencies.Offset(k, Nodes);
        }

        return omegas;
    }
}
