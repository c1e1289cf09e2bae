using System.Runtime.InteropServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>A recording divided into valid cycles and invalid spans, in seconds.</summary>
internal sealed class Timeline
{
    public const int FewestCycles = 4;

    /// <summary>A waveform of four cycles holds three from peak to peak.</summary>
    public const int FewestOfWaveform = 3;

    // Neighbouring cycles that differ by more than this (the spread of one length) make a rhythm irregular.
    private const double IrregularSpread = 0.07;

    // So do slow changes of the period by more than this factor, which may also be a spell of miscounted cycles.
    private const double WideDrift = 1.7;

    // Beyond this share of the recording in odd intervals, the cycles that remain may not be typical.
    private const double MuchLeftOut = 0.2;

    private const int MostPlacesListed = 3;

    private readonly string _name;
    private readonly TimeUnit _unit;

    /// <exception cref="UnanswerableException">Too few cycles are valid.</exception>
    public Timeline(string name, TimeUnit unit, CycleSet cycles, Func<double, double> timeAt, int fewest)
    {
        (_name, _unit) = (name, unit);
        RequireEnough(name, cycles, fewest);
        Cycles = new(cycles.Count);
        for (int k = 0; k < cycles.Count; k++)
        {
            double start = timeAt(cycles.Events[k]), end = timeAt(cycles.Events[k + 1]);
            if (cycles.Faults[k] is not { } reason)
                Cycles.Add(new(start, end));
            else if (k > 0 && cycles.Faults[k - 1] is not null)
                Invalid[^1] = new(Invalid[^1].Start, end, Graver(reason, Invalid[^1].Reason));
            else
                Invalid.Add(new(start, end, reason));
            Period += cycles.Faults[k] is null ? end - start : 0;
        }

        Period /= Cycles.Count;
    }

    public List<Cycle> Cycles { get; }

    public List<InvalidSpan> Invalid { get; } = [];

    /// <summary>The mean length of the valid cycles.</summary>
    public double Period { get; }

    public static void RequireEnough(string name, CycleSet cycles, int fewest)
    {
        int valid = cycles.CountValid();
        if (valid >= fewest)
            return;
        string dropped = cycles.Count > valid
            ? Invariant($" ({cycles.Count - valid} more fell in gaps or pauses, or were irregular)")
            : "";
        throw new UnanswerableException(
            Invariant($"{name} has {Counted(valid, "whole cycle")}{dropped}, and a phase needs at least {fewest}. ")
            + "Record for longer: ten periods give a period and a waveform, and a response takes fifty or more.");
    }

    /// <summary>Adds the stretch before the first event or after the last.</summary>
    public void AddEnd(InvalidSpan span)
    {
        if (span.End <= span.Start)
            return;
        bool first = span.End <= Cycles[0].Start;
        int beside = first ? 0 : Invalid.Count - 1;
        if (Invalid.Count > 0 && (Invalid[beside].Start == span.End || Invalid[beside].End == span.Start))
        {
            var other = Invalid[beside];
            Invalid[beside] =
                new(Math.Min(span.Start, other.Start), Math.Max(span.End, other.End), Graver(span.Reason, other.Reason));
        }
        else
        {
            Invalid.Insert(first ? 0 : Invalid.Count, span);
        }
    }

    /// <summary>One warning for each kind of fault, and one for an irregular rhythm.</summary>
    public List<Warning> Warnings()
    {
        List<Warning> warnings = [];
        double whole = Period * Cycles.Count + Invalid.Sum(span => span.End - span.Start);
        Report(InvalidReason.Gap, WarningKind.Gap, "has missing samples", "");
        Report(InvalidReason.Pause, WarningKind.Pause, "stops oscillating", "");
        Report(InvalidReason.MissedEvent, WarningKind.MissedEvents, "seems to skip an event",
            " Those intervals last about two or three periods.");
        Report(InvalidReason.ExtraEvent, WarningKind.ExtraEvents, "seems to have an extra event",
            " Those intervals are far shorter than a period.");
        if (Irregularity() is { } message)
            warnings.Add(WarningKind.IrregularRhythm.Raise(message));
        double odd = Invalid.Where(span => span.Reason is InvalidReason.MissedEvent or InvalidReason.ExtraEvent)
            .Sum(span => span.End - span.Start) / whole;
        if (odd > MuchLeftOut)
        {
            warnings.Add(WarningKind.MuchLeftOut.Raise(
                $"In {Percent(odd)} of the recording the intervals of {_name} are too long or too short to count as cycles."));
        }

        return warnings;

        void Report(InvalidReason reason, WarningKind kind, string what, string detail)
        {
            var spans = Invalid.FindAll(span => span.Reason == reason);
            if (spans.Count == 0)
                return;
            double lost = spans.Sum(span => span.End - span.Start);
            var listed = spans.Take(MostPlacesListed).Select(span => $"{Moment(span.Start)} to {Moment(span.End)}");
            string places = string.Join(", ", listed)
                + (spans.Count > MostPlacesListed ? Invariant($" and {spans.Count - MostPlacesListed:N0} more") : "");
            warnings.Add(kind.Raise($"{_name} {what} in {Counted(spans.Count, "place")} ({places}).{detail} "
                + $"Left out: {_unit.Format(lost, 3)}, or {Percent(lost / whole)} of the recording."));
        }
    }

    /// <summary>A time with enough digits to tell one cycle from the next.</summary>
    public string Moment(double time) =>
        _unit.Format(time, Math.Clamp((int)Math.Log10(Math.Abs(time) / Period + 1) + 3, 3, 15));

    private static InvalidReason Graver(InvalidReason one, InvalidReason other) =>
        one == InvalidReason.Edge || (other != InvalidReason.Edge && other < one) ? other : one;

    private string? Irregularity()
    {
        const int Group = 9;
        List<double> changes = new(Cycles.Count), periods = [];
        var lengths = new double[Group];
        for (int k = 0; k < Cycles.Count; k++)
        {
            if (k > 0 && Cycles[k].Start == Cycles[k - 1].End)
                changes.Add(Math.Log(Cycles[k].Length / Cycles[k - 1].Length));
            lengths[k % Group] = Cycles[k].Length;
            if (k % Group == Group - 1)
                periods.Add(Statistics.Median(lengths));
        }

        double spread = Statistics.Rms(CollectionsMarshal.AsSpan(changes)) / Math.Sqrt(2);
        if (spread > IrregularSpread)
            return $"The cycles of {_name} vary in length by {Percent(spread)} from one to the next.";
        periods.Sort();
        return periods.Count > 0 && periods[^1] > WideDrift * periods[0]
            ? $"The period of {_name} ranges from {_unit.Format(periods[0], 3)} to {_unit.Format(periods[^1], 3)}. Check the "
                + "events against the signal, and analyse the steady parts separately."
            : null;
    }
}
