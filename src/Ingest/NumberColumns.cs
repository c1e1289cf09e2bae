namespace PhaseFit.Ingest;

/// <summary>Reads a text file of numbers without a time axis, such as natural frequencies or a spectrum.</summary>
internal static class NumberColumns
{
    /// <summary>The columns. The first row may be a header.</summary>
    /// <param name="path">The file.</param>
    /// <param name="names">What each column holds, for a refusal.</param>
    /// <exception cref="InputException">The file cannot be read, or a line does not hold those numbers.</exception>
    public static List<double>[] Read(string path, params string[] names)
    {
        var rows = new PlainRows(path);
        var columns = Array.ConvertAll(names, _ => new List<double>());
        string remedy = $"Give {Listed(names)} on each line, with a decimal point.";
        bool isFirst = true;
        rows.Read(() =>
        {
            bool isHeader = isFirst && rows[0] is [var letter, ..] && char.IsLetter(letter)
                && !rows[0].Equals("nan", StringComparison.OrdinalIgnoreCase);
            isFirst = false;
            for (int k = 0; k < names.Length && !isHeader; k++)
                columns[k].Add((rows.Count == names.Length ? rows.Number(k) : null) ?? throw rows.Fault(remedy));
        });
        return columns[0].Count >= 2 ? columns : throw new InputException($"'{path}' has fewer than two rows. {remedy}");
    }
}
