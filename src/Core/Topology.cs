namespace PhaseFit.Core;

/// <summary>
/// Who drives whom among many nodes, which are numbered from 0. A link takes 4 bytes, or 12 with weight and delay.
/// </summary>
public sealed class Topology
{
    /// <param name="nodes">How many there are.</param>
    /// <param name="links">Read twice, and not kept.</param>
    /// <param name="bothWays">Whether each link also acts from its target on its source.</param>
    public Topology(int nodes, IEnumerable<Edge> links, bool bothWays = false)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(nodes);
        Offsets = new int[nodes + 1];
        bool isWeighted = false, isDelayed = false;
        foreach (var (source, target, weight, delay) in links)
        {
            if ((uint)source >= nodes || (uint)target >= nodes || !float.IsFinite(weight) || !float.IsFinite(delay) || delay < 0)
                throw new ArgumentException(Invariant($"The link from {source} to {target} is not a valid one."), nameof(links));
            Offsets[target + 1]++;
            Offsets[source + 1] += bothWays && source != target ? 1 : 0;
            (isWeighted, isDelayed) = (isWeighted || weight != 1, isDelayed || delay != 0);
        }

        for (int node = 0; node < nodes; node++)
            Offsets[node + 1] = checked(Offsets[node + 1] + Offsets[node]);
        (Sources, Weights, Delays) = (new int[Links], new float[isWeighted ? Links : 0], new float[isDelayed ? Links : 0]);
        int[] next = Offsets[..^1];
        foreach (var link in links)
        {
            Place(next[link.Target]++, link.Source, link);
            if (bothWays && link.Source != link.Target)
                Place(next[link.Source]++, link.Target, link);
        }
    }

    public int Nodes => Offsets.Length - 1;

    /// <summary>A link that acts both ways counts twice.</summary>
    public int Links => Offsets[^1];

    /// <summary>Empty where the nodes have only their numbers.</summary>
    public IReadOnlyList<string> Names { get; internal init; } = [];

    /// <summary>The links into node j are those from Offsets[j] up to Offsets[j + 1].</summary>
    internal int[] Offsets { get; }

    internal int[] Sources { get; }

    /// <summary>Empty where all are 1.</summary>
    internal float[] Weights { get; }

    /// <summary>Empty where all are 0.</summary>
    internal float[] Delays { get; }

    /// <summary>The nodes in a row where they lie on a ring or a lattice, which has no mean field; else 0.</summary>
    internal int Side { get; init; }

    /// <summary>The sum of the weights into a node.</summary>
    internal double Degree(int node)
    {
        double sum = Weights.Length == 0 ? Offsets[node + 1] - Offsets[node] : 0;
        for (int link = Offsets[node]; link < Offsets[node + 1] && Weights.Length > 0; link++)
            sum += Weights[link];
        return sum;
    }

    /// <summary>The sum of the weights out of each node.</summary>
    internal double[] OutDegrees()
    {
        var sums = new double[Nodes];
        for (int link = 0; link < Links; link++)
            sums[Sources[link]] += Weights.Length == 0 ? 1 : Weights[link];
        return sums;
    }

    private void Place(int index, int source, Edge link)
    {
        Sources[index] = source;
        if (Weights.Length > 0)
            Weights[index] = link.Weight;
        if (Delays.Length > 0)
            Delays[index] = link.Delay;
    }
}

/// <summary>One link of a <see cref="Topology"/>, with a factor on its coupling and a delay in seconds.</summary>
public readonly record struct Edge(int Source, int Target, float Weight = 1, float Delay = 0);
