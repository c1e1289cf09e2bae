using System.Globalization;
using System.Text;
using CsCheck;

namespace PhaseFit.Ingest.Tests;

/// <summary>A table of random numbers, and a random way to write it.</summary>
internal sealed record RandomTable(RandomTable.Dialect Form, double RateHz, double[][] Rows)
{
    private static readonly Gen<Dialect> Dialects = Gen.Select(
        Gen.OneOf(",", ", ", ";", "\t", " ", "   ", "|"),
        Gen.Bool,
        Gen.Bool,
        Gen.OneOf("\n", "\r\n", "\r"),
        Gen.OneOf("utf-8", "utf-16", "utf-16BE"),
        Gen.OneOf("", "Run 12 of the day\n\n", "# gain: 2.5\n# date: 2024-03-01\n"),
        Gen.Enum<Heading>(),
        Gen.OneOf("F2", "F6", "E4", "R"),
        (separator, comma, quoted, end, encoding, title, heading, format) =>
            new Dialect(separator, comma, quoted || (comma && separator[0] == ','), end, encoding, title, heading, format));

    private static readonly Gen<double> Sample = Gen.Frequency(
        (19, Gen.Int[-999_999, 999_999].Select(n => n / 1013.0)), (1, Gen.Const(double.NaN)));

    public enum Heading
    {
        None,
        UnitsInNames,
        UnitsRow,
    }

    public static Gen<RandomTable> Any { get; } = Gen.Select(
        Dialects, Gen.Double[1, 5000], Gen.Int[1, 5].SelectMany(channels => Sample.Array[channels].Array[5, 60]),
        (form, rate, rows) => new RandomTable(form, rate, rows));

    /// <summary>A channel's values after rounding to the printed digits.</summary>
    public double[] Printed(int channel) => Array.ConvertAll(
        Rows,
        row => double.Parse(row[channel].ToString(Form.Format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public byte[] ToBytes()
    {
        var encoding = Encoding.GetEncoding(Form.Encoding);
        return [.. encoding.Preamble, .. encoding.GetBytes(ToString())];
    }

    public override string ToString()
    {
        var channels = Enumerable.Range(1, Rows[0].Length);
        string header = Form.Heading switch
        {
            Heading.UnitsInNames => Line(["Time (s)", .. channels.Select(i => $"U{i} (µV)")]),
            Heading.UnitsRow => Line(["Time", .. channels.Select(i => $"U{i}")]) + Line(["s", .. channels.Select(_ => "µV")]),
            _ => "",
        };
        var rows = Rows.Select((row, i) => Line([Print(i / RateHz, "F9"), .. row.Select(value => Print(value, Form.Format))]));
        return (Form.Title + header + string.Concat(rows)).Replace("\n", Form.LineEnd);
    }

    private string Line(string[] cells) =>
        string.Join(Form.Separator, cells.Select(cell => Form.Quoted ? $"\"{cell}\"" : cell)) + "\n";

    private string Print(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture).Replace('.', Form.DecimalComma ? ',' : '.');

    public sealed record Dialect(
        string Separator, bool DecimalComma, bool Quoted, string LineEnd, string Encoding,
        string Title, Heading Heading, string Format);
}
