namespace PhaseFit.Ingest.Sources;

/// <summary>What a reader found, assumed and left out in one file.</summary>
internal sealed class ReadLog(string path)
{
    private const int LongestQuote = 40;

    private readonly List<string> _findings = [];
    private readonly List<Warning> _warnings = [];
    private (ReadLog Log, string Part)? _whole;
    private bool _isOneOfMany;

    /// <summary>Whether a file that can be read in two ways gives a warning in place of an error.</summary>
    public bool ToleratesAmbiguity { get; init; }

    public IReadOnlyList<string> Findings => _findings;

    public IReadOnlyList<Warning> Warnings => _warnings;

    /// <summary>"Line 12, column 3", for a column counted from 0.</summary>
    public static string Place(long line, int column) => Invariant($"Line {line}, column {column + 1}");

    /// <summary>A piece of the file, short and safe to print.</summary>
    public static string Quote(string text)
    {
        if (text.Length > LongestQuote)
            text = text[..(char.IsLowSurrogate(text[LongestQuote]) ? LongestQuote - 1 : LongestQuote)] + "…";
        return $"'{Printable(text)}'";
    }

    public static string Printable(string text) => new(Array.ConvertAll(text.ToCharArray(), c => char.IsControl(c) ? ' ' : c));

    /// <summary>A log for one file of a folder or one sheet of a workbook. Its entries reach this one under that name.</summary>
    public ReadLog Within(string part) =>
        new($"{path}: {Printable(part)}") { ToleratesAmbiguity = ToleratesAmbiguity, _whole = (this, Printable(part)) };

    /// <summary>
    /// For parts that are alike, the first stands for all: of the others, only new kinds of warning get through.
    /// </summary>
    public ReadLog Within(string part, int index)
    {
        var log = Within(part);
        log._isOneOfMany = index > 0;
        return log;
    }

    /// <summary>A log whose entries reach this one only if they are passed on.</summary>
    public ReadLog Aside() => new(path) { ToleratesAmbiguity = ToleratesAmbiguity };

    public void Note(string finding)
    {
        _findings.Add(finding);
        if (!_isOneOfMany)
            _whole?.Log.Note($"{_whole.Value.Part}: {finding}");
    }

    public void Warn(WarningKind kind, string message)
    {
        _warnings.Add(kind.Raise(message));
        if (_isOneOfMany)
            _whole?.Log.WarnOnce(kind, $"{_whole.Value.Part}: {message}");
        else
            _whole?.Log.Warn(kind, $"{_whole.Value.Part}: {message}");
    }

    public void WarnOnce(WarningKind kind, string message)
    {
        if (!kind.IsIn(_warnings))
            Warn(kind, message);
    }

    public void CutOff(string shortfall) =>
        WarnOnce(WarningKind.CutOff, $"{shortfall}. What is there is read; check that the recording or the copy finished.");

    public void CheckSegments(long count)
    {
        if (count > Limits.Segments)
            throw Error(Invariant($"It has more than the limit of {Limits.Segments:N0} segments. Split the file."));
    }

    public InputException Damaged(string what, string cause) =>
        Error($"The {what} is damaged or cut off: {cause}. Copy or export the file again.");

    /// <summary>Asks the user to choose. If this returns, the reader goes on with what it names as assumed.</summary>
    public void Ask(string question, string assumed) =>
        Warn(WarningKind.Ambiguous, ToleratesAmbiguity ? $"{question} {assumed}" : throw Error(question));

    public InputException Error(string message, Exception? cause = null) => new($"{path}: {message}", cause);
}
