using PhaseFit.Ingest.Dialects;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Opens text by its layout. Each dialect or layout brings its text into plain tables, which one reader reads.</summary>
internal static class TextLayouts
{
    public const string Format = "delimited text";

    /// <summary>Each is given the first lines that are not empty, and declines with null.</summary>
    private static readonly Func<TextFile, List<string>, ReadOptions, IRecordingSource?>[] Readers =
    [
        BiopacText.Open, IgorText.Open, OpenSignalsText.Open, Spike2Text.Open, YokogawaText.Open,
        SeriesInRows.Open, PlateReaderText.Open, ChannelBlocks.Open,
    ];

    public static IRecordingSource Open(TextFile file, ReadOptions options)
    {
        var lines = HeadRow.ReadLines(file);
        foreach (var read in Readers)
        {
            if (read(file, lines, options) is { } source)
                return source;
        }

        var table = new Table(file.IsDerived ? file : SerialLog.AsTable(file, lines), options);
        return SideBySide.Open(table, options) ?? Open(table, options);
    }

    /// <summary>For text that is known to be one table.</summary>
    public static IRecordingSource OpenTable(TextFile file, ReadOptions options) => Open(new Table(file, options), options);

    /// <summary>Tables of different names hold different channels, and those of one name are its segments.</summary>
    public static IRecordingSource OpenBlocks(
        IEnumerable<(string Name, TextFile Text)> tables, ReadOptions options, ReadLog log, List<Mark>? marks = null)
    {
        var all = tables.ToList();
        var parts = all.Index().GroupBy(
            table => table.Item.Name,
            table => OpenTable(table.Item.Text.LoggedIn(all.Count > 1 ? log.Within(table.Item.Name, table.Index) : log), options),
            (name, segments) => new CombinedSource.Part(name, TrialSource.Of([.. segments], log)));
        return new CombinedSource(Format, [.. parts], log) { Marks = marks };
    }

    private static IRecordingSource Open(Table table, ReadOptions options)
    {
        var roles = new ColumnRoles(table, options.RateHz is not null);
        var keys = new SeriesKeys(table, roles, options).Find();
        roles.ReportTexts(keys);
        return keys.Count > 0 ? new LongTable(table, roles, keys, options) : new TextRecording(table, roles, options);
    }
}
