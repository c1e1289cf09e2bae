using System.Globalization;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wfdb;

/// <summary>An annotation file in MIT format: 16-bit words, each a code in 6 bits and the samples since the last in 10.</summary>
internal static class WfdbAnnotations
{
    /// <summary>The name under which beats of every kind are listed together.</summary>
    public const string Beats = "beats";

    private const int Note = 22;
    private const int Skip = 59;
    private const int Auxiliary = 63;
    private const string Resolution = "## time resolution:";

    /// <summary>The usual symbol of each code; a blank where it has none.</summary>
    private const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";
    private const string BeatSymbols = "NLRaVFJASEj/QB?enfr";

    private static readonly string[] Extensions =
        ".atr .ann .ari .ecg .qrs .qrsc .wqrs .sqrs .gqrs .xqrs .wabp .apn .st".Split(' ');

    /// <summary>The format has no signature, but it is binary and ends with a word of zero.</summary>
    public static bool Matches(InputFile file) => file.Length % 2 == 0 && file.Take(file.Length - 2, 2) is [0, 0]
        && (Array.Exists(Extensions, file.HasExtension)
            || (!file.HasExtension(".dat") && WfdbRecord.HeaderBeside(file) is not null));

    public static List<InputFile> FilesBeside(InputFile header) =>
    [
        .. Extensions.Select(extension => header.Beside(Path.GetFileNameWithoutExtension(header.Path) + extension))
            .OfType<InputFile>().Where(Matches),
    ];

    public static Contents Open(InputFile file, ReadOptions options, ReadLog log)
    {
        double? rate = WfdbRecord.HeaderBeside(file) is { } header ? new WfdbHeader(header, log).RateHz : options.RateHz;
        return new("WFDB annotations", []) { ReadMarks = () => Read(file, rate, log) };
    }

    public static List<Mark> Read(InputFile file, double? rateHz, ReadLog log)
    {
        var cursor = new ByteCursor(file, "WFDB annotation file", log);
        List<(int Code, long Sample, string Text)> entries = [];
        long sample = 0;
        for (int word; (word = cursor.UInt16()) != 0;)
        {
            int code = word >> 10, value = word & 0x3FF;
            if (code == Skip)
            {
                sample += (cursor.Int16() << 16) | cursor.UInt16();
            }
            else if (code < Skip)
            {
                entries.Add((code, sample += value, ""));
            }
            else if (code == Auxiliary && ByteCursor.Decode(cursor.Bytes(value + value % 2)[..value]) is var text
                && entries.Count > 0)
            {
                entries[^1] = entries[^1] with { Text = text };
            }
        }

        var own = entries.Find(entry => entry.Code == Note && entry.Text.StartsWith(Resolution, StringComparison.Ordinal));
        double rate = double.TryParse(own.Text?[Resolution.Length..], CultureInfo.InvariantCulture, out double stated)
            ? stated
            : rateHz ?? throw log.Error("These annotations count samples. "
                + "Put the record's .hea file beside them, or give --rate HZ.");

        // Notes at sample 0 describe the file.
        entries.RemoveAll(entry => entry.Code == 0 || entry is { Code: Note, Sample: 0 });
        return
        [
            .. entries.Where(entry => IsBeat(entry.Code)).Select(entry => new Mark(Beats, entry.Sample / rate)),
            .. entries.Select(entry => new Mark(NameOf(entry.Code, entry.Text), entry.Sample / rate)),
        ];
    }

    private static bool IsBeat(int code) => code < Symbols.Length && BeatSymbols.Contains(Symbols[code]);

    private static string NameOf(int code, string text) => text != "" && !IsBeat(code) ? text
        : code < Symbols.Length && Symbols[code] != ' ' ? Symbols[code].ToString()
        : Invariant($"code {code}");
}
