using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>Operations on evenly spaced samples, among which NaN marks a missing one.</summary>
internal static class Series
{
    /// <summary>With fewer samples a cycle, <see cref="Noise"/> also counts the signal's own curvature.</summary>
    public const int FewestForNoise = 16;

    private const int MostProbes = 2048;

    /// <summary>The stretches that have no missing sample.</summary>
    public static List<Stretch> Runs(ReadOnlySpan<float> values)
    {
        List<Stretch> runs = [];
        for (int i = 0; i < values.Length; i++)
        {
            int start = i;
            if (!float.IsNaN(values[i]))
                i += VectorScan.CountWithin(values[i..], float.NegativeInfinity, float.PositiveInfinity);
            if (i > start)
                runs.Add(new(start, i));
        }

        return runs;
    }

    public static int CountPresent(ReadOnlySpan<float> values)
    {
        int count = 0;
        foreach (float value in values)
            count += float.IsNaN(value) ? 0 : 1;
        return count;
    }

    /// <summary>
    /// Keeps every second sample after the filter (1 4 6 4 1)/16, which lets 0.14% of an alias through to periods of
    /// eight new samples or more. The target may be the source itself.
    /// </summary>
    /// <returns>The number of samples written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Halve(ReadOnlySpan<float> source, Span<float> target)
    {
        // Once the writing has fallen behind the reading, a vector is done at a time.
        const int Behind = 4;
        int count = (source.Length + 1) / 2, j = 0, lanes = Vector<float>.Count;
        float far = float.NaN, near = float.NaN;
        while (j < count)
        {
            for (; j >= Behind && 2 * (j + lanes + 1) <= source.Length; j += lanes)
            {
                var window = source.Slice(2 * j - 2, 2 * lanes + 4);
                (far, near) = (window[2 * lanes], window[2 * lanes + 1]);
                Vector.Narrow(Filtered(window), Filtered(window[lanes..])).As<uint, float>().CopyTo(target[j..]);
            }

            int i = 2 * j;
            float centre = source[i];
            float next = i + 1 < source.Length ? source[i + 1] : float.NaN;
            float beyond = i + 2 < source.Length ? source[i + 2] : float.NaN;
            float mean = (far + beyond + 4 * (near + next) + 6 * centre) / 16;
            target[j++] = float.IsNaN(mean) ? centre : mean;
            (far, near) = (centre, next);
        }

        return count;

        // In pairs, of which narrowing keeps the first.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ulong> Filtered(ReadOnlySpan<float> window)
        {
            Vector<float> centres = new(window[2..]), inner = new Vector<float>(window[1..]) + new Vector<float>(window[3..]);
            var means = (new Vector<float>(window) + new Vector<float>(window[4..]) + 4 * inner + 6 * centres) * (1f / 16);
            return Vector.ConditionalSelect(Vector.IsNaN(means), centres, means).As<float, ulong>();
        }
    }

    /// <summary>The mean of the samples within a reach to each side, fewer at the ends of a run.</summary>
    public static void Smooth(ReadOnlySpan<float> source, int reach, Span<float> target)
    {
        source.CopyTo(target);
        if (reach == 0)
            return;
        foreach (var run in Runs(source))
        {
            double sum = 0;
            for (int i = run.Start, from = i, to = i; i < run.End; i++)
            {
                for (; to < run.End && to <= i + reach; to++)
                    sum += source[to];
                for (; from < i - reach; from++)
                    sum -= source[from];
                target[i] = (float)(sum / (to - from));
            }
        }
    }

    /// <summary>
    /// Evenly spread pieces with a missing sample between them; all the samples where the pieces would hold as many.
    /// </summary>
    public static float[] Excerpts(ReadOnlySpan<float> values, int pieces, int length)
    {
        if (values.Length <= (long)pieces * (length + 1))
            return values.ToArray();
        var excerpts = new float[pieces * (length + 1)];
        Array.Fill(excerpts, float.NaN);
        for (int piece = 0; piece < pieces; piece++)
        {
            // Within its share of the recording, a piece moves past missing samples.
            int start = (int)((long)values.Length * piece / pieces);
            int latest = (int)((long)values.Length * (piece + 1) / pieces) - length;
            while (start < latest && float.IsNaN(values[start]))
                start++;
            values.Slice(start, length).CopyTo(excerpts.AsSpan(piece * (length + 1)));
        }

        return excerpts;
    }

    /// <summary>The standard deviation of white noise, from third differences, whose variance is 20 σ².</summary>
    public static double Noise(ReadOnlySpan<float> values)
    {
        List<double> differences = [];
        for (int i = 3, stride = values.Length / MostProbes | 1; i < values.Length; i += stride)
        {
            double difference = values[i] - 3.0 * values[i - 1] + 3.0 * values[i - 2] - values[i - 3];
            if (!double.IsNaN(difference))
                differences.Add(difference);
        }

        return differences.Count == 0 ? 0 : Statistics.RobustDeviation([.. differences]) / Math.Sqrt(20);
    }

    /// <summary>A bounded number of the values that are not NaN, evenly spread, for a quantile that need not be exact.</summary>
    public static double[] Probes(ReadOnlySpan<double> values)
    {
        List<double> probes = [];
        for (int i = 0; i < values.Length; i += double.IsNaN(values[i]) ? 1 : values.Length / MostProbes | 1)
        {
            if (!double.IsNaN(values[i]))
                probes.Add(values[i]);
        }

        return [.. probes];
    }

    /// <summary>The peak-to-peak range of each whole block that has samples.</summary>
    public static double[] BlockRanges(ReadOnlySpan<float> values, int block)
    {
        block = Math.Min(block, values.Length);
        List<double> ranges = [];
        for (int start = 0; start + block <= values.Length; start += block)
        {
            var (low, high) = VectorScan.Extremes(values.Slice(start, block));
            if (!float.IsNaN(low))
                ranges.Add(high - low);
        }

        return [.. ranges];
    }

    /// <summary>
    /// The median of the values within a reach to each side, passing over NaN. At the ends the window keeps its size.
    /// </summary>
    public static double[] RunningMedian(ReadOnlySpan<double> values, int reach)
    {
        var medians = new double[values.Length];
        var sorted = new double[Math.Min(2 * reach + 1, values.Length)];
        for (int i = 0, from = 0, to = 0, count = 0; i < values.Length; i++)
        {
            int start = Math.Clamp(i - reach, 0, values.Length - sorted.Length);
            for (; from < start; from++)
            {
                if (double.IsNaN(values[from]))
                    continue;
                int place = Sorted.LastAtOrBelow<double>(sorted.AsSpan(0, count), values[from]);
                Array.Copy(sorted, place + 1, sorted, place, --count - place);
            }

            for (; to < start + sorted.Length; to++)
            {
                if (double.IsNaN(values[to]))
                    continue;
                int place = count++;
                for (; place > 0 && sorted[place - 1] > values[to]; place--)
                    sorted[place] = sorted[place - 1];
                sorted[place] = values[to];
            }

            medians[i] = Statistics.QuantileOfSorted(sorted.AsSpan(0, count), 0.5);
        }

        return medians;
    }
}
