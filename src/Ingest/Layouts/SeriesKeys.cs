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

    /// <summary>Numbers without a telling name take turns only through so many values. More are a counter.</summary>
    private const int MostUnnamedTurns = 4;
    private const int FewestRounds = 4;

    /// <summary>Empty for a table of one series.</summary>
    public List<Column> Find()
    {
        // Named columns come first, and then those with most values, which need no others beside them.
        List<Column> candidates =
        [
            .. table.Columns.Where(column => column != roles.Time && MayBeKey(column))
                .OrderBy(column => SeriesNames.NamesSeries(column) ? 0 : 1)
                .ThenByDescending(column => column.Cells.Distinct().Count()),
        ];
        List<Column> turns = [.. candidates.Where(TakesTurns).Take(1)];
        var keys = turns;
        if (roles.Time is null)
            keys = [.. turns.Union(candidates.Where(column => SeriesNames.NamesSeries(column) && ComesInStretches(column)))];
        else if (candidates.Count > 0)
            keys = (HasManyTies() ? Refine(tiesCount: true) : null) ?? Refine(tiesCount: false) ?? turns;
        if (keys.Count == 0)
            WarnOfTurns();
        return roles.Channels.Except(keys).Any() ? [.. keys.OrderBy(column => column.Index)] : [];

        List<Column>? Refine(bool tiesCount) => AddKeys(turns, candidates, tiesCount);
    }

    /// <summary>Whether rows so far apart are far more alike than neighbours.</summary>
    private static bool Alternates(Column column, int turns, double share)
    {
        double[] numbers = column.Numbers;
        return numbers.Length > FewestRounds * turns && Distance(turns) < share * Distance(1);

        double Distance(int lag) => numbers.Zip(numbers.Skip(lag)).Average(pair => Math.Abs(pair.Second - pair.First));
    }

    /// <summary>
    /// The length of a round in which no value comes twice; zero if the column has none. A few rows may be lost.
    /// </summary>
    private static int RoundOf(Column column)
    {
        // Some recorders give their first row a state of its own.
        var cells = column.Cells.Skip(1).ToList();
        int round = cells.Count > 1 ? cells.IndexOf(cells[0], 1) : 0;
        return round > 1 && cells.Count >= FewestRounds * round && cells.Take(round).Distinct().Count() == round
            && cells.Zip(cells.Skip(round)).Count(pair => pair.First == pair.Second) >= 0.9 * (cells.Count - round)
            ? round
            : 0;
    }

    private bool MayBeKey(Column column)
    {
        if (column.Kind == CellKind.Text)
            return !TimeNames.IsRemark(column.Label.Name.Replace("label", "")) && !column.Cells.Contains("");
        return column.Kind == CellKind.Number && column.FirstFilled![column.Index].Length <= 12
            && (SeriesNames.NamesSeries(column) || (table.Columns.Length <= 16 && RoundOf(column) is > 0 and <= MostUnnamedTurns))
            && column.IsWhole;
    }

    private bool TakesTurns(Column column) => RoundOf(column) is > 0 and int round && !column.IsCounter
        && (SeriesNames.NamesSeries(column)
            || roles.Channels.Exists(channel => channel != column && !channel.IsCounter && Alternates(channel, round, 0.5)));

    /// <summary>Without times, only the name and long stretches of one value mark a key.</summary>
    private bool ComesInStretches(Column column) =>
        (column.Kind == CellKind.Text || SeriesNames.NamesTrials(column))
        && FewestRounds * column.Cells.Distinct().Count() <= table.Head.Count
        && column.Cells.Zip(column.Cells.Skip(1)).Count(pair => pair.First != pair.Second) < column.Cells.Distinct().Count()
        && VariesAnywhere(column);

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

    private bool HasManyTies()
    {
        string[] times = [.. roles.Time!.Cells];
        return 4 * times.Zip(times.Skip(1)).Count(pair => pair.First == pair.Second) >= times.Length;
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
        var times = OpenTimes();
        Dictionary<string, (double Time, string[] Cells)> latest = [];
        using var rows = table.ReadData();
        var row = rows.Row;
        long read = 0, ties = 0;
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
                    && (times.Wraps == wraps || SeriesNames.NamesSeries(column))).FirstOrDefault();
                if (changed is not null)
                    return (changed, false);
                if (time < before.Time || (time == before.Time && ++ties > 3 + read / 100))
                    return (null, keys.Count > 0 && time < before.Time);
            }

            latest[series] = (time, cells);
            if (latest.Count > Limits.Columns)
                return (null, false);
        }

        return (null, read >= 2 * latest.Count);
    }

    /// <summary>What it has to assume is said when the table is read.</summary>
    private ITimeColumn OpenTimes() => roles.Time!.Kind == CellKind.Stamp
        ? new ClockTimes(table, roles.Time, roles.Date, options, new("") { ToleratesAmbiguity = true })
        : new NumericTimes(table, roles.Time, null, roles.CountsSamples);

    private void WarnOfTurns()
    {
        const int FewestRows = 100, MostChannels = 16;
        if (table.Head.Count < FewestRows || roles.Channels.Count > MostChannels)
            return;
        var found = from column in roles.Channels
                    where column.Kind == CellKind.Number
                    from turns in Enumerable.Range(2, MostUnnamedTurns - 1)
                    where Alternates(column, turns, 0.2) && RoundOf(column) == 0
                    select Invariant($"The values in {column.Title} alternate, as if {turns} series were interleaved. ");
        if (found.FirstOrDefault() is { } sign)
            table.Log.Warn("layout-assumed", sign + "They are read as one. If they are several, add a column 'channel'.");
    }
}
