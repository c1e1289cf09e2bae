using System.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Populations.Theory;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Populations;

/// <summary>
/// What an infinite population does. On a graph each node is taken to feel its degree times one degree-weighted mean field. There
/// is no such theory for rings, lattices, delays, negative weights or a fitted network, and each answer is then null.
/// </summary>
public static class MeanFieldTheory
{
    /// <summary>Collective frequencies at which the marginal mode is looked for; odd, so that the centre is one.</summary>
    private const int Scan = 801;

    /// <summary>Stands for an infinite 1/K, with which quantiles could not be interpolated.</summary>
    private const double AtOnce = 1e200;

    /// <summary>
    /// The least K &gt; 0 at which incoherence turns unstable; infinite where it never does. Harmonic n does so where
    /// 1 = K · iΓ*_n · χ(nD + iΩ) for a real Ω, with χ(s) = ∫ g(ω) dω / (s − iω). For Kuramoto's model that is 2/(π g(0)).
    /// </summary>
    public static Interval? Threshold(Population population)
    {
        var frequencies = population.Frequencies;
        var gamma = population.Law.Gamma;

        // Γ's mean detunes the nodes of a graph by their degrees, which this formula leaves out.
        bool isDetuned =
            population is { Graph: not null, DividesByDegree: false } && gamma[0].Magnitude > 0.01 * population.Law.Size;
        if (!Applies(population) || frequencies.Susceptibility is not { } susceptibility || isDetuned)
            return null;
        double gain = 1;
        if (population.Graph?.OutDegrees() is { } weights)
            gain = weights.Select((weight, node) => weight * population.Degree(node)).Sum() / weights.Sum();
        Complex[][] tables = [.. Enumerable.Range(1, gamma.Length - 1).Select(n => Table(n * population.Diffusion))];
        int grid = 4 * gamma.Length;
        var uncertain = new UncertainCurve(
            Harmonics.Curve(gamma, grid),
            [.. population.Law.Modes.Select(mode => Harmonics.Curve(Harmonics.Of(mode, tables.Length), grid))]);

        // The interval is taken of 1/K, which stays finite where a draw never synchronises.
        var ease = uncertain.IntervalOf(curve => gain * Harmonics.Of(curve, tables.Length).Skip(1)
            .Select((term, k) => Marginal(Complex.ImaginaryOne * Complex.Conjugate(term), tables[k], curve.Rms)).Max());
        return new(Inverse(ease.Value), Inverse(ease.Upper), Inverse(ease.Lower));

        static double Inverse(double value) => value >= AtOnce ? 0 : 1 / value;

        Complex[] Table(double damping) => frequencies.Spread + damping is > 0 and var scale
            ? [.. Enumerable.Range(0, Scan)
                .Select(k => susceptibility(new(damping, scale * Math.Tan(Math.PI * (k - Scan / 2) / Scan))))]
            : [];
    }

    /// <summary>
    /// R of the most coherent steady state, by Kuramoto's self-consistency; 0 where there is none. It needs a sinusoidal Γ that
    /// attracts, and no noise.
    /// </summary>
    /// <param name="population">At its strength.</param>
    /// <param name="seed">The run's, which deals out the frequencies on a graph.</param>
    public static double? OrderParameter(Population population, int seed = 1) =>
        SelfConsistency.Of(population, seed)?.Solve(population.Strength).Order;

    internal static bool Applies(Population population) => population is { Network: null, Decay: null, LongestDelay: 0 }
        && (population.Graph is not { } graph || (graph is { Side: 0, Links: > 0 } && graph.Weights.All(weight => weight > 0)));

    // 1/K: the largest value of gain · χ where that is real. Identical nodes without noise gather at once or never.
    private static double Marginal(Complex gain, Complex[] table, double size)
    {
        const double Rounding = 1e-9;
        double largest = table.Length == 0 && gain.Real > Rounding * size ? AtOnce / Rounding : 0;
        for (int k = 1; k < table.Length && gain.Magnitude > Rounding * size; k++)
        {
            var (from, to) = (gain * table[k - 1], gain * table[k]);
            if (from.Imaginary > 0 != to.Imaginary > 0 && Complex.IsFinite(from + to))
                largest = Math.Max(largest, double.Lerp(from.Real, to.Real, from.Imaginary / (from.Imaginary - to.Imaginary)));
        }

        return largest;
    }
}
