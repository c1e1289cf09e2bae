using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Validation;

/// <summary>The phase that a pulse met and the one that it left, in radians, and the pulse's area.</summary>
internal readonly record struct PhaseTransition(double Old, double New, double Area)
{
    private const int MostPulses = 1000;

    // Pulses within this share of the largest area are of its size.
    private const double SameSize = 0.3;

    // In periods: an event must be this long after a pulse to have settled, and is read no further from it than that.
    private const double Settled = 1, Furthest = 3;

    /// <summary>
    /// Each phase is counted back from an event to the pulse, modulo the free period. So it does not matter whether the pulse
    /// added an event or took one away.
    /// </summary>
    public static PhaseTransition[] OfLargestPulses(Experiment experiment)
    {
        PhaseTransition[] all = [.. experiment.Trials
            .Zip(experiment.Stimuli, (trial, stimulus) => Of(trial.Phase, trial.Sweeps, stimulus.Pulses))
            .SelectMany(trial => trial).Take(MostPulses)];
        double largest = all.Select(each => each.Area).DefaultIfEmpty().MaxBy(Math.Abs);
        return Array.FindAll(all, each => Math.Abs(each.Area - largest) <= SameSize * Math.Abs(largest));
    }

    private static IEnumerable<PhaseTransition> Of(Phase phase, SweepClock? sweeps, IReadOnlyList<Pulse> pulses)
    {
        if (pulses.Count == 0)
            yield break;
        double[] events = [.. phase.Cycles.SelectMany(cycle => new[] { cycle.Start, cycle.End }).Distinct()];
        double[] centres = [.. pulses.Select(pulse => pulse.Centre)];
        double period = Statistics.Median([.. phase.Cycles.Where(IsFree).Select(cycle => cycle.Length)]);
        double longest = phase.Cycles.Max(cycle => cycle.Length);
        for (int p = 0; p < pulses.Count; p++)
        {
            double time = centres[p], previous = p > 0 ? centres[p - 1] : double.NegativeInfinity;
            double next = p + 1 < pulses.Count ? pulses[p + 1].Start : double.PositiveInfinity;
            int before = Sorted.LastAtOrBelow(events, pulses[p].Start);
            int after = Sorted.LastAtOrBelow(events, Math.Min(next, time + Furthest * period));

            // To wait for an event that a sweep does not always hold would keep only the pulses with some shifts.
            double wait = Math.Min(Settled * period, sweeps?.EndAt(time) - time - longest ?? double.PositiveInfinity);
            bool isAlone = before >= 0 && after >= 0 && wait > 0 && events[after] > time + wait
                && events[before] > Math.Max(previous + Settled * period, time - Furthest * period);
            if (isAlone)
                yield return new(PhaseAt(events[before]), PhaseAt(events[after]), pulses[p].Area);

            double PhaseAt(double eventTime) => Angle.Wrap(Math.Tau * (time - eventTime) / period);
        }

        bool IsFree(Cycle cycle) => Sorted.LastAtOrBelow(centres, cycle.End) == Sorted.LastAtOrBelow(centres, cycle.Start);
    }
}
