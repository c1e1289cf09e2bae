using PhaseFit.Ingest;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>One stretch of recording: a whole file, one of its segments, or an entry of a list of trials.</summary>
/// <param name="Number">From 1, counting through all files' segments.</param>
/// <param name="Label">What messages call it; null where it is the only one.</param>
/// <param name="Signals">The channels that were asked for, in that order.</param>
/// <param name="Events">The events within it, one set for each file of events.</param>
/// <param name="Warnings">The reader's.</param>
internal sealed record TrialInput(
    int Number, string? Label, IReadOnlyList<Signal> Signals, IReadOnlyList<EventTimes> Events, IReadOnlyList<Warning> Warnings)
{
    /// <summary>A file's segments. The log hears of the progress and the reader's warnings.</summary>
    public static IEnumerable<TrialInput> OfFile(
        ChannelSource source, IReadOnlyList<string> channels, IReadOnlyList<string> events, JobLog log) =>
        OfSegments([.. source.Read(channels, log).Select(segment => segment.Channels)], events, source.Options);

    /// <summary>Segments that have been read already.</summary>
    public static IEnumerable<TrialInput> OfSegments(
        IReadOnlyList<IReadOnlyList<Signal>> segments, IReadOnlyList<string> events, ReadOptions reading)
    {
        TimeBase[] clocks = [.. segments.Select(signals => signals[0].Time.Whole)];
        EventTimes[] sets = [.. events.Select(path => EventFile.ReadBeside(path, reading, clocks))];
        if (segments is [var only])
            return [new(1, null, only, sets, [])];

        if (sets.Length > 0 && segments.Zip(segments.Skip(1)).Any(pair => pair.Second[0].Time.Start <= pair.First[0].Time.End))
        {
            throw new InputException("The segments' clocks overlap, so the events cannot be shared out among them. "
                + "Pick the segment that they belong to with --segment N.");
        }

        return segments.Select((signals, i) => new TrialInput(
            i + 1, Invariant($"Segment {i + 1}"), signals, [.. sets.Select(set => Within(set, signals[0].Time))], []));
    }

    /// <summary>The segments of each listed file in turn, read only when they are reached.</summary>
    public static IEnumerable<TrialInput> OfList(
        IReadOnlyList<TrialFiles> list, IReadOnlyList<string> channels, ReadOptions reading, JobLog log)
    {
        int number = 0;
        foreach (var (i, files) in list.Index())
        {
            log.Step("Reading the trials", (double)i / list.Count);
            string name = Path.GetFileName(files.Events ?? files.Recording);
            TrialInput[] segments;
            IReadOnlyList<Warning> warnings;
            try
            {
                var read = new ChannelSource(files.Recording, reading).Read(channels, log: null);
                string[] events = files.Events is null ? [] : [files.Events];
                segments = [.. OfSegments([.. read.Select(segment => segment.Channels)], events, reading)];
                warnings = read[0].Warnings;
            }
            catch (InputException error)
            {
                throw new InputException(Invariant($"Trial {number + 1} ({name}): {error.Message}"), error);
            }

            foreach (var segment in segments)
            {
                string part = segment.Label is null ? "" : Invariant($", segment {segment.Number}");
                yield return segment with
                {
                    Number = ++number,
                    Label = Invariant($"Trial {number} ({name}{part})"),
                    Warnings = segment.Number == 1 ? warnings : [],
                };
            }
        }
    }

    private static EventTimes Within(EventTimes events, TimeBase time) =>
        new(events.Name, [.. events.Times.ToArray().Where(at => at >= time.Start && at <= time.End)], time.Unit)
        {
            Warnings = events.Warnings,
        };
}
