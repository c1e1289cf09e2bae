using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using PhaseFit.Ingest.Archives;
using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Excel;

/// <summary>Excel workbooks. Each sheet is written out as text, row for line, so all the rules for tables apply to it.</summary>
internal static class Workbook
{
    private const int MostRows = 1 << 20;

    /// <summary>A sheet with fewer rows than this, and under a tenth of the largest, holds notes or settings.</summary>
    private const int RowsOfNotes = 100;

    public static IRecordingSource Open(InputFile file, ReadOptions options, ReadLog log)
    {
        var sheets = Filled(ReadSheets(file, log), options.Sheet, log);
        var largest = sheets.MaxBy(sheet => sheet.Rows)!;
        List<CombinedSource.Part> parts = [];
        foreach (var sheet in sheets)
        {
            if (sheet.Rows < RowsOfNotes && 10 * sheet.Rows < largest.Rows)
            {
                log.Note($"Passed over the sheet {ReadLog.Quote(sheet.Name)}, "
                    + $"which has only {Counted(sheet.Rows, "row")} with numbers.");
                continue;
            }

            try
            {
                var own = log.Within($"sheet {ReadLog.Quote(sheet.Name)}");
                parts.Add(new(sheet.Name, TextLayouts.Open(new(sheet.Text, own), options)));
            }
            catch (InputException cause) when (sheet != largest)
            {
                log.Warn(WarningKind.SkippedSheet, $"A sheet is not read. {cause.Message}");
            }
        }

        return new CombinedSource("Excel workbook", parts, log);
    }

    /// <summary>The sheet that is wanted, or else the largest.</summary>
    public static TextFile OpenSheet(InputFile file, string? wanted, ReadLog log) =>
        new(Filled(ReadSheets(file, log), wanted, log).MaxBy(sheet => sheet.Rows)!.Text, log);

    /// <summary>Null unless a sheet has just this name.</summary>
    public static TextFile? OpenNamedSheet(InputFile file, string name, ReadLog log) =>
        ReadSheets(file, log).Exists(sheet => sheet.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ? OpenSheet(file, name, log)
            : null;

    private static List<Sheet> Filled(List<Sheet> sheets, string? wanted, ReadLog log)
    {
        if (wanted is null)
        {
            return sheets.FindAll(sheet => sheet.Text.Length > 0) is [_, ..] filled
                ? filled
                : throw log.Error("The workbook's sheets are empty. Check that the export finished.");
        }

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        string remedy = $"Give --sheet the name or the number of another: {ChannelNames.List(names)}.";
        try
        {
            if (sheets[ChannelNames.Find(names, wanted)] is { Text.Length: > 0 } chosen)
                return [chosen];
        }
        catch (InputException mistake)
        {
            throw log.Error($"There is no sheet {ReadLog.Quote(wanted)}. {remedy}", mistake);
        }

        throw log.Error($"The sheet {ReadLog.Quote(wanted)} is empty. {remedy}");
    }

    // Never inlined, so that other formats do not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<Sheet> ReadSheets(InputFile file, ReadLog log)
    {
        if (file.Start.StartsWith("PK"u8))
            new ZipFile(file, log).CheckSize();
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Sheet> sheets = [];
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new BufferedStream(file.Open()));
            for (int i = 0; i < reader.ResultsCount; i++, reader.NextResult())
            {
                int rows = 0;
                string name = ReadLog.Printable(reader.Name ?? "");
                var text = file.Workspace.Write(name, spool => rows = WriteSheet(reader, spool, file.Workspace, log));
                sheets.Add(new(name, text, rows));
            }
        }
        catch (Exception cause) when (cause is not InputException)
        {
            // The library throws exceptions of every type for a damaged file.
            throw log.Error($"This is not a workbook that can be read: {ReadLog.Printable(cause.Message)} "
                + "Save it again as .xlsx without a password, or as CSV.", cause);
        }

        return sheets;
    }

    /// <summary>Returns how many rows hold a digit.</summary>
    private static int WriteSheet(IExcelDataReader reader, Stream spool, Workspace workspace, ReadLog log)
    {
        if (reader.FieldCount > 1 << 14 || reader.RowCount > MostRows)
            throw log.Damaged("workbook", "a sheet is larger than Excel allows");
        using var writer = new StreamWriter(spool, bufferSize: 1 << 16, leaveOpen: true);
        string[] cells = new string[reader.FieldCount];
        var (rows, width, emptyLines) = (0, 0, 0);
        while (reader.Read())
        {
            for (int i = 0; i < cells.Length; i++)
                cells[i] = TextOf(reader.GetValue(i));

            // Cells that are only formatted widen a sheet, and rows that are only formatted lengthen it.
            int filled = Array.FindLastIndex(cells, cell => cell != "") + 1;
            if (filled == 0)
            {
                emptyLines++;
                continue;
            }

            for (width = Math.Max(width, filled); emptyLines > 0; emptyLines--)
                writer.WriteLine(new string('\t', width - 1));
            string line = string.Join('\t', cells, 0, width);
            writer.WriteLine(line);
            rows += line.AsSpan().ContainsAnyInRange('0', '9') ? 1 : 0;
            workspace.CheckUnpacked(spool.Position, log);
        }

        return rows;
    }

    private static string TextOf(object? value) => value switch
    {
        null => "",
        DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan span => Invariant($"{(long)span.TotalHours:00}:{span.Minutes:00}:{span.Seconds:00}.{span.Milliseconds:000}"),
        string text => ReadLog.Printable(text).Trim() is var plain && plain.StartsWith('"')
            ? $"\"{plain.Replace("\"", "\"\"")}\""
            : plain,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private sealed record Sheet(string Name, InputFile Text, int Rows);
}
