using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>How a target holds a lock, from the small fluctuations of the phase difference φ at its events.</summary>
/// <param name="Correction">The share of φ's departure from the lock that the target takes back in one cycle.</param>
/// <param name="LocalSlope">dΓ/dφ at the lock, in 1/s.</param>
/// <param name="RestoringRate">The rate in 1/s at which both together bring φ back.</param>
internal sealed record LockFit(Interval Correction, Interval LocalSlope, Interval RestoringRate)
{
    private const int Stretches = 16;
    private const double Student95 = 2.13, ClearInstrument = 3, Forgetting = 0.03;

    // A partner whose cycles scatter so many times less is a clock, as a metronome is to a finger.
    private const double ClockSteadiness = 10;

    /// <summary>
    /// Null where the fluctuations show nothing. An event's timing error enters both φ and the next advance, and would pass for
    /// a correction. So an earlier φ serves as an instrument, less its own recent mean to shed drift.
    /// </summary>
    public static LockFit? Of(Stroboscope view, Ratio ratio)
    {
        if (ratio.SourceTurns == 0)
            return null;
        var series = new Series(view, ratio);
        var (instrumented, plain) = (series.Moments(series.Lag), series.Moments(lag: 0));
        Interval own, both;
        if (instrumented.IsClear)
        {
            own = Fieller(instrumented.Own, instrumented.Offsets);
            both = Fieller(instrumented.Both, instrumented.Offsets);
        }
        else if (plain.IsClear && HasClock(view))
        {
            var apparent = Fieller(plain.Both, plain.Offsets);
            double least = WithTimingError(apparent.Lower);
            both = new((WithTimingError(apparent.Value) + apparent.Value) / 2, least, apparent.Upper);
            own = Fieller(plain.Own, plain.Offsets);
            own = own.Value > apparent.Value / 2 ? both : own;
        }
        else
        {
            return null;
        }

        // Timing error can only add to the apparent correction of both together.
        double most = Math.Max(Fieller(plain.Both, plain.Offsets).Upper, 0);
        both = AtMost(both, most);
        own = HasClock(view) ? AtMost(own, most) : own;

        // While a share α of φ goes in a cycle, its mean over the cycle is 1 − α/2 of its start.
        double period = view.Target.Period, others = both.Value - own.Value;
        double Rate(double share, double all) => share / (1 - Math.Clamp(all, 0, 1) / 2) / period;
        double Slope(double share) => -Rate(share, share + others) / ratio.SourceTurns;
        return new(
            own,
            new(Slope(own.Value), Slope(own.Upper), Slope(own.Lower)),
            new(Rate(both.Value, both.Value), Rate(both.Lower, both.Lower), Rate(both.Upper, both.Upper)));
    }

    /// <summary>The share of φ's variance that lasts to the next independent event; zero unless it is clear.</summary>
    public static double Memory(Stroboscope view)
    {
        var series = new Series(view, Ratio.OneToOne);
        var lagged = series.Moments(series.Lag);
        return lagged.IsClear ? lagged.Offsets.Sum() / series.Moments(lag: 0).Offsets.Sum() : 0;
    }

    /// <summary>Whether one of the two is far steadier than the other.</summary>
    public static bool HasClock(Stroboscope view)
    {
        double own = Scatter(Enumerable.Range(0, view.Target.Count).Select(k => view.Target[k]));
        double other = Scatter(view.Source.SelectMany(phase => phase.Cycles));
        return Math.Max(own, other) > ClockSteadiness * Math.Min(own, other);

        static double Scatter(IEnumerable<Cycle> cycles) =>
            Statistics.Median([.. cycles.Zip(cycles.Skip(1), (one, next) => Math.Abs(next.Length / one.Length - 1))]);
    }

    // Where φ is forgotten within a cycle, a quick correction and timing error look alike. That error is taken to be at most as
    // large as a cycle's own noise, where α appears as a = α + α(2 − α)/(1 + 2α). This is that equation's root.
    private static double WithTimingError(double apparent) =>
        (2 * apparent - 3 + Math.Sqrt(Math.Pow(3 - 2 * apparent, 2) + 4 * apparent)) / 2;

    private static Interval AtMost(Interval interval, double most) =>
        new(Math.Min(interval.Value, most), Math.Min(interval.Lower, most), Math.Min(interval.Upper, most));

    // The ratios β at which the stretches' y − β·x have a mean within their scatter. It allows for the error of x too.
    private static Interval Fieller(double[] y, double[] x)
    {
        double xx = Form(x, x), xy = Form(x, y), reach = Math.Sqrt(Math.Max(0, xy * xy - xx * Form(y, y)));
        return new(y.Sum() / x.Sum(), (xy - reach) / xx, (xy + reach) / xx);

        static double Form(double[] a, double[] b) => a.Average() * b.Average()
            - Student95 * Student95 * Vectors.Dot(Vectors.Centred(a), Vectors.Centred(b)) / (Stretches * (Stretches - 1));
    }

    /// <summary>For each stretch, the instrument's products with φ, and with what the target and both took back of it.</summary>
    private sealed record Sums(double[] Offsets, double[] Own, double[] Both)
    {
        public bool IsClear =>
            Statistics.Mean(Offsets) > ClearInstrument * Statistics.StandardDeviation(Offsets) / Math.Sqrt(Stretches);
    }

    /// <summary>φ less its centre at the start of each cycle, from one event of the source, so that none share errors.</summary>
    private sealed class Series
    {
        private readonly CycleTable _table;
        private readonly Ratio _ratio;
        private readonly double[] _offsets;

        public Series(Stroboscope view, Ratio ratio)
        {
            (_table, _ratio) = (view.Target, ratio);
            double centre = Angle.WrapSigned(view.Difference(ratio).Centre);
            _offsets = [.. Enumerable.Range(0, _table.Count).Select(k =>
            {
                var source = view.Source[_table.TrialOf(k)];
                double start = _table[k].Start, turns = source.At(start + centre / ratio.TargetTurns / source.Omega) / Math.Tau;
                if (double.IsNaN(turns))
                    return double.NaN;
                var cycle = source.Cycles[Math.Min((int)turns, source.Cycles.Count - 1)];
                double nearest = turns - Math.Floor(turns) < 0.5 ? cycle.Start : cycle.End;
                return Angle.WrapSigned(ratio.Difference(0, source.Omega * (start - nearest)) - centre);
            })];

            // Events share their error while they share the source's event, or the window of the signal that timed them.
            Lag = ratio.TargetTurns + (view.SharesTimingWindows ? 1 : 0);
        }

        public int Lag { get; }

        public Sums Moments(int lag)
        {
            var sums = new Sums(new double[Stretches], new double[Stretches], new double[Stretches]);
            foreach (var (first, end) in _table.TrialRanges())
            {
                double mean = _offsets[first..end].Where(double.IsFinite).DefaultIfEmpty().Average(), recent = mean;
                for (int k = first + lag; k + 1 < end; k++)
                {
                    if (double.IsNaN(_offsets[k - lag] + _offsets[k] + _offsets[k + 1]) || !_table.Follows(k + 1))
                        continue;
                    double instrument = _offsets[k - lag] - recent;
                    recent += Forgetting * instrument;
                    int stretch = (int)((long)k * Stretches / _table.Count);
                    sums.Offsets[stretch] += instrument * (_offsets[k] - mean);
                    sums.Own[stretch] -= instrument * _ratio.SourceTurns * _table.Advance(k);
                    sums.Both[stretch] -= instrument * Angle.WrapSigned(_offsets[k + 1] - _offsets[k]);
                }
            }

            return sums;
        }
    }
}
