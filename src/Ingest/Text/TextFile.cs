using System.Text;
using System.Text.Unicode;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A file and its encoding. This is the one place where bytes become text.</summary>
internal sealed class TextFile
{
    private const int Western = 1252;

    /// <summary>Cyrillic, Japanese, simplified Chinese, Korean, traditional Chinese and Greek.</summary>
    private static readonly int[] OtherCodePages = [1251, 932, 936, 949, 950, 1253];

    private readonly InputFile _file;
    private readonly int _markBytes;

    public TextFile(InputFile file, string? encodingName, ReadLog log)
    {
        (_file, Log) = (file, log);
        var named = encodingName is null ? null : Named(encodingName);
        var marked = Marked(file.Start);
        _markBytes = marked?.Preamble.Length ?? 0;
        var known = marked ?? named ?? UnmarkedUtf16(file.Start);
        if (IsBinary((known ?? Encoding.Latin1).GetString(file.Start[..Math.Min(file.Start.Length, 1024)])))
            throw log.Error("This is binary data of an unknown format. Export it as CSV, WAV, EDF, MAT or .npy.");
        Encoding = known ?? (IsUtf8(file) ? Encoding.UTF8 : GuessCodePage(file.Start, log));
    }

    /// <summary>For text that a reader has written itself, in UTF-8.</summary>
    public TextFile(InputFile file, ReadLog log) => (_file, Log, Encoding, IsDerived) = (file, log, Encoding.UTF8, true);

    private TextFile(InputFile part, Encoding encoding, ReadLog log)
        : this(part, log) => Encoding = encoding;

    /// <summary>Whether a reader has written it, or has cut it from a file.</summary>
    public bool IsDerived { get; }

    /// <summary>The lines of its file above it, so that messages cite the file's own numbers.</summary>
    public long LinesBefore { get; private init; }

    /// <summary>What stood above it in its file.</summary>
    public IReadOnlyList<Setting> Settings { get; private init; } = [];

    /// <summary>The columns' labels, where they are known without a header.</summary>
    public List<ChannelLabel>? Labels { get; private init; }

    public Encoding Encoding { get; }

    public ReadLog Log { get; }

    /// <summary>About how long the text is in UTF-8.</summary>
    public long Length => _file.Length / Encoding.GetByteCount("0");

    /// <summary>Without the byte order mark.</summary>
    public InputFile Bytes => _file.Slice(_markBytes, _file.Length);

    /// <summary>Whether a byte that looks like ASCII always is.</summary>
    public bool ExtendsAscii =>
        (Encoding is UTF8Encoding || Encoding.IsSingleByte) && Encoding.GetBytes("0,\n").AsSpan().SequenceEqual("0,\n"u8);

    public RowReader ReadRows(Separator separator) => new(Bytes.Open(), Encoding, separator, Log, LinesBefore);

    /// <summary>The same text under a header that a dialect has read.</summary>
    public TextFile Described(List<ChannelLabel>? labels, IEnumerable<Setting> settings) =>
        new(Bytes, Encoding, Log) { LinesBefore = LinesBefore, Labels = labels, Settings = [.. settings] };

    public TextFile LoggedIn(ReadLog log) =>
        new(Bytes, Encoding, log) { LinesBefore = LinesBefore, Labels = Labels, Settings = Settings };

    /// <summary>Stretches of lines, in rising order and apart, each from its first line up to but without its end.</summary>
    public IEnumerable<TextFile> Parts(IEnumerable<(long First, long End)> stretches)
    {
        var bytes = Bytes;
        using var lines = new LineStarts(bytes, Encoding, LinesBefore);
        foreach (var (first, end) in stretches)
        {
            long start = lines.OffsetOf(first), stop = end == long.MaxValue ? bytes.Length : lines.OffsetOf(end);
            yield return new(bytes.Slice(start, stop - start), Encoding, Log) { LinesBefore = first - 1 };
        }
    }

    /// <summary>Whether a word occurs more than once. This is far quicker than a pass over the rows.</summary>
    public bool HoldsTwice(string word)
    {
        const int BlockBytes = 1 << 16;
        byte[] wanted = Encoding.GetBytes(word), block = new byte[BlockBytes + wanted.Length - 1];
        int found = 0;
        for (long at = 0; at < _file.Length && found < 2; at += BlockBytes)
        {
            var bytes = block.AsSpan(0, (int)Math.Min(block.Length, _file.Length - at));
            _file.Read(at, bytes);
            found += bytes.Count(wanted);
        }

        return found > 1;
    }

    public TextFile From(long line) => Parts([(line, long.MaxValue)]).Single();

    public TextFile Rewritten(Action<TextWriter> write, List<ChannelLabel>? labels)
    {
        var text = _file.Workspace.Write(_file.Path, spool =>
        {
            using var writer = new StreamWriter(spool, bufferSize: 1 << 16, leaveOpen: true);
            write(writer);
        });
        return new(text, Log) { Labels = labels };
    }

    private static Encoding? Marked(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding Named(string name)
    {
        try
        {
            return int.TryParse(name.Replace("cp", "", StringComparison.OrdinalIgnoreCase), out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name switch
                {
                    "utf8" => "utf-8",
                    "utf16" => "utf-16",
                    "latin-1" => "latin1",
                    _ => name,
                });
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"There is no encoding '{name}'. Give --encoding a name such as utf-8, windows-1252 or shift_jis.", cause);
        }
    }

    // Digits in UTF-16 have a zero in every other byte.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int pairs = Math.Min(start.Length / 2, 512), little = 0, big = 0;
        for (int i = 0; i < pairs; i++)
        {
            little += start[2 * i] is > 0 and < 128 && start[2 * i + 1] == 0 ? 1 : 0;
            big += start[2 * i] == 0 && start[2 * i + 1] is > 0 and < 128 ? 1 : 0;
        }

        return little > 0.8 * pairs ? Encoding.Unicode : big > 0.8 * pairs ? Encoding.BigEndianUnicode : null;
    }

    // A few stray control characters are usual in a serial log, and zeros at the end in a logger's file.
    private static bool IsBinary(string start)
    {
        var text = start.AsSpan().TrimEnd('\0');
        int controls = 0;
        foreach (char c in text)
            controls += c is < ' ' and not ('\t' or '\n' or '\r' or '\f') ? 1 : 0;
        return (text.IsEmpty && start.Length > 0) || controls > 1 + text.Length / 50;
    }

    // A stray byte among sound UTF-8 does not make a code page, nor does a character cut where the start ends.
    private static bool IsUtf8(InputFile file)
    {
        if (Utf8.IsValid(file.Start))
            return true;
        string text = Encoding.UTF8.GetString(file.Start);
        text = file.Start.Length < file.Length ? text[..^1] : text;
        int broken = text.Count(c => c == '\uFFFD');
        return text.Count(c => c > 127) - broken >= 4 * broken;
    }

    // Bytes do not name their code page, but the right one makes a word for time appear in the header.
    private static Encoding GuessCodePage(ReadOnlySpan<byte> start, ReadLog log)
    {
        byte[] top = start[..Math.Min(start.Length, 4096)].ToArray();
        var encoding = OtherCodePages.Select(CodePage).FirstOrDefault(page => TimeNames.OccursInOtherScript(page.GetString(top)))
            ?? CodePage(Western);
        log.Warn(WarningKind.EncodingAssumed,
            $"The file is not UTF-8, so it is read as {encoding.WebName}. If names or units look wrong, give --encoding NAME.");
        return encoding;

        static Encoding CodePage(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page)!;
    }
}
