using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Sweeps;

/// <summary>The samples of all sweeps in a row, with a missing one after each, less the middle of their range.</summary>
internal sealed class SweepTrace
{
    // A sweep that swings by less than this share of the usual range holds no cycle, and its noise must fire nothing.
    private const double FaintestShare = 0.5;

    private readonly SweepClock _clock;
    private readonly double[] _firsts;
    private readonly double _centre;

    /// <param name="clock">The sweeps.</param>
    /// <param name="joined">Their samples, from <see cref="SweepClock.Join"/>.</param>
    public SweepTrace(SweepClock clock, Signal joined)
    {
        _clock = clock;
        _centre = (joined.Extremes.Low + joined.Extremes.High) / 2;
        Values = new float[joined.Time.Count + clock.Sweeps.Count];
        _firsts = new double[clock.Sweeps.Count];
        for (int sweep = 0, at = 0; sweep < _firsts.Length; sweep++, at++)
        {
            _firsts[sweep] = at;
            for (int i = 0; i < clock.Sweeps[sweep].Count; i++, at++)
                Values[at] = (float)(joined.Values[at - sweep] - _centre);
            Values[at] = float.NaN;
        }

        Step = joined.Time.Step;
        Noise = Series.Noise(Values);
    }

    public float[] Values { get; }

    /// <summary>The time between samples, in seconds.</summary>
    public double Step { get; }

    /// <summary>The standard deviation of the white noise.</summary>
    public double Noise { get; }

    public double ToSignalUnit(double value) => value + _centre;

    public bool AreInOneSweep(double position, double other)
    {
        int sweep = Sorted.LastAtOrBelow(_firsts, position);
        return other >= _firsts[sweep] && other <= _firsts[sweep] + _clock.Sweeps[sweep].Count - 1;
    }

    /// <summary>On the common clock.</summary>
    public double TimeAt(double position)
    {
        int sweep = Sorted.LastAtOrBelow(_firsts, position);
        var time = _clock.Sweeps[sweep];
        int before = Math.Min((int)(position - _firsts[sweep]), time.Count - 2);
        return _clock.OffsetOf(sweep) + double.Lerp(time[before], time[before + 1], position - _firsts[sweep] - before);
    }

    /// <summary>
    /// Smooths, and maps the usual range of a sweep onto 0 to 1. Each sweep is centred by itself, since baselines move between
    /// sweeps, unless a level in the signal's unit is to hold for all.
    /// </summary>
    public Levelled Level(int smoothing, bool centresEach)
    {
        var shares = new float[Values.Length];
        Series.Smooth(Values, smoothing, shares);
        var extremes = Enumerable.Range(0, _firsts.Length).Select(sweep => VectorScan.Extremes(SweepOf(shares, sweep))).ToList();
        var filled = extremes.FindAll(each => each.High > each.Low);
        if (filled.Count == 0)
            return new(shares, 0, 0, smoothing);
        double range = Statistics.Quantile([.. filled.Select(each => (double)each.High - each.Low)], 0.75);
        var swinging = filled.FindAll(each => each.High - each.Low >= FaintestShare * range);
        double low = Statistics.Median([.. swinging.Select(each => (double)each.Low)]);
        range = Statistics.Median([.. swinging.Select(each => (double)each.High - each.Low)]);
        foreach (var (sweep, own) in extremes.Index())
        {
            bool isUsual = Math.Abs(Math.Log((own.High - own.Low) / range)) < -Math.Log(FaintestShare) / 2;
            double floor = centresEach && isUsual ? (own.Low + own.High - range) / 2 : low;
            foreach (ref float value in SweepOf(shares, sweep))
                value = (float)((value - floor) / range);
        }

        return new(shares, ToSignalUnit(low), range, smoothing);
    }

    private Span<float> SweepOf(float[] values, int sweep) => values.AsSpan((int)_firsts[sweep], _clock.Sweeps[sweep].Count);

    /// <summary>Samples as shares of the range, the usual trough and range, and the smoothing's reach in samples.</summary>
    internal sealed record Levelled(float[] Shares, double Low, double Range, int Smoothing);
}
