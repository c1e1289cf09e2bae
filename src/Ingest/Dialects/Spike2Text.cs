using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>
/// Spike2's text export. Each channel has a block: "CHANNEL", its kind, a comment and its title. A waveform goes on with its
/// unit and with stretches of samples, each after "START" or "GAP" with its time and interval. Other kinds list times.
/// </summary>
internal static class Spike2Text
{
    private const int Kind = 0;
    private const int Title = 2;
    private const int Unit = 3;

    public static bool Matches(List<string> lines, ReadLog log) =>
        lines.FindIndex(line => StartsChannel(line, log)) is >= 0 and int first
        && LooseLine.Whole(lines.ElementAtOrDefault(first + 1) ?? "")
            is "Waveform" or "RealWave" or "Marker" or "TextMark" or "RealMark" or "WaveMark" or "Level" or ['E', 'v', 't', ..];

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (!Matches(lines, file.Log))
            return null;
        List<Stretch> stretches = [];
        List<Mark> marks = [];
        Scan(file, stretches, marks);
        stretches.RemoveAll(stretch => !stretch.HasSamples);
        file.Log.Note("The file is a text export of Spike2, with a block for each channel.");
        var tables = file.Parts(stretches.Select(stretch => (stretch.Line + 1, stretch.End))).Zip(stretches, (text, stretch) =>
            (Invariant($"block {stretch.Channel}"), text.Described([stretch.Label], stretch.Settings)));
        return TextLayouts.OpenBlocks(tables, options, file.Log, marks);
    }

    private static bool StartsChannel(string line, ReadLog log) =>
        line.TrimStart('"').StartsWith("CHANNEL", StringComparison.Ordinal) && LooseLine.Cells(line, log) is ["CHANNEL", _];

    private static void Scan(TextFile file, List<Stretch> stretches, List<Mark> marks)
    {
        List<string> header = [];
        int channel = 0;
        Stretch? open = null;
        foreach (var (number, line) in LooseLine.All(file))
        {
            if (StartsChannel(line, file.Log))
            {
                open?.End = number;
                open = null;
                header.Clear();
                channel++;
            }
            else if (open is not null && LooseLine.StartsWithNumber(line))
            {
                open.HasSamples = true;
            }
            else if (channel > 0 && header.Count <= Title)
            {
                header.Add(ReadLog.Printable(LooseLine.Whole(line)));
            }
            else if (channel > 0 && LooseLine.Cells(line, file.Log) is [_, ..] cells)
            {
                bool isWaveform = header[Kind] is "Waveform" or "RealWave";
                if (isWaveform && cells is ["START" or "GAP", var start, .. var rest])
                {
                    open?.End = number;
                    string interval = rest.FirstOrDefault() ?? open?.Settings[1].Values[0] ?? "";
                    stretches.Add(open = new(channel, new(header[Title], header.ElementAtOrDefault(Unit) ?? ""), number,
                        [new("X0", [start], number, 0), new("Sample interval", [interval], number, 0)]));
                }
                else if (isWaveform && open is null)
                {
                    header.Add(ReadLog.Printable(cells[0]));
                }
                else if (!isWaveform && Settings.Parse(cells[0]) is { } time)
                {
                    marks.Add(new(header[Title], time));
                }
            }
        }
    }

    private sealed record Stretch(int Channel, ChannelLabel Label, long Line, Setting[] Settings)
    {
        public long End { get; set; } = long.MaxValue;

        public bool HasSamples { get; set; }
    }
}
