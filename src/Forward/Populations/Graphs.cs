using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Populations;

/// <summary>Standard graphs. Every link acts both ways, and none is repeated or joins a node to itself.</summary>
public static class Graphs
{
    /// <summary>While a graph is built: its list, the graph itself, and garbage.</summary>
    private const int BytesPerLink = 24;

    /// <summary>Its own stream, apart from those of a run with the same seed.</summary>
    private const int Stream = -1;

    /// <summary>Each node is linked to its nearest, half on either side.</summary>
    public static Topology Ring(int nodes, int degree)
    {
        int half = Half(nodes, degree);
        return new(nodes, RingLinks(nodes, half), bothWays: true) { Side = nodes };
    }

    /// <summary>A square with open edges, each node linked to its four nearest. The nodes are numbered row by row.</summary>
    public static Topology Lattice(int nodes)
    {
        int side = (int)Math.Round(Math.Sqrt(nodes));
        if (side < 2 || (long)side * side != nodes)
            throw new InputException(Invariant($"A lattice needs a square number of nodes, such as {Math.Max(4, side * side)}."));
        Fit(nodes, Math.Min(4, nodes - 1));
        var across = Enumerable.Range(0, nodes).Where(node => (node + 1) % side != 0).Select(node => new Edge(node, node + 1));
        var down = Enumerable.Range(0, nodes - side).Select(node => new Edge(node, node + side));
        return new(nodes, across.Concat(down), bothWays: true) { Side = side };
    }

    /// <summary>
    /// Erdős and Rényi's: every pair is linked with one chance. The gaps between links are drawn, not each pair.
    /// </summary>
    public static Topology Random(int nodes, double meanDegree, int seed)
    {
        Fit(nodes, meanDegree);
        return new(nodes, Links(), bothWays: true);

        IEnumerable<Edge> Links()
        {
            var random = new RandomStream(seed, Stream);
            double other = -1, logMiss = Math.Log(1 - meanDegree / (nodes - 1));
            for (int node = 1; node < nodes;)
            {
                other += 1 + Math.Floor(Math.Log(1 - random.Uniform()) / logMiss);
                for (; other >= node && node < nodes; node++)
                    other -= node;
                if (node < nodes)
                    yield return new(node, (int)other);
            }
        }
    }

    /// <summary>
    /// Barabási and Albert's: each new node links to half the mean degree of older ones, chosen by their degree.
    /// </summary>
    public static Topology ScaleFree(int nodes, int meanDegree, int seed)
    {
        int half = Half(nodes, meanDegree);
        var random = new RandomStream(seed, Stream);

        // Both ends of every link, so that an even choice among them is a choice by degree.
        List<int> ends = new(nodes * meanDegree);
        HashSet<int> chosen = [];
        for (int node = 1; node < nodes; node++, chosen.Clear())
        {
            int older = ends.Count;
            while (chosen.Count < Math.Min(node, half))
            {
                int other = node <= half ? chosen.Count : ends[(int)(random.Uniform() * older)];
                if (chosen.Add(other))
                    ends.AddRange(node, other);
            }
        }

        return new(
            nodes, Enumerable.Range(0, ends.Count / 2).Select(k => new Edge(ends[2 * k], ends[2 * k + 1])), bothWays: true);
    }

    /// <summary>Watts and Strogatz's: a ring whose links each have this chance of a new far end.</summary>
    public static Topology SmallWorld(int nodes, int meanDegree, double rewiring, int seed)
    {
        int half = Half(nodes, meanDegree);
        Option.Within(rewiring, 0, 1, "The chance of rewiring");
        var random = new RandomStream(seed, Stream);
        int[] far = [.. RingLinks(nodes, half).Select(link => link.Target)];
        for (int k = 0; k < far.Length; k++)
        {
            // A link whose new end is taken stays as it is, so that a dense ring cannot stall.
            int node = k / half, other = (int)(random.Uniform() * nodes);
            if (random.Uniform() < rewiring && other != node && !Has(node, other) && !Has(other, node))
                far[k] = other;
        }

        return new(nodes, far.Select((other, k) => new Edge(k / half, other)), bothWays: true);

        bool Has(int node, int other) => far.AsSpan(node * half, half).Contains(other);
    }

    private static IEnumerable<Edge> RingLinks(int nodes, int half) =>
        Enumerable.Range(0, nodes * half).Select(k => new Edge(k / half, (k / half + k % half + 1) % nodes));

    private static int Half(int nodes, int degree)
    {
        Fit(nodes, degree);
        return degree % 2 == 0
            ? degree / 2
            : throw new InputException(Invariant($"This graph needs an even degree, not {degree}."));
    }

    private static void Fit(int nodes, double degree)
    {
        if (!(degree > 0 && degree <= nodes - 1))
            throw new InputException(Invariant($"The degree must be above 0 and below the number of nodes, {nodes}."));
        MemoryBudget.Require(BytesPerLink * degree * nodes, "Give fewer nodes or a lower degree.");
        Option.Within(degree * nodes, 0, int.MaxValue / 2, "The number of links");
    }
}
