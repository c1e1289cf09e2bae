using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;

namespace PhaseFit.Forward.Amplitude;

/// <summary>
/// H = ∇∇Θ on the cycle, row by row. Differentiating ∇Θ·F = ω once gives H F + JᵀZ = 0, and twice −H′ = JᵀH + H J + Σ Z_k ∇²F_k.
/// The second leaves a multiple of Z Zᵀ free, which a damping term fixes by the first.
/// </summary>
internal static class PhaseHessian
{
    /// <summary>The stiff method's work grows as the sixth power of this.</summary>
    private const int MostVariables = 12;

    /// <summary>The largest error of H F + JᵀZ = 0, as a share of its terms, that would not show in a figure.</summary>
    private const double Wrong = 1e-3;

    private const int CheckedPhases = 64;

    /// <exception cref="UnanswerableException">The model is too large, or H fails its check.</exception>
    public static PeriodicSolution Of(LimitCycle cycle, Budget budget)
    {
        var (size, sizes, omega) = (cycle.Dimension, cycle.Scales.Sizes, cycle.Omega);
        if (size > MostVariables)
            throw new UnanswerableException(Invariant($"The noise term needs a model of {MostVariables} variables at most."));
        double[] axis = new double[size], units = [.. sizes.SelectMany(row => sizes.Select(column => 1 / (row * column)))];
        var hessian = PeriodicSolution.Of(cycle, -1, units, null, budget, (at, h, rates) =>
        {
            double excess = at.Between(at.Z, at.F);
            for (int i = 0; i < size; i++)
            {
                Array.Clear(axis);
                axis[i] = 1;
                at.Bend(at.Z, axis, rates.Slice(i * size, size));
                excess += at.F[i] * Vectors.Dot(h.Slice(i * size, size), at.F);
            }

            for (int i = 0; i < size; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    rates[i * size + j] = rates[j * size + i] = rates[i * size + j] + at.Pulled(h.Slice(i * size, size), j)
                        + at.Pulled(h.Slice(j * size, size), i) - at.Z[i] * at.Z[j] * excess / omega;
                }
            }
        });
        return hessian is not null && Error(cycle, hessian) < Wrong ? hessian : throw new UnanswerableException(
            "The curvature of the isochrons fails its check, so there is no Y. The rates have a kink, or the cycle is too "
            + "sharp or attracts too weakly. Smooth any abs, max or min.");
    }

    private static double Error(LimitCycle cycle, PeriodicSolution hessian)
    {
        var (point, size, sizes) = (new CyclePoint(cycle), cycle.Dimension, cycle.Scales.Sizes);
        return Enumerable.Range(0, CheckedPhases).Max(k =>
        {
            var at = point.At(Math.Tau * k / CheckedPhases);
            double[][] terms = [.. hessian.At(at.Phase).Chunk(size)
                .Select((row, i) =>
                    row.Zip(at.F, (a, b) => a * b).Append(at.Pulled(at.Z, i)).Select(term => term * sizes[i]).ToArray())];
            return terms.Max(row => Math.Abs(row.Sum())) / (cycle.Omega + terms.Max(row => row.Sum(Math.Abs)));
        });
    }
}
