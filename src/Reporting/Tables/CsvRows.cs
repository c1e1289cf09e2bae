using System.Globalization;

namespace PhaseFit.Reporting.Tables;

/// <summary>Writes the cells of a CSV table. A missing number is an empty cell, and text never becomes a formula.</summary>
internal sealed class CsvRows(TextWriter writer)
{
    private bool _inRow;

    public CsvRows Text(string text)
    {
        text = PlainText.Printable(text);

        // Spreadsheets run a cell that starts like a formula, even in quotes; an apostrophe marks it as text.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return Cell(text.AsSpan().ContainsAny(',', '"', ';') ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    public CsvRows Number(double value) => Formatted(value, "G9");

    /// <summary>With enough digits for a late time or a phase of many turns.</summary>
    public CsvRows LongNumber(double value) => Formatted(value, "G14");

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

    private CsvRows Formatted(double value, string format)
    {
        Span<char> digits = stackalloc char[32];
        int length = 0;
        if (double.IsFinite(value))
            value.TryFormat(digits, out length, format, CultureInfo.InvariantCulture);
        return Cell(digits[..length]);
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
