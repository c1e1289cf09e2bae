using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>
/// The working copy of a signal: single precision, centred, scaled and evenly spaced. A position is a time in its samples.
/// </summary>
internal sealed class Trace
{
    /// <summary>So many samples are worth handing to a thread.</summary>
    public const int PieceSamples = 1 << 18;

    // A listed step of more than this many ordinary ones has lost samples.
    private const double LongestStep = 1.75;
    private const int StepProbes = 4096;

    private readonly double _offset, _scale;

    // The grid restarts at these positions and times, so that hours between two sweeps cost no memory.
    private readonly double[] _restarts, _restartTimes;

    public Trace(Signal signal)
    {
        Signal = signal;
        (_offset, _scale) = CentreAndScale(signal);
        var time = signal.Time;
        if (time.IsUniform)
        {
            (Step, _restarts, _restartTimes) = (1 / time.RateHz, [0], [time.Start]);
            Values = LargeArray.Of<float>(time.Count);
            Parallelism.InPieces(time.Count, PieceSamples,
                (from, to) => Convert(signal.Values[from..to], Values.AsSpan(from..to)));
            return;
        }

        (Step, StepSpread) = MeasureSteps(time);
        (_restarts, _restartTimes) = PlanGrid(time, Step);
        Values = new float[(int)(_restarts[^1] + (time.End - _restartTimes[^1]) / Step + 1e-6) + 1];
        Resample();
    }

    public Signal Signal { get; }

    public float[] Values { get; }

    /// <summary>Room for the samples at half the rate, which one step after another borrows.</summary>
    public float[] Scratch => field ??= LargeArray.Of<float>((Values.Length + 1) / 2);

    /// <summary>Seconds from one sample to the next.</summary>
    public double Step { get; }

    /// <summary>How far the signal's own steps stray from <see cref="Step"/>: the 90% point, as a share of it.</summary>
    public double StepSpread { get; }

    /// <summary>The runs of missing samples that straight lines have replaced.</summary>
    public List<Stretch> Bridges { get; } = [];

    public double TimeAt(double position)
    {
        int piece = _restarts.Length == 1 ? 0 : Math.Max(0, Sorted.LastAtOrBelow<double>(_restarts, position));
        return _restartTimes[piece] + (position - _restarts[piece]) * Step;
    }

    public double ToSignalUnit(double value) => _offset + _scale * value;

    public double FromSignalUnit(double value) => (value - _offset) / _scale;

    /// <summary>A level as text in the signal's unit.</summary>
    public string FormatLevel(double value) => $"{Number(ToSignalUnit(value), 4)} {Signal.Unit}".TrimEnd();

    /// <summary>A difference of levels as text in the signal's unit.</summary>
    public string FormatSize(double size) => $"{Number(_scale * size, 2)} {Signal.Unit}".TrimEnd();

    /// <summary>A number of samples as text, in the unit of time that reads best.</summary>
    public string FormatDuration(double samples) => Signal.Time.Unit.For(samples * Step).Format(samples * Step, 3);

    /// <summary>Draws a straight line across each run of missing samples up to a length.</summary>
    public void Bridge(int longest)
    {
        var runs = Series.Runs(Values);
        for (int r = 1; r < runs.Count; r++)
        {
            int before = runs[r - 1].End - 1, after = runs[r].Start;
            if (TimeAt(after) - TimeAt(before) > (longest + 1.5) * Step)
                continue;
            for (int i = before + 1; i < after; i++)
                Values[i] = float.Lerp(Values[before], Values[after], (float)(i - before) / (after - before));
            Bridges.Add(new(before + 1, after));
        }
    }

    private static (double Offset, double Scale) CentreAndScale(Signal signal)
    {
        var (low, high) = signal.Extremes;
        if (double.IsNaN(low))
            throw new UnanswerableException($"Every sample of {signal.Name} is missing. Choose another channel.");
        if (low == high)
        {
            throw new UnanswerableException(
                $"{signal.Name} does not oscillate: every sample is {Number(low)}. Check the probe, or choose another channel.");
        }

        // The median keeps single precision for the signal when an over-range code such as 9.9e37 is among the samples.
        double[] probes = Series.Probes(signal.Values);
        double spread = Statistics.RobustDeviation(probes);
        return (Statistics.Median(probes), spread > 0 ? Math.Max(spread, 1e-15 * (high - low)) : high - low);
    }

    private static (double Step, double Spread) MeasureSteps(TimeBase time)
    {
        List<double> steps = [];
        for (int i = 1; i < time.Count; i += time.Count / StepProbes | 1)
            steps.Add(time[i] - time[i - 1]);
        double median = Statistics.Median([.. steps]), usual = Statistics.Quantile([.. steps], 0.75);
        double step = Statistics.Mean([.. steps.FindAll(each => each <= LongestStep * usual)]);
        return (step, Statistics.Quantile([.. steps.ConvertAll(each => Math.Abs(each - median) / step)], 0.9));
    }

    /// <summary>Shortens the longest jumps of the clock until the grid has at most twice the signal's samples.</summary>
    private static (double[] Restarts, double[] Times) PlanGrid(TimeBase time, double step)
    {
        const int ShortestJump = 8;
        double longest = time.Count;
        while (longest >= 2 * ShortestJump && GridLength(longest) > 2.0 * time.Count)
            longest /= 2;
        List<double> restarts = [0], times = [time.Start];
        for (int i = 1; i < time.Count; i++)
        {
            if (time[i] - time[i - 1] <= Math.Max(longest, ShortestJump) * step)
                continue;
            restarts.Add(Math.Ceiling(restarts[^1] + (time[i - 1] - times[^1]) / step) + ShortestJump);
            times.Add(time[i]);
        }

        return ([.. restarts], [.. times]);

        double GridLength(double limit)
        {
            double length = 0;
            for (int i = 1; i < time.Count; i++)
                length += (time[i] - time[i - 1]) / step is var steps && steps <= limit ? steps : ShortestJump;
            return length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(ReadOnlySpan<double> values, Span<float> target)
    {
        Vector<double> offset = new(_offset), scale = new(_scale);
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<double> first = new(values[i..]), second = new(values[(i + Vector<double>.Count)..]);
            Vector.Narrow((first - offset) / scale, (second - offset) / scale).CopyTo(target[i..]);
        }

        for (; i < values.Length; i++)
            target[i] = (float)FromSignalUnit(values[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample()
    {
        const double OnSample = 1e-3;
        var time = Signal.Time;
        var values = Signal.Values;
        double longest = (LongestStep + StepSpread) * Step;
        for (int j = 0, i = 0; j < Values.Length; j++)
        {
            double now = TimeAt(j);
            while (i + 2 < time.Count && time[i + 1] <= now)
                i++;
            double past = now - time[i], ahead = time[i + 1] - now;
            double value = past < OnSample * Step ? values[i]
                : ahead < OnSample * Step ? values[i + 1]
                : past + ahead <= longest ? double.Lerp(values[i], values[i + 1], past / (past + ahead))
                : double.NaN;
            if (double.IsNaN(value) && Math.Min(past, ahead) < Step / 2)
                value = values[past < ahead ? i : i + 1];
            Values[j] = (float)FromSignalUnit(value);
        }
    }
}
