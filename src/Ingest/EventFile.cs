using System.Runtime.InteropServices;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;
using PhaseFit.Ingest.Wfdb;

namespace PhaseFit.Ingest;

/// <summary>Reads the times of events on their recording's clock: one a line, a vector, or a file's annotations.</summary>
public static class EventFile
{
    /// <summary>The events are named after the header or, where that says no more than "time", after the file.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, holds a time that is not later than the one before, or holds several kinds of event and
    /// <see cref="ReadOptions.EventName"/> picks none.
    /// </exception>
    public static EventTimes Read(string path, ReadOptions? options = null) => InputFile.Use(path, packed =>
    {
        options ??= new();
        var log = new ReadLog(path);
        var (file, format) = Formats.Unwrap(packed, log);
        string fileName = Path.GetFileNameWithoutExtension(file.Path) is var stem && !string.IsNullOrWhiteSpace(stem)
            ? stem
            : "events";
        var events = format is FileFormat.Text or FileFormat.Workbook && options.EventName is null
            ? FromTable(file, fileName, options, log)
            : Formats.OpenVariables(file, format, log) is { } variables ? VectorEvents.Read(variables, fileName, options, log)
            : FromMarks(Mark.Gather(Formats.Open(file, options, log).ReadMarks()), options, log);

        // Event times carry no warnings, so whatever leaves one in doubt stops the read.
        return log.Warnings.FirstOrDefault(warning => warning.Code is not ("encoding-assumed" or "time-unit")) is { } doubt
            && (doubt.Code == "cut-off" || options.EventName is null)
            ? throw log.Error(doubt.Message)
            : events;
    });

    private static EventTimes FromMarks(EventTimes[] kinds, ReadOptions options, ReadLog log)
    {
        if (kinds.Length == 0)
            throw log.Error("It holds no annotations or triggers. Give a file with the times of the events.");
        var beats = options.EventName is null ? Array.Find(kinds, kind => kind.Name == WfdbAnnotations.Beats) : null;
        return beats ?? kinds[VectorEvents.Choose([.. kinds.Select(kind => kind.Name)], options, log)];
    }

    private static EventTimes FromTable(InputFile file, string fileName, ReadOptions options, ReadLog log)
    {
        var table = new Table(Formats.OpenText(file, options, log), options, expectsOneColumn: true);
        var column = FindColumn(table);
        var unit = NumericTimes.FindUnit(column, options with { RateHz = null }, log);
        string name = TimeNames.IsUnderstood(column.Label.Name) ? fileName : column.Label.Name;
        return new(name, CollectionsMarshal.AsSpan(ReadTimes(table, column, unit)), unit);
    }

    private static Column FindColumn(Table table)
    {
        var numeric = Array.FindAll(table.Columns, column => column.Kind == CellKind.Number);
        if (numeric.Length == 1 && !Array.Exists(table.Columns, column => column.Kind == CellKind.Stamp))
            return numeric[0];
        var named = Array.FindAll(numeric, column => TimeNames.Suggests(column.Label.Name));
        if (named.Length == 0 && numeric is [{ Counts: true } counter, var other] && table.HasHeader
            && (counter.Label.Name == "" || TimeNames.IsCounter(counter.Label)))
        {
            return other;
        }

        if (named is [var time])
        {
            return time.RisesEvenly && table.Head.Count > 2 && Array.Exists(numeric, column => column != time && !column.Counts)
                ? throw table.Log.Error("It has evenly spaced times beside other numbers, like a recording. Give events alone.")
                : time;
        }

        throw table.Log.Error(Array.Exists(table.Columns, column => column.Kind == CellKind.Stamp)
            ? "Its times are clock stamps. Write each as the seconds since the first row of its recording."
            : Invariant($"It has {numeric.Length} columns of numbers. Write one time a line, or name one column 'time'."));
    }

    private static List<double> ReadTimes(Table table, Column column, TimeUnit unit)
    {
        List<double> times = [];
        using var rows = table.ReadData();
        var row = rows.Row;
        while (rows.Next())
        {
            if (Array.TrueForAll(row.Texts(), cell => cell == ""))
                continue;
            if (!table.Numbers.TryRead(row, column.Index, out var numeral) && Cell.Classify(row[column.Index]) == CellKind.Number)
                throw table.Log.Error(table.Numbers.Fault(row, column.Index));
            double time = Cell.Classify(row[column.Index]) == CellKind.Number ? numeral.Value * unit.Seconds : double.NaN;
            string? fault = !double.IsFinite(time) ? "is not a time. Write a bare number, or delete the line."
                : !row[table.Columns.Length].IsEmpty ? "is followed by more cells. Write one time a line."
                : times.Count > 0 && time <= times[^1] ? "is not later than the event before. Sort them, one file a trial."
                : null;
            if (fault is not null)
                throw table.Log.Error($"{row.Cite(column.Index)} {fault}");
            times.Add(time);
        }

        return times;
    }
}
