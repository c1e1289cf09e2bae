using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>
/// Finds the columns that tell series apart where several share the rows of a table. Such a column takes turns through a few
/// values, or it changes where time fails to rise.
/// </summary>
internal sealed class SeriesKeys(Table table, ColumnRoles roles, ReadOptions options)
{
    /// <summary>A table whose time rises through so many rows is one series, and is searched no further.</summary>
    private const int RowsSearched = 1_000_000;

    private readonly KeyEvidence _evidence = new(table, roles);

    /// <summary>Empty for a table of one series.</summary>
    public List<Column> Find()
    {
        // Named columns come first, and then those with most values, which need no others beside them.
        List<Column> candidates =
        [
            .. table.Columns.Where(column => column != roles.Time && _evidence.MayBeKey(column))
                .OrderBy(column => SeriesNames.NamesSeries(column) ? 0 : 1)
                .ThenByDescending(column => column.Cells.Distinct().Count()),
        ];
        List<Column> turns = [.. candidates.Where(_evidence.TakesTurns).Take(1)];
        var keys = turns;
        if (roles.Time is null)
            keys = [.. turns.Union(candidates.Where(PartsWithoutTimes))];
        else if (candidates.Count > 0)
            keys = (_evidence.HasManyTies ? Refine(tiesCount: true) : null) ?? Refine(tiesCount: false) ?? turns;
        if (keys.Count == 0 && _evidence.FindAlternation() is > 0 and int count)
        {
            table.Log.Warn(WarningKind.LayoutAssumed, Invariant($"The rows alternate, as if {count} series were interleaved. ")
                + "They are read as one. If they are several, add a column 'channel' that names them.");
        }

        return roles.Channels.Except(keys).Any() ? [.. keys.OrderBy(column => column.Index)] : [];

        List<Column>? Refine(bool tiesCount) => AddKeys(turns, candidates, tiesCount);
    }

    private bool PartsWithoutTimes(Column column) =>
        SeriesNames.NamesSeries(column) && _evidence.ComesInStretches(column) && VariesAnywhere(column);

    private bool VariesAnywhere(Column column)
    {
        using var rows = table.ReadData();
        for (int read = 0; read < RowsSearched && rows.Next(); read++)
        {
            if (!rows.Row[column.Index].IsEmpty && rows.Row.Text(column.Index) != table.Head[0][column.Index])
                return true;
        }

        return false;
    }

    /// <summary>Adds keys until time rises within each series. Null where no columns achieve that.</summary>
    private List<Column>? AddKeys(List<Column> known, List<Column> candidates, bool tiesCount)
    {
        List<Column> keys = [.. known];
        while (true)
        {
            var (next, rises) = Search(keys, [.. candidates.Except(keys)], tiesCount);
            if (next is null)
                return rises ? keys : null;
            keys.Add(next);
        }
    }

    /// <summary>The first further column that changes where time fails to rise; or else whether it rises.</summary>
    private (Column? Next, bool Rises) Search(List<Column> keys, Column[] others, bool tiesCount)
    {
        var times = LongTable.PreviewTimes(table, roles, options)!;
        Dictionary<string, (double Time, string[] Cells)> latest = [];
        using var rows = table.ReadData();
        var row = rows.Row;
        long read = 0, ties = 0;
        HashSet<string> rising = [];
        for (int wraps = 0; (keys.Count > 0 || read < RowsSearched) && rows.Next(); wraps = times.Wraps)
        {
            if (!times.TryRead(row, out double time) || double.IsNaN(time))
                continue;
            read++;
            string series = LongTable.SeriesOf(row, keys);
            string[] cells = Array.ConvertAll(others, column => row.Text(column.Index));
            bool startsBlock = rows.TakeHeader() is not null;
            if (latest.TryGetValue(series, out var before)
                && (times.Wraps > wraps || time < before.Time || (tiesCount && time == before.Time)))
            {
                // A block under its own header is a segment already, and a clock may pass midnight as any label changes.
                var changed = others.Where((column, i) => cells[i] != before.Cells[i] && !startsBlock
                    && (times.Wraps == wraps || roles.CountsSamples || SeriesNames.NamesSeries(column))).FirstOrDefault();
                if (changed is not null)
                    return (changed, false);
                if (time < before.Time || (time == before.Time && ++ties > 3 + read / 100))
                    return (null, keys.Count > 0 && time < before.Time);
            }

            if (before.Cells is not null && time > before.Time)
                rising.Add(series);
            latest[series] = (time, cells);
            if (latest.Count > Limits.Columns)
                return (null, false);
        }

        return (null, keys.Count == 0 || (rising.Count > 1 && 2 * rising.Count > latest.Count));
    }
}
