using System.Numerics;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference.Changes;

/// <summary>
/// A target's residuals demodulated at an angle α and split by their course in time: term j is Σ r·e^(iα)·cos(jπx), with x from
/// 0 to 1 over the cycles. Term 0 is a steady effect, the next are one that changes, and the rest show the noise near that
/// beat, whatever its colour and however its size varies.
/// </summary>
internal sealed class Sidebands
{
    private const int Blocks = 64, Terms = 48, FewestCycles = Blocks;

    private static readonly double[][] Courses = [.. Enumerable.Range(0, Terms).Select(j =>
        Enumerable.Range(0, Blocks).Select(b => j == 0 ? Math.Sqrt(0.5) : Math.Cos(Math.PI * j * (b + 0.5) / Blocks)).ToArray())];

    private readonly double[] _powers = new double[Terms];

    private Sidebands(double[] real, double[] imaginary)
    {
        for (int j = 0; j < Terms; j++)
        {
            double x = Core.Numerics.Vectors.Dot(Courses[j], real), y = Core.Numerics.Vectors.Dot(Courses[j], imaginary);
            _powers[j] = x * x + y * y;
        }
    }

    /// <summary>At α and at 2α; none for too few cycles.</summary>
    /// <param name="residuals">Whitened; NaN where there is none.</param>
    /// <param name="angle">α in a cycle; NaN where it is unknown.</param>
    public static Sidebands[] Of(double[] residuals, Func<int, double> angle)
    {
        if (residuals.Length < FewestCycles)
            return [];
        double[][] sums = [new double[Blocks], new double[Blocks], new double[Blocks], new double[Blocks]];
        Span<double> angles = stackalloc double[Vector<double>.Count];
        for (int first = 0; first < residuals.Length; first += angles.Length)
        {
            int count = Math.Min(angles.Length, residuals.Length - first);
            for (int lane = 0; lane < count; lane++)
                angles[lane] = angle(first + lane);
            var (sines, cosines) = Vector.SinCos(new Vector<double>(angles));
            for (int lane = 0, k = first; lane < count; lane++, k++)
            {
                double cos = cosines[lane], sin = sines[lane], residual = residuals[k];
                if (double.IsNaN(residual + cos))
                    continue;
                long block = (long)k * Blocks / residuals.Length;
                sums[0][block] += residual * cos;
                sums[1][block] += residual * sin;
                sums[2][block] += residual * (cos * cos - sin * sin);
                sums[3][block] += residual * 2 * sin * cos;
            }
        }

        return [new(sums[0], sums[1]), new(sums[2], sums[3])];
    }

    /// <summary>The chance that noise would give some terms as much more power than all later ones.</summary>
    public double PValue(int first, int last)
    {
        double own = _powers[first..(last + 1)].Average(), noise = _powers[(last + 1)..].Average();

        // Each term has two degrees of freedom. The noise gets half of its own, since it holds both sides of zero frequency.
        return noise > 0 ? LinkEvidence.TailOfF(own / noise, 2 * (last + 1 - first), Terms - 1 - last) : 1;
    }
}
