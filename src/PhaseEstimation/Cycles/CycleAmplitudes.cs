using System.Runtime.CompilerServices;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>How large the signal was in each cycle.</summary>
internal static class CycleAmplitudes
{
    // Enough for a ratio of amplitudes, and it bounds the work where a cycle has very many samples.
    private const int MostSamples = 128;

    /// <summary>The standard deviation within each valid cycle, over the mean of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Of(float[] values, CycleSet cycles)
    {
        List<float> amplitudes = new(cycles.Count);
        for (int k = 0; k < cycles.Count; k++)
        {
            if (cycles.Faults[k] is not null)
                continue;
            double start = cycles.Events[k], length = cycles.Events[k + 1] - start, sum = 0, squares = 0;
            int count = Math.Clamp((int)(2 * length), 8, MostSamples);
            double step = length / count;
            for (int j = 0; j < count; j++)
            {
                double position = Math.Clamp(start + step * (j + 0.5), 0, values.Length - 1.000001);
                int below = double.ConvertToIntegerNative<int>(position);
                double value = float.Lerp(values[below], values[below + 1], (float)(position - below));
                (sum, squares) = (sum + value, squares + value * value);
            }

            amplitudes.Add((float)Math.Sqrt(Math.Max(0, squares - sum * sum / count) / count));
        }

        float mean = amplitudes.Where(float.IsFinite).DefaultIfEmpty(1).Average();
        return [.. amplitudes.Select(amplitude => amplitude / mean)];
    }
}
