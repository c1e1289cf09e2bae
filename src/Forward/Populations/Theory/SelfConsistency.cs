using System.Numerics;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Populations.Theory;

/// <summary>
/// Steady states for Γ = Γ₀ − a sin(φ + α). In a field r turning at Ω, a node of degree k has x = (ω + KkΓ₀ − Ω) / (Kkar). It
/// locks at φ = asin x − α if |x| ≤ 1, and else drifts; its mean e^(i(φ + α)) is √(1 − x²) + ix, or i(x − sign x · √(x² − 1)).
/// The field must be the mean of those, weighted by each node's links out.
/// </summary>
internal sealed class SelfConsistency
{
    /// <summary>
    /// Quantiles for an all-to-all population, which give R to about 10⁻⁴; and the most nodes taken from a graph.
    /// </summary>
    private const int Quantiles = 1000, MostNodes = 4000;

    /// <summary>
    /// Fields are tried downwards in so many steps. A weaker one than the last would rest on a handful of nodes.
    /// </summary>
    private const int Levels = 40;

    private const int Halvings = 22;

    private const double Rounding = 1e-9;

    private readonly (double Offset, double Degree, double Weight)[] _nodes;
    private readonly double _mean, _amplitude, _lag;

    private SelfConsistency(Population population, int seed)
    {
        var gamma = population.Law.Gamma;
        (_mean, _amplitude, _lag) = (gamma[0].Real, 2 * gamma[1].Magnitude, (gamma[1] / Complex.ImaginaryOne).Phase);
        if (population.Graph?.OutDegrees() is not { } weights)
        {
            _nodes = [.. Enumerable.Range(0, Quantiles)
                .Select(k => (population.Frequencies.Offset(k, Quantiles), 1.0, 1.0 / Quantiles))];
            return;
        }

        // Nodes are taken evenly by rank of degree, so that hubs have their share.
        double[] omegas = population.Omegas(seed);
        int stride = (population.Nodes + MostNodes - 1) / MostNodes;
        int[][] groups = [.. Enumerable.Range(0, population.Nodes).OrderBy(population.Degree).Chunk(stride)];
        double total = weights.Sum();
        _nodes = [.. groups.Select(group => (
            omegas[group[group.Length / 2]] - population.Frequencies.Centre,
            group.Average(population.Degree),
            group.Sum(node => weights[node]) / total))];
    }

    /// <summary>Null where the theory does not apply.</summary>
    public static SelfConsistency? Of(Population population, int seed) =>
        MeanFieldTheory.Applies(population) && population.Diffusion == 0 && population.Law.Gamma is [_, { Imaginary: > 0 }]
            ? new(population, seed)
            : null;

    /// <summary>The state with the strongest field; all zero where there is none.</summary>
    public SteadyState Solve(double strength)
    {
        int level = Levels;
        while (strength > 0 && level > 0 && !IsSustained(strength, (double)level / Levels))
            level--;
        if (!(strength > 0 && level > 0))
            return default;
        double low = (double)level / Levels, high = Math.Min(1, low + 1.0 / Levels);
        for (int k = 0; k < Halvings / 2; k++)
            (low, high) = IsSustained(strength, (low + high) / 2) ? ((low + high) / 2, high) : (low, (low + high) / 2);
        double frequency = Frequency(strength, low);
        return new(Mean(strength, low, frequency, isWeighted: false).Magnitude, low, frequency);
    }

    /// <summary>The phase, from the field's, of a node whose ω is this far from the centre; NaN where it drifts.</summary>
    public double LockedPhase(SteadyState state, double strength, double degree, double offset) => Angle.WrapSigned(
        Math.Asin((offset + strength * degree * _mean - state.Offset) / (strength * degree * _amplitude * state.Field)) - _lag);

    private bool IsSustained(double strength, double field) =>
        Mean(strength, field, Frequency(strength, field), isWeighted: true).Real >= field - Rounding;

    // The Ω at which the nodes' mean has the field's phase. It leads a field that is too slow, and lags one that is too fast.
    private double Frequency(double strength, double field)
    {
        double start = strength * _mean, lead = Lead(start), reach = Math.Sign(lead) * strength * _amplitude * field;
        if (Math.Abs(lead) < Rounding)
            return start;
        double near = start, far = start + reach;
        for (int k = 0; k < Halvings && Lead(far) * lead > 0; k++)
            (near, far) = (far, far + (reach *= 2));
        for (int k = 0; k < Halvings; k++)
            (near, far) = Lead((near + far) / 2) * lead > 0 ? ((near + far) / 2, far) : (near, (near + far) / 2);
        return (near + far) / 2;

        double Lead(double frequency) => Mean(strength, field, frequency, isWeighted: true).Imaginary;
    }

    private Complex Mean(double strength, double field, double frequency, bool isWeighted)
    {
        double real = 0, imaginary = 0;
        foreach (var (offset, degree, weight) in _nodes)
        {
            if (degree == 0)
                continue;
            double x = (offset + strength * degree * _mean - frequency) / (strength * degree * _amplitude * field);
            double root = Math.Sqrt(Math.Abs(1 - x * x)), share = isWeighted ? weight : 1.0 / _nodes.Length;
            real += Math.Abs(x) <= 1 ? share * root : 0;
            imaginary += share * (Math.Abs(x) <= 1 ? x : 1 / (x + Math.CopySign(root, x)));
        }

        return new Complex(real, imaginary) * Complex.FromPolarCoordinates(1, -_lag);
    }
}

/// <summary>R, the degree-weighted field r, and its frequency less the population's centre.</summary>
internal readonly record struct SteadyState(double Order, double Field, double Offset);
