using System.Text.Json;
using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>Text from OpenSignals (BITalino and biosignalsplux), whose second line describes each device in JSON.</summary>
internal static class OpenSignalsText
{
    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (!lines.Take(4).Any(line => line.Contains("# OpenSignals", StringComparison.Ordinal)))
            return null;
        var above = LooseLine.All(file).SkipWhile(line => !line.Text.Contains("# OpenSignals", StringComparison.Ordinal))
            .TakeWhile(line => LooseLine.Whole(line.Text) is "" or ['#', ..]).ToList();
        var (number, text) = above.Find(line => line.Text.Contains('{'));
        try
        {
            // A spreadsheet puts the whole line in quotes, and doubles those within it.
            text = text is ['"', ..] ? text.Replace("\"\"", "\"") : text ?? "{}";
            using var json = JsonDocument.Parse(text[text.IndexOf('{')..(text.LastIndexOf('}') + 1)]);
            var devices = json.RootElement.EnumerateObject().Select(device => device.Value)
                .OrderBy(device => device.TryGetProperty("position", out var position) ? position.GetInt32() : 0).ToList();
            List<ChannelLabel> labels = [.. devices.SelectMany(device => device.GetProperty("column").EnumerateArray())
                .Select(name => new ChannelLabel(ReadLog.Printable(name.ToString()), ""))];
            var rates = devices.ConvertAll(device =>
                new Setting("sampling rate", [device.GetProperty("sampling rate").ToString()], number, 0));
            if (devices.Count == 0)
                return null;
            file.Log.Note("The file is a text file of OpenSignals, whose header gives the rate and the names.");
            return TextLayouts.OpenTable(file.From(above[^1].Number + 1).Described(labels, rates), options);
        }
        catch (Exception cause) when (cause is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or ArgumentOutOfRangeException)
        {
            throw file.Log.Damaged("OpenSignals header", Invariant($"line {number} does not give the columns and the rate"));
        }
    }
}
