using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>Finds the plainest trigger that fires once a cycle.</summary>
internal static class TriggerSearch
{
    // A less plain trigger must lower the cost by this much.
    private const double WorthwhileGain = 0.02;

    // The falling edge must be clearly the steeper, so that like recordings of a symmetric waveform get the same origin.
    private const double ClearlyNarrower = 0.75;

    // Noise is smoothed down to this share of the range, a fifth of the widest hysteresis.
    private const double TolerableNoise = 0.04;

    private const double BurstRest = 0.25, WidestSmoothing = 1.0 / 6;

    // The middle first; then levels above a T wave or a dicrotic notch, and between the shallow loops of a chaotic rhythm.
    private static readonly (double Level, double Hysteresis)[] Bands =
        [(0.5, 0.2), (0.7, 0.15), (0.3, 0.15), (0.5, 0.08), (0.62, 0.08), (0.38, 0.08), (0.82, 0.08), (0.18, 0.08)];

    /// <param name="values">Samples, or excerpts of them.</param>
    /// <param name="period">In samples.</param>
    /// <param name="rising">The edge; null takes the steeper.</param>
    /// <param name="level">The level as a share of the range; null searches.</param>
    public static TriggerTrial Best(ReadOnlySpan<float> values, double period, bool? rising = null, double? level = null)
    {
        var bands = level is { } given ? BandsAround(given) : Bands;
        var runs = Series.Runs(values);
        var normalised = new float[values.Length];
        double noise = Series.Noise(values);
        TriggerTrial? best = null;
        var envelope = LeastSmoothed(values, period, noise);
        while (true)
        {
            envelope.Normalise(values, normalised);
            foreach (double rest in (ReadOnlySpan<double>)[0, BurstRest])
            {
                foreach (var (share, hysteresis) in bands)
                {
                    var trial = BetterEdge(new(envelope, true, share, hysteresis, rest), rising, normalised, runs);
                    if (best is null || Beats(trial, best))
                        best = trial;
                    if (best.Cost < WorthwhileGain)
                        return best;
                }
            }

            int wider = Math.Min(Math.Max(3 * envelope.Smoothing + 1, (int)(period / 48)), (int)(WidestSmoothing * period));
            if (wider <= envelope.Smoothing)
                return best!;
            envelope = Envelope.Of(values, period, wider, noise);
        }
    }

    /// <summary>Slow edges and smoothing average neighbouring cycles, so less scatter counts only if it is halved.</summary>
    private static bool Beats(TriggerTrial trial, TriggerTrial other) =>
        trial.Cost < other.Cost - WorthwhileGain - other.Scatter / 4;

    private static (double Level, double Hysteresis)[] BandsAround(double level)
    {
        double room = Math.Min(level, 1 - level);
        return [(level, 0.4 * room), (level, 0.16 * room)];
    }

    private static Envelope LeastSmoothed(ReadOnlySpan<float> values, double period, double noise)
    {
        var envelope = Envelope.Of(values, period, 0, noise);
        while (noise / Math.Sqrt(2 * envelope.Smoothing + 1) > TolerableNoise * envelope.Range
            && 2 * envelope.Smoothing + 1 <= WidestSmoothing * period / 2)
        {
            envelope = Envelope.Of(values, period, 2 * envelope.Smoothing + 1, noise);
        }

        return envelope;
    }

    private static TriggerTrial BetterEdge(Trigger trigger, bool? rising, float[] normalised, List<Stretch> runs)
    {
        if (rising is { } chosen)
            return new(trigger with { Rising = chosen }, normalised, runs);
        TriggerTrial rise = new(trigger, normalised, runs), fall = new(trigger with { Rising = false }, normalised, runs);
        if (Beats(rise, fall) || Beats(fall, rise))
            return rise.Cost < fall.Cost ? rise : fall;
        return fall.EdgeWidth < ClearlyNarrower * rise.EdgeWidth ? fall : rise;
    }
}
