using System.Runtime.CompilerServices;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Responses;

/// <summary>
/// Γ(φ) = (1/2π) ∫ Z(ψ + φ)·G(X(ψ + φ), X(ψ)) dψ by the trapezium rule, which converges faster than any power for a smooth
/// periodic integrand. The points are doubled until the result stands.
/// </summary>
internal static class Averaging
{
    private const int FewestPoints = 512;

    /// <summary>Bounds on the values in a table of the cycle, and on the evaluations of G in one average.</summary>
    private const long MostValues = 1 << 21, MostEvaluations = 1 << 25;

    /// <summary>Shares of the largest |Γ|: worth a warning, and too poor to give.</summary>
    private const double Rough = 1e-4, Wrong = 0.02;

    /// <summary>
    /// Where the integrand cancels to less than this share of its size, errors are measured against that share.
    /// </summary>
    private const double Cancelled = 1e-3;

    /// <summary>At a ratio other than 1:1, Γ is against that ratio's phase difference.</summary>
    public static AveragedCoupling Gamma(Rhythm cycle, Perturbation coupling, int grid, Ratio? ratio = null)
    {
        var (values, error) = ratio is null || ratio == Ratio.OneToOne ? cycle.Average(coupling, grid)
            : cycle.Kind != SystemKind.Pattern ? Refine(cycle, coupling, grid, ratio)
            : throw new InputException("Two media can be coupled only at 1:1. Leave out the ratio.");
        List<Warning> warnings = [.. coupling.Warnings];
        if (error > Math.Max(Rough, cycle.Accuracy.Average))
        {
            warnings.Add(
                WarningKind.GammaRough.Raise(
                    $"Γ is good only to about {Percent(error)}: the coupling or the cycle is very sharp."));
        }

        return new(new(values), error, warnings);
    }

    public static double Shift(Rhythm cycle, Perturbation heterogeneity) => cycle.Average(heterogeneity, 1).Values[0];

    public static InputException Undefined() =>
        new("The added terms are undefined somewhere on the cycle. Check their divisions, roots and logarithms.");

    public static (double[] Values, double Error) Refine(Rhythm cycle, Perturbation terms, int grid, Ratio ratio)
    {
        int points = grid * ratio.SourceTurns * ((FewestPoints + grid - 1) / grid);
        double[] values = Average(cycle, terms, grid, ratio, points, out _);
        double error, before = double.PositiveInfinity;
        bool stands;
        do
        {
            double[] finer = Average(cycle, terms, grid, ratio, points *= 2, out double size);
            if (!double.IsFinite(size))
                throw Undefined();

            error = size == 0
                ? 0
                : finer.Zip(values, (a, b) => Math.Abs(a - b)).Max() / Math.Max(finer.Max(Math.Abs), Cancelled * size);

            // One agreement may be chance, as when both sets of points miss a narrow pulse.
            (values, stands, before) = (finer, Math.Max(error, before) <= cycle.Accuracy.Average, error);
        }
        while (!stands && 2L * points * cycle.Dimension <= MostValues && 2L * points * grid <= MostEvaluations);
        return error < Wrong ? (values, error) : throw new UnanswerableException(
            "The average over the cycle does not converge: the added terms or the cycle are too sharp. Smooth them.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Average(Rhythm cycle, Perturbation terms, int grid, Ratio ratio, int points, out double size)
    {
        int count = cycle.Dimension;
        double[] states = cycle.Table(points, z: false), z = cycle.Table(points, z: true), values = new double[grid];
        double[] pair = new double[2 * count], added = new double[count];
        size = 0;
        for (int k = 0; k < grid; k++)
        {
            for (int step = 0, source = 0, target = k * (points / grid / ratio.SourceTurns); step < points; step++)
            {
                for (int i = 0; i < count; i++)
                    (pair[i], pair[count + i]) = (states[target * count + i], states[source * count + i]);
                terms.Evaluate(pair, added);
                double product = 0;
                for (int i = 0; i < count; i++)
                    product += z[target * count + i] * added[i];
                values[k] += product;
                size += Math.Abs(product);
                source += ratio.SourceTurns - (source + ratio.SourceTurns < points ? 0 : points);
                target += ratio.TargetTurns - (target + ratio.TargetTurns < points ? 0 : points);
            }

            values[k] /= points;
        }

        size /= (double)points * grid;
        return values;
    }
}
