using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>The smoothness prior of one link. Its settings are the scale, the corner and the steepness.</summary>
internal sealed class LinkPrior(NormalEquations equations) : IPriorFamily
{
    private readonly PriorScales _scales = new(equations, Math.Min(equations.Columns, 6));

    public int Settings => 3;

    public void Fill(ReadOnlySpan<double> settings, Span<double> priorVariances)
    {
        for (int j = 0; j < priorVariances.Length; j += 2)
            priorVariances[j] = priorVariances[j + 1] = _scales.At(settings[0]) * PriorScales.Decay(j / 2 + 1, settings[1], settings[2]);
    }
}

/// <summary>Least squares on one link's harmonics, up to the order that an information criterion picks.</summary>
internal sealed class LinkOrderChoice : IPriorChoice
{
    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough) =>
        [TermSearch.Best(equations, [[.. Enumerable.Range(1, equations.Columns / 2).Select(order => Enumerable.Range(0, 2 * order).ToArray())]])];

    public double[] Wider(NormalEquations equations, double[] chosen)
    {
        int order = TermSearch.WiderOrder(equations, chosen, chosen.Count(variance => variance > 0) / 2);
        return [.. chosen.Select((_, j) => j < 2 * order ? chosen[0] : 0)];
    }
}

/// <summary>Least squares on all columns.</summary>
internal sealed class FlatChoice : IPriorChoice
{
    public static double[] PriorFor(NormalEquations equations) => [.. Enumerable.Repeat(TermSearch.Flat(equations), equations.Columns)];

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough) => [PriorFor(equations)];
}
