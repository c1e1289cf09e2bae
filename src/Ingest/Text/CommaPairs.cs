using System.Globalization;
using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Lines such as 12,5: one column with a decimal comma, or two columns of whole numbers.</summary>
internal sealed class CommaPairs(string? header, List<string[]> rows)
{
    /// <summary>Null unless every line of numbers could be one number with a decimal comma, and some have the comma.</summary>
    public static CommaPairs? Find(List<string> lines)
    {
        string? header = null;
        List<string[]> rows = [];
        foreach (string line in lines)
        {
            if (!char.IsAsciiDigit(line.TrimStart('-', '+').FirstOrDefault()))
                header = rows.Count == 0 ? line : header;
            else if (Numeral.TryParse(Encoding.UTF8.GetBytes(line), (byte)',', out _))
                rows.Add(line.Split(','));
            else if (rows.Count > 0)
                return null;
        }

        return rows.Exists(row => row is [_, not ""]) ? new(header, rows) : null;
    }

    public bool AreDecimals(DecimalMark? mark, bool expectsOneColumn, ReadLog log)
    {
        string[] names = header is null ? [] : RowReader.Split(header, Separator.Comma, log);
        bool nameAndUnit = names.Length == 2 && Labels.IsUnit(names[1]) && header!.Contains(", ", StringComparison.Ordinal);
        if (names.Length == 2 && !nameAndUnit)
            return false;
        if (mark is not null)
            return mark == DecimalMark.Comma;

        // Nobody writes a whole number as 05, 5E-3 or -0.
        bool noInteger = rows.Exists(row => row is ["-0", _] or [_, ['0', _, ..]] || row[^1].AsSpan().ContainsAny('e', 'E'));
        if (expectsOneColumn || noInteger)
            return true;
        if (FirstPartsRise())
            return false;
        if (names.Length == 1 || nameAndUnit || 10 * rows.Count(row => row.Length == 1) > rows.Count)
            return true;
        log.Ask(
            $"A line such as {ReadLog.Quote(string.Join(',', rows.First(row => row.Length == 2)))} may be one number or two "
            + "columns. Give --decimal comma for one number, or --decimal point for two columns.", "It is shown as two columns.");
        return false;
    }

    private bool FirstPartsRise()
    {
        double[] firsts = [.. rows.Select(row => double.Parse(row[0], CultureInfo.InvariantCulture))];
        return firsts.Length > 2 && Enumerable.Range(1, firsts.Length - 1).All(i => firsts[i] > firsts[i - 1]);
    }
}
