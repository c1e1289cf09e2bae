using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>
/// The prior of one link. Γ's harmonics are those of the target's response times those of the source's forcing, and the forcing
/// often resembles the source's waveform. So harmonic h has the variance s · w_h^α / (1 + (h/c)²)^p, where w_h is the waveform's
/// power there; the hyperparameters are s, c, p and α, which is 0 where the waveform does not matter.
/// </summary>
/// <param name="equations">Of this link alone.</param>
/// <param name="likeness">w_h over w₁, from h = 1.</param>
internal sealed class LinkPrior(NormalEquations equations, double[] likeness) : IPriorFamily
{
    // A harmonic that the waveform lacks stays possible, at a hundredth of the first's size.
    private const double LeastPower = 1e-4;

    private readonly PriorScales _scales = new(equations, Math.Min(equations.Columns, 6));

    public int Hyperparameters => 4;

    /// <summary>The waveform's power at each harmonic over that at the first, and at most 1; all 1 without a waveform.</summary>
    public static double[] LikenessOf(PeriodicCurve? waveform, int order)
    {
        double[] terms = waveform is null ? [] : FourierTerms.Project(waveform, 2 * order + 1);
        return [.. Enumerable.Range(1, order).Select(h => waveform is null ? 1 : Math.Clamp(Power(h) / Power(1), LeastPower, 1))];

        double Power(int h) => terms[2 * h - 1] * terms[2 * h - 1] + terms[2 * h] * terms[2 * h] + double.Epsilon;
    }

    public void Fill(ReadOnlySpan<double> quantiles, Span<double> priorVariances)
    {
        double scale = _scales.At(quantiles[0]), exponent = Math.Clamp(2 * quantiles[3] - 0.4, 0, 1);
        double corner = PriorScales.LogUniform(quantiles[1], 1, 16), steepness = PriorScales.LogUniform(quantiles[2], 1.2, 6);
        for (int h = 1; 2 * h <= priorVariances.Length; h++)
        {
            double variance = scale * Math.Pow(likeness[h - 1], exponent) * PriorScales.Decay(h, corner, steepness);
            priorVariances.Slice(2 * h - 2, 2).Fill(variance);
        }
    }
}

/// <summary>Least squares on one link's harmonics, up to the order that an information criterion picks.</summary>
internal sealed class LinkOrderChoice : IPriorChoice
{
    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
    {
        var orders = Enumerable.Range(1, equations.Columns / 2);
        int[][] options = [.. orders.Select(order => Enumerable.Range(0, 2 * order).ToArray())];
        return [TermSearch.Best(equations, [options])];
    }

    public double[] Wider(NormalEquations equations, double[] chosen)
    {
        int order = TermSearch.WiderOrder(equations, chosen, chosen.Count(variance => variance > 0) / 2);
        return [.. chosen.Select((_, j) => j < 2 * order ? chosen[0] : 0)];
    }
}

/// <summary>Least squares on all columns.</summary>
internal sealed class FlatChoice : IPriorChoice
{
    public static double[] PriorFor(NormalEquations equations) =>
        [.. Enumerable.Repeat(RidgeFit.Flat(equations), equations.Columns)];

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough) => [PriorFor(equations)];
}
