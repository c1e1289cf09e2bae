using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>Events timed one by one against the mean edge. No event's time depends on its neighbours'.</summary>
/// <param name="Events">Positions.</param>
/// <param name="Level">The mean signal at the event.</param>
/// <param name="Reach">How many samples to each side of an event helped to time it.</param>
internal sealed record EdgeTiming(double[] Events, double Level, double Reach)
{
    private const int Rounds = 3, MostSteps = 6;
    private const double NarrowestReach = 1.5, WidestReachInCycles = 0.125, WideningStep = 1.15;

    // An edge this narrow has at most one sample on it, and a fit can add nothing to the crossing.
    private const double UnresolvedWidth = 1.5;

    // The window stops widening when the timing error is this near its least, or this share of the cycles' spread.
    // The share is small because a stimulus may explain all but a tenth of that spread.
    private const double NegligibleError = 0.025, NearlyLeast = 1.05;

    private const double WorseJitter = 1.5;

    /// <param name="samples">The signal.</param>
    /// <param name="trial">The trigger that found the events.</param>
    /// <param name="rough">The trigger's events.</param>
    /// <param name="level">The level that the mean edge is to have at the event; null keeps the trigger's.</param>
    public static EdgeTiming Refine(EdgeSamples samples, TriggerTrial trial, double[] rough, double? level)
    {
        var trigger = trial.Trigger;
        double width = Math.Min(trial.EdgeWidth, trigger.Envelope.Period / 2), noise = Series.Noise(samples.Values);
        double widest = Math.Max(NarrowestReach, Math.Min(WidestReachInCycles * trigger.Envelope.Period, 2 * width));
        double[] events = [.. rough];
        var template = new EdgeTemplate(samples, events, width, widest);
        double reach = 1, target = level ?? template.LevelAtEvent;
        if (width < UnresolvedWidth)
        {
            for (int k = 0; k < events.Length; k++)
                events[k] = Crossing(samples, events[k], target, trigger.Rising);
            SamplingBias.Remove(events, noise / trigger.Envelope.Range);
        }
        else
        {
            for (int round = 0; round < Rounds; round++)
            {
                reach = NeededReach(template, widest, NegligibleError * Jitter(events) / noise);
                Parallelism.ForEach(events.Length, perPiece: 1024,
                    k => events[k] = Fit(template, samples, events[k], rough[k], reach, leash: Math.Max(1, width / 2)));
                if (width < SamplingBias.WidestBiasedEdge)
                    SamplingBias.Remove(events, noise / trigger.Envelope.Range);
                template = new(samples, events, width, widest);
            }

            // Where cycles differ much in shape, no one template fits, and the trigger's own times are the better ones.
            if (Jitter(events) > WorseJitter * Jitter(rough))
                (events, template, reach) = ([.. rough], new(samples, rough, width, widest), trigger.Envelope.Smoothing + 1);
            double shift = template.Crossing(target, trigger.Rising);
            for (int k = 0; k < events.Length; k++)
                events[k] += shift;
        }

        return new(InOrder(events, rough), target, reach);
    }

    /// <summary>The spread of cycle lengths, from their successive differences so that drift does not count.</summary>
    private static double Jitter(double[] events)
    {
        const int MostDifferences = 2000;
        List<double> differences = [];
        for (int k = 2; k < events.Length; k += events.Length / MostDifferences + 1)
            differences.Add(events[k] - 2 * events[k - 1] + events[k - 2]);
        return Statistics.RobustDeviation([.. differences]) / Math.Sqrt(2);
    }

    private static double NeededReach(EdgeTemplate template, double widest, double negligibleErrorPerNoise)
    {
        double enough = NearlyLeast * template.ErrorPerNoise(widest), reach = NarrowestReach;
        if (negligibleErrorPerNoise > enough)
            enough = negligibleErrorPerNoise;
        while (reach < widest && !(template.ErrorPerNoise(reach) <= enough))
            reach *= WideningStep;
        return Math.Min(reach, widest);
    }

    /// <summary>The leash keeps a cycle that is unlike the template from sliding off its edge.</summary>
    private static double Fit(
        EdgeTemplate template, EdgeSamples samples, double position, double rough, double reach, double leash)
    {
        const double Settled = 2e-3;
        var near = samples.Around(rough, reach + leash);
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            double step = Math.Clamp(template.Step(near, position, reach), -leash / 2, leash / 2);
            position = Math.Clamp(position + step, rough - leash, rough + leash);
            if (Math.Abs(step) < Settled * leash)
                break;
        }

        return position;
    }

    private static double Crossing(EdgeSamples samples, double position, double level, bool rising)
    {
        var near = samples.Around(position, 2);
        for (int i = near.First + 1; i <= near.Last; i++)
        {
            double before = near[i - 1] - level, after = near[i] - level;
            if (rising ? before < 0 && after >= 0 : before > 0 && after <= 0)
                return i - after / (after - before);
        }

        return position;
    }

    /// <summary>
    /// Two events on one edge can meet or cross when they are refined; they go back to where the trigger put them.
    /// </summary>
    private static double[] InOrder(double[] events, double[] rough)
    {
        for (int k = 1; k < events.Length; k++)
        {
            if (events[k] > events[k - 1])
                continue;
            (events[k - 1], events[k]) = (rough[k - 1], rough[k]);
            k = Math.Max(0, k - 2);
        }

        return events;
    }
}
