using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>CSV from Yokogawa's scopes: rows of settings with a cell for each trace, above a table without a header.</summary>
internal static class YokogawaText
{
    private const int LinesSearched = 12;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (!lines.Take(LinesSearched).Any(line => SettingNames.Key(line).StartsWith("tracename", StringComparison.Ordinal)))
            return null;
        var above = LooseLine.All(file).TakeWhile(line => IsSetting(line.Text, file.Log)).ToList();
        List<Setting> settings =
        [
            .. from line in above
               let cells = LooseLine.Cells(line.Text, file.Log)
               where cells.Length > 1
               select new Setting(cells[0], cells[1..], line.Number, 0),
        ];
        if (Row("tracename") is not [_, ..] names)
            return null;
        file.Log.Note("The file is a CSV file of Yokogawa, whose settings give the rate, the names and the units.");
        List<ChannelLabel> labels = [.. names.Select((name, i) => Labels.Parse(name, Row("vunit").ElementAtOrDefault(i) ?? ""))];
        // SampleRate is that of the acquisition. The format defines a row's time by HResolution and HOffset.
        bool hasStep = Row("hresolution").Length > 0;
        var kept = settings.Where(setting => !(hasStep && setting.Key == "samplerate"));
        return TextLayouts.OpenTable(file.From(above[^1].Number + 1).Described(labels, kept), options);

        string[] Row(string key) => settings.Find(setting => setting.Key == key)?.Values ?? [];
    }

    private static bool IsSetting(string line, ReadLog log) =>
        LooseLine.Cells(line, log) is not [var name, ..] || Cell.Classify(name) == CellKind.Text;
}
