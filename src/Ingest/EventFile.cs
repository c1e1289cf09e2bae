using PhaseFit.Ingest.Dialects;
using PhaseFit.Ingest.EventLists;
using PhaseFit.Ingest.Excel;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;
using PhaseFit.Ingest.Wfdb;

namespace PhaseFit.Ingest;

/// <summary>Reads the times of events on their recording's clock: a table, a vector, or a file's annotations.</summary>
public static class EventFile
{
    /// <summary>
    /// The events are named after the header or, where that says no more than "time", after the file. Intervals are summed,
    /// and sample numbers are divided by <see cref="ReadOptions.RateHz"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// The file cannot be read, holds a time that is not later than the one before, or holds several kinds of event and
    /// <see cref="ReadOptions.EventName"/> picks none.
    /// </exception>
    public static EventTimes Read(string path, ReadOptions? options = null) => Read(path, options ?? new(), []);

    /// <summary>
    /// Events that belong to a recording with these segments. The options' unit of time, rate and sheet are the recording's.
    /// </summary>
    /// <exception cref="InputException">Also where the events lie outside the recording.</exception>
    internal static EventTimes ReadBeside(string path, ReadOptions options, IReadOnlyList<TimeBase> segments) =>
        Read(path, options with { TimeUnit = null, Sheet = null }, segments);

    /// <summary>The names of a file's kinds of event that are each a train, such as the units of a spike sorter.</summary>
    internal static string[] TrainsIn(string path, ReadOptions options) =>
        WithTable(path, options, new(path), table => table.Trains()) ?? InputFile.Use(path, file =>
            Mark.Gather(CommentsIn(file, options, new(path))).Select(kind => kind.Name).ToArray());

    /// <summary>Null unless the file is a table of events. Why it is none is for <see cref="Find"/> to say.</summary>
    internal static T? WithTable<T>(string path, ReadOptions options, ReadLog log, Func<EventTable, T?> read)
        where T : class => InputFile.Use(path, packed =>
    {
        EventTable table;
        try
        {
            table = new(new(Formats.OpenText(packed, options, log), options, expectsOneColumn: true));
        }
        catch (InputException)
        {
            return null;
        }

        return read(table);
    });

    /// <summary>A list of events has no slack, so a doubt about its table stops the read.</summary>
    internal static void RefuseDoubts(ReadLog log, bool onlyIfCutOff = false)
    {
        if (log.Warnings.FirstOrDefault(warning => warning.Code != WarningKind.EncodingAssumed.Code) is { } doubt
            && (doubt.Code == WarningKind.CutOff.Code || !onlyIfCutOff))
        {
            throw log.Error(doubt.Message);
        }
    }

    internal static string NameOf(string path) =>
        Path.GetFileNameWithoutExtension(path) is var stem && !string.IsNullOrWhiteSpace(stem) ? stem : "events";

    private static EventTimes Read(string path, ReadOptions options, IReadOnlyList<TimeBase> segments) =>
        InputFile.Use(path, packed =>
        {
            var log = new ReadLog(path);
            var (file, format) = Formats.Unwrap(packed, log);
            var clock = new EventClock(options, segments, log.Aside());
            var list = Find(file, format, options, log, clock.Log);
            RefuseDoubts(log, onlyIfCutOff: options.EventName is not null || list.AreMarks);
            var events = clock.Place(list, list.Name ?? NameOf(file.Path));
            return TimeWindow.Cut(events, options, mustOverlap: segments.Count == 0, log);
        });

    private static EventList Find(InputFile file, FileFormat format, ReadOptions options, ReadLog log, ReadLog assumptions)
    {
        if (Formats.OpenVariables(file, format, log) is { } variables)
            return VectorEvents.Read(variables, options, log);
        if (format is not (FileFormat.Text or FileFormat.Workbook))
            return FromMarks(Formats.Open(file, options, log).ReadMarks(), options, log);
        if (format == FileFormat.Workbook && options is { Sheet: null, EventName: { } name }
            && Workbook.OpenNamedSheet(file, name, log) is { } sheet)
        {
            return new EventTable(new(sheet, options, expectsOneColumn: true)).Read(null, assumptions) with { Name = name };
        }

        var text = Formats.OpenText(file, options, log);
        bool mayBeRecording = options.EventName is not null || Spike2Text.Matches(HeadRow.ReadLines(text), log);
        if (mayBeRecording && CommentsIn(file, options, log.Aside()) is [_, ..] comments)
            return FromMarks(comments, options, log);
        return new EventTable(new(text, options, expectsOneColumn: true)).Read(options.EventName, assumptions);
    }

    private static EventList FromMarks(IEnumerable<Mark> marks, ReadOptions options, ReadLog log)
    {
        var kinds = Mark.Gather(marks);
        if (kinds.Length == 0)
            throw log.Error("It holds no annotations or triggers. Give a file with the times of the events.");
        bool hasBeats = Array.Exists(kinds, kind => kind.Name == WfdbAnnotations.Beats);
        return EventKinds.OfMarks(kinds, options.EventName ?? (hasBeats ? WfdbAnnotations.Beats : null), log);
    }

    /// <summary>Empty unless the text is a recording that marks events of its own.</summary>
    private static List<Mark> CommentsIn(InputFile file, ReadOptions options, ReadLog log)
    {
        try
        {
            return [.. Formats.Open(file, options, log).ReadMarks()];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
