using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Pulses;

/// <summary>One pulse's shift, with how it was read.</summary>
/// <param name="Shift">The point itself.</param>
/// <param name="Cycle">The cycle whose start was the reference.</param>
/// <param name="Span">The cycles that were summed, whose noise the shift carries.</param>
/// <param name="Later">
/// The advance of the cycle after those, in radians; NaN where another pulse or a break is in the way.
/// </param>
internal readonly record struct ReadPulse(PulseShift Shift, int Cycle, int Span, double Later)
{
    public ReadPulse WithShift(double shift) => this with { Shift = Shift with { Shift = shift } };
}

/// <summary>
/// The shifts of the pulses that stand alone, each read a given number of cycles after it.
/// </summary>
/// <remarks>
/// Only a long cycle can hold a late pulse, so "the cycle that held the pulse" fakes a late delay. As in Phoka et al. (2010),
/// every event that came less than one mean period before a pulse is a reference for it, whether or not another event came in
/// between. All windows here are in mean periods from that reference, so no choice depends on the lengths being measured.
/// </remarks>
internal sealed class PulseReading
{
    // A pulse whose halves cancel to below this share has no net area to divide its shift by.
    private const double LeastNetShare = 0.1;

    private readonly Experiment _experiment;
    private readonly double[][] _centres;
    private readonly double _margin;
    private readonly FreePeriods _free;

    /// <param name="experiment">Trials with pulses.</param>
    /// <param name="settling">The whole cycles to wait for the transient, after the one that the pulse met.</param>
    public PulseReading(Experiment experiment, int settling)
    {
        (_experiment, Settling) = (experiment, settling);
        _centres = [.. experiment.Stimuli.Select(stimulus => stimulus.Pulses.Select(pulse => pulse.Centre).ToArray())];
        int[] pilot = Table.Sample(CycleEquations.PilotCycles);
        var pulses = experiment.Pulses;
        double spread = Statistics.RobustDeviation([.. pilot.Select(k => Table[k].Length / Table.LocalPeriod(k))]);
        double width = Statistics.Median([.. pulses.Select(pulse => pulse.End - pulse.Start)]);
        double reach = experiment.Trials.Max(trial => trial.Phase.Account.EventReach) / Math.Tau + 0.5 * width / Table.Period;

        // An event is clear of a pulse that lies this share of a period from its nominal time.
        _margin = reach + Math.Min(0.3, 0.03 + 3 * spread);
        _free = new(Table, [.. Enumerable.Range(0, Table.Count).Where(k => PulsesNear(k, cycles: 1) == 0)]);
        Pulses = [.. Enumerable.Range(0, Table.Count).SelectMany(k => ReadFrom(k, reach))];
    }

    public int Settling { get; }

    /// <summary>In order of time, trial after trial.</summary>
    public IReadOnlyList<ReadPulse> Pulses { get; }

    /// <summary>The cycles that no pulse disturbed; they give the period that shifts are measured against.</summary>
    public int FreeCycles => _free.Count;

    /// <summary>Whether any trial has two free cycles, whose scatter gives the free period's error.</summary>
    public bool HasFreeScatter => double.IsFinite(_free.StandardError);

    /// <summary>The variance that the free period's error adds to every shift alike, in rad².</summary>
    public double CommonVariance =>
        Math.Pow(Pulses.Average(pulse => pulse.Span) * Math.Tau * _free.StandardError / Table.Period, 2);

    /// <summary>The frequency of the free cycles, in rad/s.</summary>
    public Interval FreeOmega => Interval.WithMargin(
        Math.Tau / _free.Mean, Statistics.Normal95 * Math.Tau * _free.StandardError / (_free.Mean * _free.Mean));

    private CycleTable Table => _experiment.Table;

    private IEnumerable<ReadPulse> ReadFrom(int k, double reach)
    {
        double[] centres = _centres[Table.TrialOf(k)];
        double start = Table[k].Start, period = _free.At(k);
        int index = Sorted.LastAtOrBelow(centres, start + reach * period) + 1;
        if (double.IsNaN(period) || index == centres.Length || centres[index] > start + (1 + reach) * period)
            yield break;

        double turns = (centres[index] - start) / period;
        int span = (int)Math.Ceiling(turns + _margin) + Settling;
        var pulse = _experiment.StimulusOf(k).Pulses[index];
        if (!IsReadable(k, span) || Math.Abs(pulse.Area) < LeastNetShare * pulse.AbsoluteArea)
            yield break;
        double shift = Math.Tau * (span - (Table[k + span - 1].End - start) / period);
        double later = IsReadable(k, span + 1) ? Math.Tau * (1 - Table[k + span].Length / period) : double.NaN;
        yield return new(new(Table.TrialOf(k), pulse.Centre, Angle.Wrap(Math.Tau * turns), pulse.Area, shift), k, span, later);
    }

    private bool IsReadable(int k, int cycles) =>
        k + cycles <= Table.Count && Enumerable.Range(k + 1, cycles - 1).All(Table.Follows) && PulsesNear(k, cycles) == 1;

    // The pulses that can touch so many cycles from the start of cycle k, their transients included.
    private int PulsesNear(int k, int cycles)
    {
        double[] centres = _centres[Table.TrialOf(k)];
        double start = Table[k].Start, period = Table.LocalPeriod(k);
        return Sorted.LastAtOrBelow(centres, start + (cycles + _margin) * period)
            - Sorted.LastAtOrBelow(centres, start - (Settling + _margin) * period);
    }
}
