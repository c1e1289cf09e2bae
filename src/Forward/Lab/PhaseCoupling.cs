namespace PhaseFit.Forward.Lab;

/// <summary>The drift of a network of phases, ω + Σ Γ, laid out for speed.</summary>
internal sealed class PhaseCoupling
{
    /// <summary>
    /// How far Γ's typical harmonic may turn in a step, in radians. The trapezium rule is then good to about 1%.
    /// </summary>
    private const double TurnPerStep = 0.3;

    private readonly double[] _omega;
    private readonly Edge[] _edges;

    public PhaseCoupling(NetworkModel model)
    {
        var index = model.Nodes.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        var tables = model.Links.Select(link => link.Gamma).Distinct()
            .ToDictionary(gamma => gamma, gamma => (double[])[.. gamma.Value, gamma.Value[0], gamma.Value[0]]);
        _omega = [.. model.Nodes.Select(node => node.Omega)];
        _edges = [.. model.Links.Select(link => new Edge(
            index[link.Source], index[link.Target],
            link.Ratio.TargetTurns / Math.Tau, link.Ratio.SourceTurns / Math.Tau, tables[link.Gamma]))];
        LongestStep = ChooseStep(model);
    }

    /// <summary>The longest step that follows every link's phase difference, in seconds; at most the shortest period.</summary>
    public double LongestStep { get; }

    public void Drift(ReadOnlySpan<double> phases, Span<double> rates)
    {
        _omega.CopyTo(rates);
        foreach (ref readonly var edge in _edges.AsSpan())
        {
            double turns = edge.TargetWeight * phases[edge.Target] - edge.SourceWeight * phases[edge.Source];
            double position = (turns - Math.Floor(turns)) * (edge.Table.Length - 2);
            int below = double.ConvertToIntegerNative<int>(position);
            rates[edge.Target] += edge.Table[below] + (position - below) * (edge.Table[below + 1] - edge.Table[below]);
        }
    }

    private double ChooseStep(NetworkModel model)
    {
        var shapes = _edges.Select(edge => edge.Table).Distinct().ToDictionary(table => table, Shape);
        double[] centre = [.. _omega], swing = new double[_omega.Length];
        foreach (var edge in _edges)
        {
            centre[edge.Target] += shapes[edge.Table].Mean;
            swing[edge.Target] += shapes[edge.Table].Swing;
        }

        double step = Math.Tau / _omega.Max();
        foreach (var edge in _edges)
        {
            double scale = Math.Tau * shapes[edge.Table].Harmonic, p = scale * edge.TargetWeight, q = scale * edge.SourceWeight;
            double speed = Math.Abs(p * centre[edge.Target] - q * centre[edge.Source])
                + Math.Max(p * swing[edge.Target], q * swing[edge.Source]);
            double spread = 2 * (p * p * model.Nodes[edge.Target].Diffusion + q * q * model.Nodes[edge.Source].Diffusion);
            step = Math.Min(step, Math.Min(TurnPerStep / speed, TurnPerStep * TurnPerStep / spread));
        }

        return step;
    }

    /// <summary>Γ's mean, its RMS about that, and its typical harmonic RMS(Γ′)/RMS(Γ − mean).</summary>
    private static (double Mean, double Swing, double Harmonic) Shape(double[] table)
    {
        int count = table.Length - 2;
        double mean = table.Take(count).Average(), squares = 0, slopes = 0;
        for (int i = 0; i < count; i++)
        {
            squares += Math.Pow(table[i] - mean, 2);
            slopes += Math.Pow((table[i + 1] - table[i]) * count / Math.Tau, 2);
        }

        return (mean, Math.Sqrt(squares / count), squares > 0 ? Math.Sqrt(slopes / squares) : 0);
    }

    /// <summary>The weights give the phase difference in turns; the table repeats its first value twice at the end.</summary>
    private readonly record struct Edge(int Source, int Target, double SourceWeight, double TargetWeight, double[] Table);
}
