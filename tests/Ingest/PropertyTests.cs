using System.Globalization;
using System.Text;
using CsCheck;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Tests;

public class PropertyTests
{
    private const int Cases = 500;

    [Fact]
    public void A_table_is_read_back_in_any_dialect() => ForAll(RandomTable.Any, table =>
    {
        var recording = Files.Read(table.ToBytes());
        Assert.Equal(table.Rows[0].Length, recording.Channels.Count);
        Assert.True(recording.Time().IsUniform);
        Assert.Equal(1, recording.Time().RateHz / table.RateHz, tolerance: 1e-5);
        Assert.All(recording.Channels, (signal, i) =>
        {
            Assert.Equal(table.Printed(i), signal.Values.ToArray());
            bool named = table.Form.Heading != RandomTable.Heading.None;
            Assert.Equal(named ? ($"U{i + 1}", "µV") : ($"Channel {i + 1}", ""), (signal.Name, signal.Unit));
        });
    });

    [Fact]
    public void A_damaged_table_gives_data_or_an_input_error()
    {
        var damage = Gen.Select(Gen.Int[0, 1 << 20], Gen.Int[0, 12], Gen.Char["0123456789.,;:-e \t\n\"#(/x\0é"].Array[0, 4]);
        ForAll(Gen.Select(RandomTable.Any, damage.Array[1, 6], Gen.Int[0, 4000]), sample =>
        {
            var (table, edits, cut) = sample;
            string text = table.ToString();
            foreach (var (place, removed, inserted) in edits)
            {
                int at = place % (text.Length + 1);
                text = text[..at] + new string(inserted) + text[Math.Min(text.Length, at + removed)..];
            }

            byte[] bytes = Encoding.UTF8.GetBytes(text[..Math.Min(cut, text.Length)]);
            Assert.All(Files.With(bytes, path => new[]
            {
                Record.Exception(() => RecordingFile.Read(path)),
                Record.Exception(() => RecordingFile.Read(path, new() { RateHz = 10 })),
                Record.Exception(() => RecordingFile.Inspect(path)),
                Record.Exception(() => EventFile.Read(path)),
            }), fault => Assert.True(fault is null or InputException, fault?.ToString()));
        });
    }

    [Fact]
    public void A_row_that_is_spoilt_is_never_lost_in_silence() =>
        ForAll(Gen.Select(RandomTable.Any, Gen.Int[1, 60], Gen.Int[0, 200], Gen.OneOf("x", "-", "\"", " ", ";", ":")), sample =>
        {
            var (table, fromEnd, place, junk) = sample;
            string[] lines = table.ToString().Split(table.Form.LineEnd);
            int row = lines.Length - 1 - Math.Min(fromEnd, table.Rows.Length);
            lines[row] = lines[row].Insert(place % (lines[row].Length + 1), junk);
            Recording recording = null;
            var fault = Record.Exception(() => recording = Files.Read(string.Join('\n', lines)));
            Assert.True(fault is InputException || recording.Time().Count == table.Rows.Length
                || recording.Warnings.Any(warning => warning.Code != "missing-samples"));
        });

    [Fact]
    public void Numbers_are_parsed_to_the_last_bit() =>
        ForAll(Gen.Select(Gen.Double[-1, 1], Gen.Int[-30, 30], Gen.OneOf("R", "E18", "E6", "G15")).Array[50], numbers =>
        {
            foreach (var (mantissa, power, format) in numbers)
            {
                string text = (mantissa * Math.Pow(10, power)).ToString(format, CultureInfo.InvariantCulture);
                Assert.True(Numeral.TryParse(Encoding.UTF8.GetBytes(text), (byte)'.', out var numeral));
                Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), numeral.Value);
            }
        });

    // CsCheck's seed fixes only its first case, so each case gets a seed of its own.
    private static void ForAll<T>(Gen<T> cases, Action<T> check)
    {
        for (uint i = 1; i <= Cases; i++)
            cases.Sample(check, seed: new PCG(1, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
