using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>
/// The part of a signal that is a copy of the stimulus, as from an electrode's resistance and charge: a few taps round each
/// sample, and an exponential tail. It is fitted to the differences between samples, in which the oscillation is small.
/// </summary>
internal sealed class StimulusArtefact
{
    // The taps reach from one sample ahead to two behind, which covers a skew between channels and a capacitive spike.
    private const int Taps = 4, Ahead = 1;
    private const int MostSamples = 1 << 17;

    // Below this share of the signal's range it fires no trigger, and the fit's transient takes it as well.
    private const double NotableSize = 0.1;

    // The oscillator's own response builds up with the stimulus and lasts for much of a cycle. A leak is there at once, or else
    // is gone within this share of a cycle.
    private const double AtOnce = 0.75, BriefTail = 0.05;

    private readonly Signal _signal, _input;
    private readonly Filter _filter;
    private readonly double _rest;

    private StimulusArtefact(Signal signal, Signal input, double rest, Filter filter)
    {
        (_signal, _input, _rest, _filter) = (signal, input, rest, filter);
        double[] response = new double[2 * Taps], impulse = [.. response.Select((_, i) => i == Ahead ? 1.0 : 0)];
        filter.AddTo(response, impulse, rest: 0, sign: 1);
        double largest = response.Max(Math.Abs);
        bool hasTail = Math.Abs(response[^1]) > NotableSize * largest, isAtOnce = Math.Abs(response[Ahead]) >= AtOnce * largest;
        ShortestPeriod = hasTail && !isAtOnce ? filter.Tail * signal.Time.Step / BriefTail : 0;
    }

    /// <summary>In seconds. An oscillator with a shorter period could give this response by itself.</summary>
    public double ShortestPeriod { get; }

    /// <summary>
    /// Null where there is none worth removing, or where the stimulus is too smooth to tell it from a response.
    /// </summary>
    public static StimulusArtefact? Find(Signal signal, Signal stimulus)
    {
        var input = OnClockOf(signal.Time, stimulus);
        double[] opening = input.Values[..Math.Min(MostSamples, input.Values.Length)].ToArray();
        double rest = Statistics.Median(Series.Probes(opening));
        double peak = Math.Max(input.Extremes.High - rest, rest - input.Extremes.Low);

        // The excerpt starts just before the stimulus does.
        int first = Math.Max(0, VectorScan.CountWithin(input.Values, rest - peak / 4, rest + peak / 4) - 2 * Taps);
        var excerpt = first..Math.Min(input.Values.Length, first + MostSamples);
        double[] drive = Differences(input.Values[excerpt]), changes = Differences(signal.Values[excerpt]);
        if (drive.Length < 10 * Taps || !IsAbrupt(drive))
            return null;

        var fit = Best(drive, changes, Enumerable.Range(0, 5).Select(step => Math.Pow(4, step)));
        var leak = new double[drive.Length];
        fit.AddTo(leak, input.Values[excerpt], rest, sign: 1);
        if (!(leak.Max(Math.Abs) > NotableSize * (signal.Extremes.High - signal.Extremes.Low)))
            return null;
        for (double step = 2; step > 1.02; step = Math.Sqrt(step))
            fit = Best(drive, changes, [fit.Tail, fit.Tail * step, fit.Tail / step]);
        return new(signal, input, rest, fit);
    }

    /// <summary>The signal without it.</summary>
    public Signal Subtracted()
    {
        double[] values = _signal.Values.ToArray();
        _filter.AddTo(values, _input.Values, _rest, sign: -1);
        return new(_signal.Name, _signal.Time, values, _signal.Unit);
    }

    private static Signal OnClockOf(TimeBase clock, Signal stimulus)
    {
        var own = stimulus.Time;
        if (own.Count == clock.Count && own.Start == clock.Start && own.End == clock.End)
            return stimulus;
        var values = new double[clock.Count];
        for (int i = 0; i < values.Length; i++)
            values[i] = stimulus.Values[Math.Max(0, own.IndexAt(clock[i]))];
        return new(stimulus.Name, clock, values);
    }

    private static double[] Differences(ReadOnlySpan<double> values)
    {
        var differences = new double[values.Length];
        for (int i = 1; i < values.Length; i++)
            differences[i] = values[i] - values[i - 1] is var change && double.IsNaN(change) ? 0 : change;
        return differences;
    }

    // The changes of a sine follow one another closely, and an oscillator that is locked to it would pass for its copy.
    private static bool IsAbrupt(double[] drive)
    {
        double power = Vectors.Dot(drive, drive);
        double first = Vectors.Dot(drive.AsSpan(1), drive) / power, second = Vectors.Dot(drive.AsSpan(2), drive) / power;

        // The share of their power that the two samples before cannot predict, by Levinson's recursion.
        double reflection = (second - first * first) / (1 - first * first);
        return (1 - first * first) * (1 - reflection * reflection) > 0.1;
    }

    private static Filter Best(double[] drive, double[] changes, IEnumerable<double> tails) =>
        tails.Select(tail => Fit(drive, changes, tail)).MinBy(fit => fit.Misfit)!;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Filter Fit(double[] drive, double[] changes, double tail)
    {
        var tailed = new double[drive.Length];
        double memory = Math.Exp(-1 / tail);
        for (int i = 1; i < drive.Length; i++)
            tailed[i] = memory * tailed[i - 1] + drive[i] is var sum && Math.Abs(sum) > 1e-100 ? sum : 0;
        var columns = Enumerable.Range(0, Taps).Select(tap => drive.AsMemory(Taps + Ahead - tap, drive.Length - 2 * Taps));
        var equations = NormalEquations.OfColumns([.. columns, tailed.AsMemory(Taps..^Taps), changes.AsMemory(Taps..^Taps)]);
        var fit = new RidgeFit(equations);
        return new(fit.Coefficients, tail, fit.Misfit);
    }

    /// <param name="Gains">Of the taps, and last of the tail.</param>
    /// <param name="Tail">The tail's decay time, in samples.</param>
    /// <param name="Misfit">The sum of squares that it leaves.</param>
    private sealed record Filter(double[] Gains, double Tail, double Misfit)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddTo(Span<double> target, ReadOnlySpan<double> input, double rest, int sign)
        {
            double memory = Math.Exp(-1 / Tail), tail = 0;
            for (int i = 0; i < target.Length; i++)
            {
                double level = double.IsNaN(input[i]) ? 0 : sign * (input[i] - rest);
                tail = Math.Abs(tail) > 1e-100 ? memory * tail + level : level;
                target[i] += Gains[Taps] * tail;
                for (int j = Math.Max(0, Ahead - i); j < Taps && i + j - Ahead < target.Length; j++)
                    target[i + j - Ahead] += Gains[j] * level;
            }
        }
    }
}
