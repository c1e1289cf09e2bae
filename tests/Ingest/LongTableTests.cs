using System.Globalization;
using System.Text;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Tests;

/// <summary>A long table in UTF-8 is parsed in parallel runs. In UTF-16 it is read row by row, as the reference.</summary>
public class LongTableTests
{
    private const int Rows = 68_000;

    private static readonly string Plain =
        "time,a,b\n" + Files.Rows(Rows / 2, i => $"{i / 1000.0:F3},{Math.Sin(i):F14},{Math.Cos(i):E17}");

    public static TheoryData<string, string, string, bool> Dialects => new()
    {
        { ",", "G9", "\n", false },
        { ", ", "F4", "\r\n", false },
        { ";", "0.000000e+00", "\r\n", true },
        { "\t", "R", "\n", false },
        { "   ", "E5", " \n", false },
        { " ", "0.000000000000000e+00", "\r\n", false },
        { "|", "+0.0##############;-0.0##############", "|\n", false },
    };

    [Theory]
    [MemberData(nameof(Dialects))]
    public void Numbers_are_those_that_were_printed(string separator, string format, string lineEnd, bool decimalComma)
    {
        var random = new Random(1);
        string[][] cells = [.. Enumerable.Range(0, Rows).Select(i => new[]
        {
            Print(i / 3000.0, "F9"),
            Print((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 8)), format),
            Print(random.Next(-3, 4), format),
        })];
        string text = string.Join(separator, "time", "a", "b") + lineEnd
            + string.Concat(cells.Select(row => string.Join(separator, row) + lineEnd));
        text = decimalComma ? text.Replace('.', ',') : text;

        var recording = Files.Read(text);

        Assert.True(text.Length > 2 * TextPieces.PieceBytes);
        Assert.Equal(3000, recording.Time().RateHz, tolerance: 1e-4);
        Assert.True(recording.Time().IsUniform);
        for (int i = 0; i < 2; i++)
        {
            double[] printed = Array.ConvertAll(cells, row => double.Parse(row[i + 1], CultureInfo.InvariantCulture));
            Assert.Equal(printed.AsSpan(), recording.Channels[i].Values);
        }

        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void Plain_rows_are_taken_as_a_run(string separator, string format, string lineEnd, bool decimalComma)
    {
        string lines = string.Concat(Enumerable.Range(0, 100)
            .Select(i => $"{i}{separator}note{separator}{Print(Math.Sin(i), format)}{lineEnd}"));
        lines = decimalComma ? lines.Replace('.', ',') : lines;
        var parser = new RunParser((Separator)separator[0], (byte)(decimalComma ? ',' : '.'), 3, Time: 0, Wanted: [2], Empty: []);

        using var run = parser.Parse([.. new byte[CellColumn.Lead], .. Encoding.UTF8.GetBytes(lines)]);

        Assert.Equal(Enumerable.Range(0, 100).Select(i => (double)i), run.Times.ToArray());
        Assert.All(run.Channel(0).ToArray(), (value, i) => Assert.Equal(Math.Sin(i), value, tolerance: 1e-3));
    }

    [Theory]
    [InlineData("{0},NaN,1")]
    [InlineData("{0},,1")]
    [InlineData("{0},9.9E37,1")]
    [InlineData("{0},1")]
    [InlineData("{0},1,2,3")]
    [InlineData("{0},1,2,# drug added")]
    [InlineData("{0},1.2.3,1")]
    [InlineData("{0},-,1")]
    [InlineData("{0},-.,1")]
    [InlineData("{0},1e+,1")]
    [InlineData("{0},-e+05,1")]
    [InlineData("{0},1 2,1")]
    [InlineData("{0},\"1\",2")]
    [InlineData("{0},\"1,2")]
    [InlineData("{0},−1,2")]
    [InlineData("{0},1,2\r{0}1,1,2")]
    [InlineData("0.5,1,2")]
    [InlineData("")]
    [InlineData("# a comment")]
    [InlineData("battery low")]
    [InlineData("time,a,b")]
    public void An_odd_line_means_the_same_wherever_it_falls(string odd)
    {
        // The last line of one piece, and the first of the next.
        int last = Plain.LastIndexOf('\n', 2 * TextPieces.PieceBytes - 1) + 1;
        foreach (int start in new[] { last, Plain.IndexOf('\n', last) + 1 })
        {
            string line = odd.Replace("{0}", Plain[start..Plain.IndexOf(',', start)]);
            AssertSameBothWays(Plain[..start] + line + Plain[Plain.IndexOf('\n', start)..]);
        }
    }

    [Theory]
    [InlineData(0.0, 0, true)]
    [InlineData(0.004, 0, true)]
    [InlineData(0.2, 0, false)]
    [InlineData(0.0, 1, false)]
    public void Times_are_even_or_listed_as_row_by_row(double jitter, int lostRows, bool isEven)
    {
        var random = new Random(2);
        string text = "time,a\n" + Files.Rows(Rows + 30_000, i =>
            $"{(i + (i > 60_000 ? 5 * lostRows : 0) + jitter * random.NextDouble()) / 7000:F8},{i % 91}");

        Assert.Equal(isEven, Files.Read(text).Time().IsUniform);
        AssertSameBothWays(text);
    }

    [Fact]
    public void A_lone_column_keeps_the_places_of_its_empty_lines()
    {
        string text = "a\n" + Files.Rows(300_000, i => $"{(i is >= 149_000 and < 151_000 ? "" : Print(Math.Sin(i), "F4"))}");

        double[] values = Files.Read(text, new() { RateHz = 10 }).Values();

        Assert.Equal((300_000, 2000), (values.Length, values.Count(double.IsNaN)));
        Assert.Equal(Math.Sin(299_999), values[^1], tolerance: 1e-4);
    }

    private static string Print(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static void AssertSameBothWays(string text)
    {
        var (said, numbers) = Outcome(Encoding.UTF8.GetBytes(text));
        var (expectedSaid, expectedNumbers) = Outcome([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]);
        Assert.Equal(expectedSaid, said);
        Assert.True(expectedNumbers.AsSpan().SequenceEqual(numbers));
    }

    private static (string Said, double[] Numbers) Outcome(byte[] bytes) => Files.With(bytes, path =>
    {
        try
        {
            var segments = RecordingFile.ReadSegments(path);
            var numbers = segments.SelectMany(segment => segment.Channels).SelectMany(signal =>
                signal.Values.ToArray().Concat(Enumerable.Range(0, signal.Time.Count).Select(i => signal.Time[i])));
            return ($"{segments.Count} {string.Join(' ', segments[0].Warnings)}".Replace(path, ""), numbers.ToArray());
        }
        catch (InputException error)
        {
            return (error.Message.Replace(path, ""), []);
        }
    });
}
