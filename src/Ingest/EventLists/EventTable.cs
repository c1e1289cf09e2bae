using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;
using Kinds = System.Collections.Generic.OrderedDictionary<string, System.Collections.Generic.List<double>>;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Reads a table of events: a column of numbers, perhaps with one that names kinds, or a column for each kind.</summary>
internal sealed class EventTable(Table table)
{
    private readonly EventColumns _columns = EventColumns.Of(table);

    private Column? SweepColumn =>
        _columns.Times is [var time] && !EventNames.AreIntervals(time.Label) ? EventColumns.SweepsOf(table) : null;

    /// <summary>The kinds that are trains of their own; none where all are one train.</summary>
    public string[] Trains()
    {
        if (SweepColumn is { } column)
            return [.. ReadKinds(_columns.Beside(column, table), column).Values.SelectMany(kinds => kinds.Keys).Distinct()];
        var kinds = ReadKinds();
        return _columns.Kind is not null && AreOneTrain(kinds, table.Log.Aside()) ? [] : [.. kinds.Keys];
    }

    /// <summary>Null unless it holds sweeps whose times each start anew, numbered in a column or side by side.</summary>
    /// <param name="wanted">The user's word for a kind.</param>
    public OrderedDictionary<string, EventList>? ReadSweeps(string? wanted)
    {
        Kinds sweeps = [];
        string? name = null;
        if (SweepColumn is { } column && _columns.Beside(column, table) is var columns
            && (wanted is null || columns.Kind is not null))
        {
            var all = ReadKinds(columns, column);
            string[] names = [.. all.Values.SelectMany(kinds => kinds.Keys).Distinct()];
            string[] chosen = [.. EventKinds.Choose(names, wanted, DescribeKinds(columns), table.Log).Select(i => names[i])];
            name = wanted is null ? null : string.Join('+', chosen);
            foreach (var (sweep, kinds) in all)
                sweeps[sweep] = [.. EventKinds.Merge(chosen.Select(kind => kinds.GetValueOrDefault(kind) ?? []))];
        }
        else if (wanted is null && _columns.Times.Length > 1 && _columns.Times.All(SeriesNames.NamesOneTrial))
        {
            sweeps = ReadKinds();
        }

        if (EventKinds.FollowEachOther([.. sweeps.Values.Where(times => times.Count > 0)]))
            return null;
        var heading = _columns.Times.Length > 1 ? _columns.Times[0].Label with { Name = "time" } : _columns.Times[0].Label;
        return new(sweeps.Select(sweep => KeyValuePair.Create(sweep.Key, ListOf(heading, [.. sweep.Value], name))));
    }

    /// <param name="wanted">The user's word for a kind.</param>
    /// <param name="assumptions">Hears of kinds that are joined unasked.</param>
    public EventList Read(string? wanted, ReadLog assumptions)
    {
        var kinds = ReadKinds();
        string[] names = [.. kinds.Keys];
        bool areIntervals = EventNames.AreIntervals(_columns.Times[0].Label);
        int[] chosen = wanted is null && _columns.Kind is not null && AreOneTrain(kinds, assumptions)
            ? [.. Enumerable.Range(0, names.Length)]
            : EventKinds.Choose(names, wanted, DescribeKinds(_columns), table.Log);
        var heading = _columns.Times[_columns.Times.Length > 1 ? chosen[0] : 0].Label;
        if (_columns.Times.Length > 1 && chosen.Any(i => _columns.Times[i].Label.Unit != heading.Unit))
            throw table.Log.Error("The columns that --event-name joins have different units. Write them in one.");
        double[] values = areIntervals
            ? [.. kinds.GetAt(chosen[0]).Value]
            : EventKinds.Merge(chosen.Select(i => kinds[names[i]]));
        return ListOf(heading, values, wanted is null ? null : string.Join('+', chosen.Select(i => names[i])));
    }

    private static string DescribeKinds(EventColumns columns) => columns.Kind is { } kind
        ? $"The kinds of event differ in {kind.Title}. "
        : $"It has {Counted(columns.Times.Length, "column")} of events. ";

    private EventList ListOf(ChannelLabel heading, double[] values, string? name)
    {
        var list = new EventList(heading, values) { RateHz = table.Settings.Rate?.Value };
        return list with { Name = name ?? list.Name, Unit = list.Unit ?? table.Settings.TimeUnit };
    }

    private bool AreOneTrain(Kinds kinds, ReadLog assumptions)
    {
        List<double>[] trains = [.. kinds.Values];
        if (EventKinds.FollowEachOther(trains))
            return true;
        if (!EventKinds.FillEachOthersGaps(trains))
            return false;
        assumptions.Warn(WarningKind.EventsAssumed,
            $"{DescribeKinds(_columns)}They fill each other's gaps, so they are taken as one train. "
            + $"For one kind alone, give --event-name: {Listed([.. kinds.Keys.Select(ReadLog.Quote)])}.");
        return true;
    }

    private Kinds ReadKinds() => ReadKinds(_columns, sweepColumn: null)[""];

    // The kinds in each sweep. Without a column of sweeps there is one, whose name is empty.
    private OrderedDictionary<string, Kinds> ReadKinds(EventColumns columns, Column? sweepColumn)
    {
        string[] headings =
            [.. Labels.MakeDistinct(_columns.Times.Select(column => column.Label), table.Log).Select(l => l.Name)];
        // Intervals add up to times only if none is left out, whatever its label.
        var kindColumn = EventNames.AreIntervals(_columns.Times[0].Label) ? null : columns.Kind;
        OrderedDictionary<string, Kinds> sweeps = [];
        if (sweepColumn is null)
            sweeps[""] = new((kindColumn is null ? headings : []).Select(name => KeyValuePair.Create(name, new List<double>())));
        var silent = new SilentSweeps(table.Log);
        using var rows = table.ReadData();
        var row = rows.Row;
        while (rows.Next())
        {
            // Audacity gives a label's frequencies on a further line, after a backslash.
            if (Array.TrueForAll(row.Texts(), cell => cell == "") || row[0] is [(byte)'\\'])
                continue;
            string sweep = sweepColumn is null ? "" : SweepNames.Of(row, sweepColumn, table.Log);
            sweeps.TryAdd(sweep, []);
            if (sweepColumn is not null && silent.IsOne(sweep, row, _columns.Times[0]))
                continue;
            var kinds = sweeps[sweep];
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

        return sweeps;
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
