using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Turns a list's numbers into seconds, be they times, intervals or sample numbers.</summary>
/// <param name="options">The user's unit and rate.</param>
/// <param name="segments">Those of the events' recording; none where the events stand alone.</param>
/// <param name="log">Its warnings stay with the events.</param>
internal sealed class EventClock(ReadOptions options, IReadOnlyList<TimeBase> segments, ReadLog log)
{
    /// <summary>No heart takes so many seconds for a beat, or so few milliseconds.</summary>
    private const double HeartbeatDivide = 20;

    public ReadLog Log => log;

    private double Start => segments.Count == 0 ? 0 : segments.Min(segment => segment.Start - 1 / segment.RateHz);

    private double End => segments.Max(segment => segment.End + 1 / segment.RateHz);

    public EventTimes Place(EventList list, string name)
    {
        bool countsSamples = CountsSamples(list);
        var unit = countsSamples ? TimeUnit.Second : UnitOf(list);
        bool areIntervals = EventNames.AreIntervals(list.Heading);
        double[] numbers = areIntervals ? Summed(list.Values) : list.Values;
        double origin = areIntervals && segments.Count > 0 ? segments[0].Start : 0;
        double[] times = countsSamples
            ? OfSamples(numbers, list.RateHz)
            : Array.ConvertAll(numbers, number => origin + number * unit.Seconds);
        if (!times.All(double.IsFinite) || times.Zip(times.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw log.Error("Its numbers are too large, or lie too close together, to be times. Check the file.");
        if (segments.Count > 0)
            CheckAgainstRecording(times, name, areIntervals);
        return new(name, times, segments.Count > 0 ? segments[0].Unit : unit) { Warnings = log.Warnings };
    }

    private static double[] Summed(double[] intervals)
    {
        double sum = 0;
        return [0, .. intervals.Select(interval => sum += interval)];
    }

    private bool CountsSamples(EventList list)
    {
        if (EventNames.AreSamples(list.Heading) && list.Unit is null && options.TimeUnit is null)
            return true;
        bool mayCount = list.Unit is null && options.TimeUnit is null && Array.TrueForAll(list.Values, double.IsInteger);
        if (segments.Count > 0)
            return mayCount && !EventNames.AreIntervals(list.Heading) && OnlySamplesFit(list.Values);
        if (options.RateHz is not null && !mayCount)
            log.Warn(WarningKind.RateUnused, "The events are times and not sample numbers, so --rate is not used.");
        return mayCount && (options.RateHz ?? list.RateHz) is not null;
    }

    /// <summary>
    /// Whether whole numbers span most of the recording as samples, and neither as seconds nor as milliseconds.
    /// </summary>
    private bool OnlySamplesFit(double[] numbers)
    {
        bool fitsAsMilliseconds = Spans(numbers[0] / 1000, numbers[^1] / 1000) && Math.Abs(segments[0].RateHz - 1000) > 1;
        double[] ends = OfSamples([numbers[0], numbers[^1]], statedRate: null);
        if (2 * numbers.Count(IsInside) > numbers.Length || fitsAsMilliseconds || !Spans(ends[0], ends[1]))
            return false;
        log.Warn(WarningKind.EventsAssumed,
            "The events are whole numbers that fit the recording only as sample numbers, and so they are "
            + "read. To be sure, head their column 'sample', or give its unit, as in 'time (ms)'.");
        return true;

        bool Spans(double first, double last) => IsInside(first) && IsInside(last) && last - first > (End - Start) / 2;
    }

    /// <summary>Sample 0 is the recording's first.</summary>
    private double[] OfSamples(double[] numbers, double? statedRate)
    {
        if (statedRate is null && segments is [{ IsUniform: false } listed])
            return Array.ConvertAll(numbers, number => AtSample(listed, number));
        double rate = (segments.Count > 0 ? statedRate ?? segments[0].RateHz : options.RateHz ?? statedRate)
            ?? throw log.Error("Its events are sample numbers. Give their rate with --rate HZ, or give their recording too.");
        double origin = segments.Count > 0 ? segments[0].Start : 0;
        return Array.ConvertAll(numbers, number => origin + number / rate);

        static double AtSample(TimeBase time, double number)
        {
            int before = (int)Math.Clamp(number, 0, time.Count - 2);
            return double.Lerp(time[before], time[before + 1], number - before);
        }
    }

    private TimeUnit UnitOf(EventList list)
    {
        if ((list.Unit ?? options.TimeUnit) is { } stated)
            return stated;
        if (list.Heading.Unit != "")
        {
            throw log.Error($"The unit {ReadLog.Quote(list.Heading.Unit)} is not a known unit of time. "
                + "Head the events with one, as in 'time (ms)'.");
        }

        if (!EventNames.AreHeartbeats(list.Heading) || list.Values.Min() < HeartbeatDivide)
            return NumericTimes.UnixUnit(list.Values[0]) ?? TimeUnit.Second;
        log.Warn(WarningKind.EventsAssumed,
            "The intervals name no unit, and their size is that of heartbeats in ms, so they are read "
            + "in ms. To be sure, give the unit in the header, as in 'RR (ms)'.");
        return TimeUnits.Find("ms")!;
    }

    private bool IsInside(double time) => time >= Start && time <= End;

    private void CheckAgainstRecording(double[] times, string name, bool areIntervals)
    {
        if (areIntervals)
        {
            log.Warn(WarningKind.EventsAssumed,
                $"{ReadLog.Quote(name)} holds intervals, so its first event is put at the recording's "
                + "start. If it came later, every phase is wrong: give the events' times.");
        }

        int outside = times.Length - times.Count(IsInside);
        string ranges = $"they run from {Format(times[0])} to {Format(times[^1])}, and the recording from "
            + $"{Format(segments.Min(segment => segment.Start))} to {Format(segments.Max(segment => segment.End))}. "
            + "Check that they belong to it. If they are not seconds, head their column 'time (ms)' or 'sample'.";
        if (outside == times.Length)
            throw log.Error($"The events lie outside the recording: {ranges}");
        if (outside > 0 && options.Segment is null)
        {
            log.Warn(WarningKind.EventsOutside,
                Invariant($"{outside:N0} of the {times.Length:N0} events of {ReadLog.Quote(name)} ")
                + $"lie outside the recording: {ranges}");
        }

        string Format(double time) => segments[0].Unit.Format(time, 6);
    }
}
