using FftSharp;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>Signals against time at the scale of one period, for a heat map and a spectrogram.</summary>
internal static class TimeMaps
{
    // In periods. Slower changes are the trend.
    private const double TrendCutOff = 3;

    private const int WindowCycles = 4, PerCycle = 8, PaddedLength = 256;

    /// <summary>
    /// The means over equal steps between two times, less their trend and over their root mean square; 0 in gaps.
    /// </summary>
    public static double[] Levelled(Signal signal, double period, double start, double end, int steps)
    {
        double step = (end - start) / steps;
        float[] means = Means(signal, start, step, steps);
        double[] trend = SmoothRegression.Fit(means, SmoothRegression.Term.Trend(Math.Max(3, TrendCutOff * period / step)))[0];
        double[] rest = [.. means.Select((mean, i) => float.IsNaN(mean) ? 0 : mean - trend[i])];
        double size = Statistics.Rms(rest);
        return size > 0 ? Array.ConvertAll(rest, value => value / size) : rest;
    }

    /// <summary>
    /// The amplitude at each of some periods, by row, and times, by column, under a Hann window of four cycles. It is the mean
    /// over the signals, each levelled, and scaled to 1 at each time, so that it shows the period of a fading rhythm too.
    /// </summary>
    public static double[][] Spectrogram(IReadOnlyList<Signal> signals, double period, double[] periods, double[] times)
    {
        double[] window = new FftSharp.Windows.Hanning().Create(WindowCycles * PerCycle);
        double[][] rows = [.. periods.Select(_ => new double[times.Length])];
        int[] bins = Array.ConvertAll(periods, each => (int)Math.Round(PaddedLength * period / PerCycle / each));
        double reach = WindowCycles * period / 2;
        Parallelism.ForEach(times.Length, perPiece: 8, column =>
        {
            var padded = new double[PaddedLength];
            foreach (var signal in signals)
            {
                double[] values = Levelled(signal, period, times[column] - reach, times[column] + reach, window.Length);
                for (int i = 0; i < window.Length; i++)
                    padded[i] = window[i] * values[i];
                double[] magnitudes = FFT.Magnitude(FFT.Forward(padded));
                for (int row = 0; row < periods.Length; row++)
                    rows[row][column] += Math.Pow(magnitudes[bins[row]], 2);
            }

            double most = rows.Max(row => row[column]) + double.Epsilon;
            Array.ForEach(rows, row => row[column] /= most);
        });
        return rows;
    }

    // A step that holds no sample takes the line between the two around it, unless those are a gap apart.
    private static float[] Means(Signal signal, double start, double step, int steps)
    {
        var time = signal.Time;
        var values = signal.Values;
        var (low, high) = signal.Extremes;
        var means = new float[steps];
        for (int j = 0, i = FirstFrom(time, start); j < steps; j++)
        {
            double sum = 0, count = 0, middle = start + (j + 0.5) * step;
            for (; i < time.Count && time[i] < middle + step / 2; i++)
            {
                sum += double.IsNaN(values[i]) ? 0 : values[i];
                count += double.IsNaN(values[i]) ? 0 : 1;
            }

            bool isBetween = count == 0 && i > 0 && i < time.Count && (time[i] - time[i - 1]) * time.RateHz < 3;
            double mean = isBetween
                ? double.Lerp(values[i - 1], values[i], (middle - time[i - 1]) / (time[i] - time[i - 1]))
                : sum / count;
            means[j] = (float)((mean - low) / (high - low));
        }

        return means;
    }

    private static int FirstFrom(TimeBase time, double start)
    {
        int from = 0, to = time.Count;
        while (from < to)
        {
            int middle = from + (to - from) / 2;
            if (time[middle] < start)
                from = middle + 1;
            else
                to = middle;
        }

        return from;
    }
}
