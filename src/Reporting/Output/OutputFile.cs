using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Output;

/// <summary>A file of a result: its name, and how to write it.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    public static OutputFile Text(string name, Action<TextWriter> write) => new(name, stream =>
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
        write(writer);
    });

    public static OutputFile Table(string name, string header, Action<CsvRows> writeRows) => Text(name, writer =>
    {
        writer.Write(header + "\n");
        writeRows(new CsvRows(writer));
    });

    /// <summary>A table with one row for each item.</summary>
    public static OutputFile Table<T>(string name, string header, IEnumerable<T> items, Func<CsvRows, T, CsvRows> writeCells) =>
        Table(name, header, rows =>
        {
            foreach (var item in items)
                writeCells(rows, item).End();
        });
}
