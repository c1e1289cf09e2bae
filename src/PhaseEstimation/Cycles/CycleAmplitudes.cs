using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>How large the signal was in each cycle.</summary>
internal static class CycleAmplitudes
{
    // Enough for a ratio of amplitudes, and it bounds the work where a cycle has very many samples.
    private const int MostSamples = 128;

    /// <summary>The standard deviation within each valid cycle, over the mean of those.</summary>
    public static float[] Of(float[] values, CycleSet cycles)
    {
        int[] valid = cycles.Valid();
        var amplitudes = new float[valid.Length];
        Parallelism.ForEach(valid.Length, cycles.PerPiece(),
            i => amplitudes[i] = Deviation(values, cycles.Events[valid[i]], cycles.Length(valid[i])));
        float mean = amplitudes.Where(float.IsFinite).DefaultIfEmpty(1).Average();
        return Array.ConvertAll(amplitudes, amplitude => amplitude / mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Deviation(float[] values, double start, double length)
    {
        int count = Math.Clamp((int)(2 * length), 8, MostSamples);
        double step = length / count, last = values.Length - 1.000001, sum = 0, squares = 0;
        for (double place = 0.5; place < count; place++)
        {
            double position = double.MinNative(double.MaxNative(start + step * place, 0), last);
            int below = double.ConvertToIntegerNative<int>(position);
            double value = float.Lerp(values[below], values[below + 1], (float)(position - below));
            (sum, squares) = (sum + value, squares + value * value);
        }

        return (float)Math.Sqrt(Math.Max(0, squares - sum * sum / count) / count);
    }
}
