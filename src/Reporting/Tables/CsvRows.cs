namespace PhaseFit.Reporting.Tables;

/// <summary>Writes the cells of a CSV table. A missing number is an empty cell, and text never becomes a formula.</summary>
internal sealed class CsvRows(TextWriter writer)
{
    private bool _inRow;
    private (string Given, string Escaped) _lastText = ("", "");

    public CsvRows Text(string text)
    {
        // A long table repeats a name in row after row.
        if (!ReferenceEquals(text, _lastText.Given))
            _lastText = (text, Escaped(PlainText.Printable(text)));
        return Cell(_lastText.Escaped);
    }

    public CsvRows Number(double value) => Formatted(value, 9);

    /// <summary>With enough digits for a late time or a phase of many turns.</summary>
    public CsvRows LongNumber(double value) => Formatted(value, 14);

    public void End()
    {
        writer.Write('\n');
        _inRow = false;
    }

    /// <summary>A row for each phase: the leading cells, then the phase, the value and the band.</summary>
    public void Curve(PeriodicCurve curve, Action<CsvRows> leadingCells)
    {
        for (int i = 0; i < curve.Count; i++)
        {
            leadingCells(this);
            Number(curve.PhaseOf(i)).Number(curve.Value[i]);
            Number(curve.HasBand ? curve.Lower[i] : double.NaN).Number(curve.HasBand ? curve.Upper[i] : double.NaN).End();
        }
    }

    private static string Escaped(string text)
    {
        // Spreadsheets run a cell that starts like a formula, even in quotes; an apostrophe marks it as text.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(',', '"', ';') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private CsvRows Formatted(double value, int digits)
    {
        Span<char> text = stackalloc char[Digits.MostCharacters];
        return Cell(double.IsFinite(value) ? Digits.Format(value, digits, text) : []);
    }

    private CsvRows Cell(ReadOnlySpan<char> text)
    {
        if (_inRow)
            writer.Write(',');
        writer.Write(text);
        _inRow = true;
        return this;
    }
}
