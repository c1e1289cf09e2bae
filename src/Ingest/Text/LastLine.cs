using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>Tells whether a file stops in the middle of its last row, as when a logger loses power.</summary>
internal static class LastLine
{
    /// <summary>Enough rows to trust that their common number of decimals is a fixed format.</summary>
    private const int FewestRows = 20;

    public static bool IsCutOff(RowReader row, Table table, int fullWidth)
    {
        if (row.Count < fullWidth)
            return row.Raw.ContainsAnyInRange((byte)'0', (byte)'9') || row.Raw is [(byte)'-'];
        if (row.Count > fullWidth)
            return false;
        string cell = row.Text(fullWidth - 1);
        var column = table.Columns[fullWidth - 1];
        if (cell is "-" or "+" or [.., >= '0' and <= '9', 'e' or 'E'] or [.., 'e' or 'E', '-' or '+'])
            return true;
        int[] lengths = [.. table.Head.Where(head => head.Line < row.Line && head.Kind(column.Index).IsValue())
            .Select(head => Decimals(head[column.Index]))];
        return lengths.Length >= FewestRows && Decimals(cell) < lengths[0] && lengths.All(length => length == lengths[0])
            && Cell.Classify(Encoding.UTF8.GetBytes(cell)).IsValue();
    }

    /// <summary>How many characters follow the decimal mark.</summary>
    private static int Decimals(string cell) =>
        cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int mark ? cell.Length - mark - 1 : 0;
}
