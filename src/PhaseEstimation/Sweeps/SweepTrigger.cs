using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation.Sweeps;

/// <summary>One trigger for all sweeps, each of which is too short to show its own period.</summary>
internal sealed class SweepTrigger
{
    // Noise is smoothed down to the first share of the range to count the cycles, and towards the second to time them.
    private const double CountingNoise = 0.04, TimingNoise = 0.01;

    // The widest smoothing, to each side: as a share of a sweep while the period is unknown, and then of the period.
    private const double WidestInSweep = 1.0 / 40, WidestInCycle = 1.0 / 24;

    // Another level than the middle must lower the cost by this much, and the falling edge must be clearly the steeper.
    private const double WorthwhileGain = 0.03, ClearlyNarrower = 0.75;

    // A spike spends less of its cycle than this beyond the level.
    private const double WidestSpike = 0.25;

    // Given a period, a trigger rests for this share of it, which picks the first spike of a burst.
    private const double BurstRest = 0.25;

    private static readonly (double Level, double Hysteresis)[] Bands = [(0.5, 0.2), (0.7, 0.15), (0.3, 0.15)];

    private readonly SweepClock _clock;
    private readonly SweepTrace _trace;
    private readonly SweepTrace.Levelled _levelled;
    private readonly Trigger _trigger;
    private readonly double _edgeWidth;

    private SweepTrigger(SweepClock clock, SweepTrace trace, SweepTrace.Levelled levelled, Trigger trigger)
    {
        (_clock, _trace, _levelled, _trigger) = (clock, trace, levelled, trigger);
        Positions = [.. trigger.Fire(levelled.Shares, out _edgeWidth)];
        Cycles = CyclesAt(Positions, delay: 0);
    }

    /// <summary>Of the events, in samples.</summary>
    public double[] Positions { get; }

    public SweepCycles Cycles { get; }

    public bool Rises => _trigger.Rising;

    /// <summary>In the signal's unit.</summary>
    public double Level => _levelled.Low + _trigger.Level * _levelled.Range;

    /// <summary>How far past an event the signal helped to time it, in seconds.</summary>
    public double Reach => _levelled.Smoothing * _trace.Step;

    /// <summary>Whether levels well above and below the middle give as many events, as they do for spikes.</summary>
    public bool IsAllOrNone => ((double[])[0.3, 0.7]).All(level =>
        Math.Abs((_trigger with { Level = level, Hysteresis = 0.1 }).Fire(_levelled.Shares, out _).Count - Positions.Length)
        <= 0.02 * Positions.Length) && IsSpiky;

    private bool IsSpiky => Math.Min(ShareAbove, 1 - ShareAbove) < WidestSpike;

    private double ShareAbove => (double)_levelled.Shares.Count(share => share > _trigger.Level) / _levelled.Shares.Length;

    private double Cost => 1 - Cycles.Coverage + Cycles.OddShare + Cycles.Spread;

    /// <summary>Keeps to the method's level, edge and hint at the period, where it has them.</summary>
    /// <exception cref="InputException">The level lies outside the signal's swing.</exception>
    public static SweepTrigger Best(SweepClock clock, SweepTrace trace, PhaseEstimator method)
    {
        double? level = (method as ThresholdPhase)?.Level;
        var levelled = Smoothed(CountingNoise, WidestInSweep * trace.Values.Length / clock.Sweeps.Count);
        var envelope = new Envelope((method.PeriodHint ?? 0) / trace.Step, 0, 0);
        var best = BandsFor(level, levelled)
            .Select(band => BetterEdge(new(envelope, true, band.Level, band.Hysteresis, BurstRest)))
            .Aggregate((plain, other) => other.Cost < plain.Cost - WorthwhileGain ? other : plain);
        if (best.IsSpiky || !(best.Cycles.TypicalLength > 0))
            return best;
        var smoother = Smoothed(TimingNoise, WidestInCycle * best.Cycles.TypicalLength / trace.Step);
        return smoother.Smoothing > levelled.Smoothing
            ? new(clock, trace, smoother, best._trigger with { Level = (best.Level - smoother.Low) / smoother.Range })
            : best;

        SweepTrace.Levelled Smoothed(double noiseShare, double widest)
        {
            var tried = trace.Level(smoothing: 0, centresEach: level is null);
            for (int width = 1; width <= widest && trace.Noise / Math.Sqrt(width) > noiseShare * tried.Range; width += width + 1)
                tried = trace.Level(smoothing: width, centresEach: level is null);
            return tried;
        }

        // A spike is timed by its onset, and any other waveform by its steeper edge.
        SweepTrigger BetterEdge(Trigger trigger)
        {
            var rise = new SweepTrigger(clock, trace, levelled, trigger);
            var fall = new SweepTrigger(clock, trace, levelled, trigger with { Rising = false });
            return method.Origin switch
            {
                Landmark.Rise => rise,
                Landmark.Fall => fall,
                _ when rise.IsSpiky => rise.ShareAbove < 0.5 ? rise : fall,
                _ => fall._edgeWidth < ClearlyNarrower * rise._edgeWidth ? fall : rise,
            };
        }
    }

    /// <summary>The cycles between events that lie so many samples after the trigger's.</summary>
    public SweepCycles CyclesAt(double[] positions, double delay) => new(_clock, Array.ConvertAll(positions, _trace.TimeAt),
        unseen: Reach + _trace.Step * (Math.Max(0, -delay) + (Positions.Length > 0 ? _edgeWidth * 2 * _trigger.Hysteresis : 0)));

    private static (double Level, double Hysteresis)[] BandsFor(double? level, SweepTrace.Levelled levelled) =>
        ((level - levelled.Low) / levelled.Range) switch
        {
            null => Bands,
            double share and > 0 and < 1 => [(share, 0.4 * Math.Min(share, 1 - share))],
            _ => throw new InputException($"The threshold {Number(level!.Value, 4)} is not inside the sweeps' swing, from "
                + $"{Number(levelled.Low, 4)} to {Number(levelled.Low + levelled.Range, 4)}. Choose a level between."),
        };
}
