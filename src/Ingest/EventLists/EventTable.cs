using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Reads a table of events: a column of numbers, perhaps with one that names kinds, or a column for each kind.</summary>
internal sealed class EventTable(Table table)
{
    private readonly EventColumns _columns = EventColumns.Of(table);

    /// <param name="wanted">The user's word for a kind.</param>
    /// <param name="assumptions">Hears of kinds that are joined unasked.</param>
    public EventList Read(string? wanted, ReadLog assumptions)
    {
        var kinds = ReadKinds();
        string[] names = [.. kinds.Keys];
        bool areIntervals = EventNames.AreIntervals(_columns.Times[0].Label);
        int[] chosen = wanted is null && _columns.Kind is not null && AreOneTrain(kinds, assumptions)
            ? [.. Enumerable.Range(0, names.Length)]
            : EventKinds.Choose(names, wanted, DescribeKinds(), table.Log);
        var heading = _columns.Times[_columns.Times.Length > 1 ? chosen[0] : 0].Label;
        if (_columns.Times.Length > 1 && chosen.Any(i => _columns.Times[i].Label.Unit != heading.Unit))
            throw table.Log.Error("The columns that --event-name joins have different units. Write them in one.");
        double[] values = areIntervals
            ? [.. kinds.GetAt(chosen[0]).Value]
            : EventKinds.Merge(chosen.Select(i => kinds[names[i]]));
        var list = new EventList(heading, values) { RateHz = table.Settings.Rate?.Value };
        return list with
        {
            Name = wanted is null ? list.Name : string.Join('+', chosen.Select(i => names[i])),
            Unit = list.Unit ?? table.Settings.TimeUnit,
        };
    }

    private string DescribeKinds() => _columns.Kind is { } kind
        ? $"The kinds of event differ in {kind.Title}. "
        : $"It has {Counted(_columns.Times.Length, "column")} of events. ";

    private bool AreOneTrain(OrderedDictionary<string, List<double>> kinds, ReadLog assumptions)
    {
        List<double>[] trains = [.. kinds.Values];
        if (EventKinds.FollowEachOther(trains))
            return true;
        if (!EventKinds.FillEachOthersGaps(trains))
            return false;
        assumptions.Warn(WarningKind.EventsAssumed,
            $"{DescribeKinds()}They fill each other's gaps, so they are taken as one train. "
            + $"For one kind alone, give --event-name: {Listed([.. kinds.Keys.Select(ReadLog.Quote)])}.");
        return true;
    }

    private OrderedDictionary<string, List<double>> ReadKinds()
    {
        string[] headings =
            [.. Labels.MakeDistinct(_columns.Times.Select(column => column.Label), table.Log).Select(l => l.Name)];
        // Intervals add up to times only if none is left out, whatever its label.
        var kindColumn = EventNames.AreIntervals(_columns.Times[0].Label) ? null : _columns.Kind;
        OrderedDictionary<string, List<double>> kinds = [];
        foreach (string heading in kindColumn is null ? headings : [])
            kinds[heading] = [];
        using var rows = table.ReadData();
        var row = rows.Row;
        while (rows.Next())
        {
            // Audacity gives a label's frequencies on a further line, after a backslash.
            if (Array.TrueForAll(row.Texts(), cell => cell == "") || row[0] is [(byte)'\\'])
                continue;
            foreach (var (i, column) in _columns.Times.Index())
            {
                // Columns side by side end at different rows.
                if (_columns.Times.Length > 1 && Cell.IsMissing(row[column.Index]))
                    continue;
                string kind = kindColumn is null ? headings[i] : KindOf(row, kindColumn);
                kinds.TryAdd(kind, []);
                kinds[kind].Add(ReadNumber(row, column, kinds[kind]));
            }
        }

        return kinds;
    }

    private static string KindOf(RowReader row, Column column) =>
        ReadLog.Printable(row.Text(column.Index)) is { Length: > 0 } label ? label : "mark";

    private double ReadNumber(RowReader row, Column column, List<double> earlier)
    {
        bool isNumber = Cell.Classify(row[column.Index]) == CellKind.Number;
        if (!table.Numbers.TryRead(row, column.Index, out var numeral) && isNumber)
            throw table.Log.Error(table.Numbers.Fault(row, column.Index));
        bool isInterval = EventNames.AreIntervals(column.Label);
        string? fault = numeral.Value switch
        {
            _ when !isNumber || !double.IsFinite(numeral.Value) => "is not a time. Write a bare number, or delete the line.",
            _ when !row[table.Columns.Length].IsEmpty => "is followed by more cells. Write one time a line.",
            <= 0 when isInterval => "is no interval. Write numbers above zero.",
            var time when !isInterval && earlier is [.., var last] && time <= last =>
                $"is not later than the event before. {EventList.OrderRemedy}",
            _ => null,
        };
        return fault is null ? numeral.Value : throw table.Log.Error($"{row.Cite(column.Index)} {fault}");
    }
}
