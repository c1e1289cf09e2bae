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
        if (InputFile.Use(path, file => WithSizes(file, reading, new(path))) is { } sized)
            return sized;
        var times = EventFile.Read(path, reading);
        return times.Times.IsEmpty ? throw new ReadLog(path).Error("It lists no pulse. Write one time a line.") : new(times);
    }

    // Null unless it is a table with a column of sizes.
    private static PulseTimes? WithSizes(InputFile packed, ReadOptions options, ReadLog log)
    {
        var (file, format) = Formats.Unwrap(packed, log);
        if (format is not (FileFormat.Text or FileFormat.Workbook))
            return null;
        var table = new Table(Formats.OpenText(file, options, log), options, expectsOneColumn: true);
        if (Array.Find(table.Columns, column => SizeNames.Contains(column.Label.Name.ToLowerInvariant())) is not { } size)
            return null;
        var time = Array.Find(table.Columns, column => TimeNames.Suggests(column.Label.Name) || column.Label.Name == "onset")
            ?? throw log.Error($"It has sizes in {size.Title}, but no times. Name the pulses' column 'time'.");
        var unit = time.Label.Unit == "" ? options.TimeUnit ?? TimeUnit.Second : TimeUnits.Find(time.Label.Unit)
            ?? throw log.Error($"{ReadLog.Quote(time.Label.Unit)} is no unit of time. Write s, ms, min, h or d.");

        List<double> times = [], sizes = [];
        using var rows = table.ReadData();
        while (rows.Next())
        {
            if (Array.TrueForAll(rows.Row.Texts(), cell => cell == ""))
                continue;
            double seconds = Number(time) * unit.Seconds;
            if (times is [.., var last] && seconds <= last)
                throw log.Error($"{rows.Row.Cite(time.Index)} is not later than the pulse before. Sort the list by time.");
            times.Add(seconds);
            sizes.Add(Number(size));
        }

        string stem = Path.GetFileNameWithoutExtension(file.Path), name = string.IsNullOrWhiteSpace(stem) ? "pulses" : stem;
        return new(new(name, times.ToArray(), unit), sizes.ToArray(), size.Label.Unit == "" ? "unit" : size.Label.Unit);

        double Number(Column column) => table.Numbers.TryRead(rows.Row, column.Index, out var read) && double.IsFinite(read.Value)
            ? read.Value
            : throw log.Error($"{rows.Row.Cite(column.Index)} is not a number. Give each pulse a time and a size.");
    }
}
