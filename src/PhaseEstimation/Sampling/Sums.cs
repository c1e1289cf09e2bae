using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>Sums in double precision over the samples x of a stretch that are not missing, at places i from 0.</summary>
/// <param name="Count">Σ1.</param>
/// <param name="Total">Σx.</param>
/// <param name="Squares">Σx².</param>
/// <param name="Places">Σi.</param>
/// <param name="Moment">Σix.</param>
internal readonly record struct Sums(double Count, double Total, double Squares, double Places, double Moment)
{
    /// <summary>Σ(x − mean)².</summary>
    public double Scatter => Math.Max(0, Squares - Total * Total / Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Sums Of(ReadOnlySpan<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        Vector<double> totals = default, powers = default, moments = default, at = Vector<double>.Indices;
        var half = Vector.Create((double)Vector<double>.Count);
        foreach (var vector in vectors)
        {
            Vector.Widen(vector, out var first, out var second);
            totals += first + second;
            powers += first * first + second * second;
            moments += at * (first + second) + half * second;
            at += half + half;
        }

        // A missing sample spoils the vectors' sums, and then all samples are taken one by one.
        int done = double.IsNaN(Vector.Sum(totals)) ? 0 : vectors.Length * Vector<float>.Count;
        double count = done, places = done * (done - 1.0) / 2, total = 0, squares = 0, moment = 0;
        if (done > 0)
            (total, squares, moment) = (Vector.Sum(totals), Vector.Sum(powers), Vector.Sum(moments));
        for (int i = done; i < values.Length; i++)
        {
            double x = values[i];
            if (!double.IsNaN(x))
                (count, total, squares, places, moment) = (count + 1, total + x, squares + x * x, places + i, moment + i * x);
        }

        return new(count, total, squares, places, moment);
    }
}
