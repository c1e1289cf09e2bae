using PhaseFit.Ingest.EventLists;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest;

/// <summary>Reads a stimulus that is a list of pulses: any file of events, or a table with the columns time and size.</summary>
public static class PulseFile
{
    private static readonly string[] SizeNames = ["size", "area", "amplitude"];

    /// <summary>The options' window does not apply, since a pulse just before it still acts within it.</summary>
    /// <exception cref="InputException">The file cannot be read, or its times do not rise.</exception>
    public static PulseTimes Read(string path, ReadOptions? options = null)
    {
        var reading = (options ?? new()) with { From = null, To = null, EventName = null };
        if (InputFile.Use(path, file => OfTable(file, reading, bySweep: false, new(path))) is { } sized)
            return sized[""];
        var times = EventFile.Read(path, reading);
        return times.Times.IsEmpty ? throw NoPulse(new(path)) : new(times);
    }

    /// <summary>The pulses of each sweep, by its name; null unless a column numbers sweeps.</summary>
    internal static OrderedDictionary<string, PulseTimes>? ReadSweeps(string path, ReadOptions options) =>
        InputFile.Use(path, file => OfTable(file, options, bySweep: true, new(path)));

    // Null unless it is a table with a column of sweeps, if those are wanted, or else with one of sizes.
    private static OrderedDictionary<string, PulseTimes>? OfTable(
        InputFile packed, ReadOptions options, bool bySweep, ReadLog log)
    {
        var (file, format) = Formats.Unwrap(packed, log);
        if (format is not (FileFormat.Text or FileFormat.Workbook))
            return null;
        var table = new Table(Formats.OpenText(file, options, log), options, expectsOneColumn: true);
        var size = Array.Find(table.Columns, column => SizeNames.Contains(column.Label.Name.ToLowerInvariant()));
        var sweep = bySweep ? EventColumns.SweepsOf(table) : null;
        if ((bySweep ? sweep : size) is not { } telling)
            return null;
        var time = Array.Find(table.Columns, column => TimeNames.Suggests(column.Label.Name))
            ?? Array.Find(table.Columns, column => EventNames.AreOnsets(column.Label))
            ?? throw log.Error($"It has {telling.Title}, but no times. Name the pulses' column 'time'.");
        var unit = TimeNames.UnitOf(time.Label) ?? (time.Label.Unit == "" ? options.TimeUnit ?? TimeUnit.Second
            : throw log.Error($"{ReadLog.Quote(time.Label.Unit)} is no unit of time. Write s, ms, min, h or d."));

        OrderedDictionary<string, List<(double Time, double Size)>> sweeps = [];
        var silent = new SilentSweeps(log);
        using var rows = table.ReadData();
        while (rows.Next())
        {
            if (Array.TrueForAll(rows.Row.Texts(), cell => cell == ""))
                continue;
            string key = sweep is null ? "" : SweepNames.Of(rows.Row, sweep, log);

            // A pulse that has a size has lost its time.
            if (bySweep && (size is null || Cell.IsMissing(rows.Row[size.Index])) && silent.IsOne(key, rows.Row, time))
                continue;
            double seconds = Number(time) * unit.Seconds;
            sweeps.TryAdd(key, []);
            if (sweeps[key] is [.., var last] && seconds <= last.Time)
                throw log.Error($"{rows.Row.Cite(time.Index)} is not later than the pulse before. Sort the list by time.");
            sweeps[key].Add((seconds, size is null ? 1 : Number(size)));
        }

        EventFile.RefuseDoubts(log);
        string sizeUnit = size is null ? PulseTimes.Pulse : size.Label.Unit == "" ? "unit" : size.Label.Unit;
        return sweeps.Count == 0 ? throw NoPulse(log) : new(sweeps.Select(each => KeyValuePair.Create(each.Key, new PulseTimes(
            new(EventFile.NameOf(file.Path), [.. each.Value.Select(pulse => pulse.Time)], unit),
            [.. each.Value.Select(pulse => pulse.Size)], sizeUnit))));

        double Number(Column column) => table.Numbers.TryRead(rows.Row, column.Index, out var read) && double.IsFinite(read.Value)
            ? read.Value
            : throw log.Error($"{rows.Row.Cite(column.Index)} is not a number. Give each pulse a time and a size.");
    }

    private static InputException NoPulse(ReadLog log) => log.Error("It lists no pulse. Write one time a line.");
}
