using System.Globalization;

namespace PhaseFit.Ingest;

/// <summary>Reads a short-rowed text table whose cells are parted by commas, semicolons or blanks; # starts a comment.</summary>
internal sealed class PlainRows(string path)
{
    /// <summary>More than any of these tables has, so that a row too long is noticed.</summary>
    private const int MostCells = 6;

    private const int MostQuoted = 60;

    private readonly Range[] _cells = new Range[MostCells];
    private string _line = "";
    private long _number;

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int cell] => _line.AsSpan(_cells[cell]).Trim('"');

    /// <summary>Calls back for each row that has a cell.</summary>
    public void Read(Action row)
    {
        try
        {
            foreach (string line in File.ReadLines(path))
            {
                (_line, _number) = (line, _number + 1);
                var text = line.AsSpan(0, line.IndexOf('#') is >= 0 and var comment ? comment : line.Length);
                Count = text.IsWhiteSpace() ? 0
                    : text.ContainsAny(',', ';')
                        ? text.Split(_cells, text.Contains(';') ? ';' : ',', StringSplitOptions.TrimEntries)
                    : text.SplitAny(_cells, " \t", StringSplitOptions.RemoveEmptyEntries);
                if (Count > 0)
                    row();
            }
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read '{path}': {cause.Message}", cause);
        }
    }

    /// <summary>Null for anything but a finite number with a decimal point.</summary>
    public double? Number(int cell) =>
        double.TryParse(this[cell], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    public InputException Fault(string remedy) => new(Invariant(
        $"'{path}', line {_number}, reads '{(_line.Length > MostQuoted ? _line[..MostQuoted] + "…" : _line)}'. {remedy}"));
}
