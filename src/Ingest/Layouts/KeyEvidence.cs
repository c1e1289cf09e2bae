using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>What the head of a table shows of columns that may tell series apart.</summary>
internal sealed class KeyEvidence(Table table, ColumnRoles roles)
{
    /// <summary>Numbers without a telling name take turns only through so many values. More are a counter.</summary>
    private const int MostUnnamedTurns = 4;
    private const int FewestRounds = 4;

    /// <summary>In a wider table, numbers are a key only by their name.</summary>
    private const int MostColumns = 16;

    private readonly string[] _times = [.. roles.Time?.Cells ?? []];

    /// <summary>Whether many rows have the time of the row before.</summary>
    public bool HasManyTies =>
        4 * _times.Zip(_times.Skip(1)).Count(pair => pair.First == pair.Second) >= Math.Max(1, _times.Length);

    public bool MayBeKey(Column column)
    {
        if (column.Kind == CellKind.Text)
            return !TimeNames.IsRemark(column.Label.Name.Replace("label", "")) && !column.Cells.Contains("");
        if (column.Kind != CellKind.Number)
            return false;
        if (SeriesNames.MayNameSeries(column) && column.IsWhole && (SeriesNames.NamesSeries(column) || !column.IsCounter))
            return true;
        return table.Columns.Length <= MostColumns
            && (RoundsWithTime(column) || StepsWhereTimeFalls(column)
                || (RoundOf(column) is > 0 and <= MostUnnamedTurns && column.IsWhole));
    }

    /// <summary>Whether its few values keep changing places, and its name or the channels say that they are series.</summary>
    public bool TakesTurns(Column column)
    {
        bool isRegular = RoundOf(column) > 0;
        if (!isRegular && (10 * Changes(column) < table.Head.Count || !HasFewValues(column)))
            return false;
        if (SeriesNames.MayNameSeries(column) && (isRegular || column.Kind == CellKind.Text))
            return true;
        // An irregular label, such as a stimulus's on and off, may go with one channel without parting the others.
        var varying = VaryingChannels().FindAll(channel => channel != column);
        return isRegular
            ? varying.Exists(channel => IsSmootherWithin(channel, column))
            : varying.Count > 0 && varying.TrueForAll(channel => IsSmootherWithin(channel, column));
    }

    /// <summary>Whether each of its few values has one stretch of rows.</summary>
    public bool ComesInStretches(Column column) => HasFewValues(column) && Changes(column) < column.Cells.Distinct().Count();

    /// <summary>
    /// So many rows apart, all channels are far more alike than in neighbouring rows; zero if there is no such number. One
    /// channel among others shows only a hum near half the rate.
    /// </summary>
    public int FindAlternation()
    {
        const int FewestRows = 100;
        if (table.Head.Count < FewestRows || table.Columns.Length > MostColumns)
            return 0;
        var varying = VaryingChannels().FindAll(channel => RoundOf(channel) == 0);
        return varying.Count == 0 ? 0 : Enumerable.Range(2, MostUnnamedTurns - 1).FirstOrDefault(turns =>
            varying.TrueForAll(channel => MeanStep(channel.Numbers, turns) < 0.2 * MeanStep(channel.Numbers, 1)));
    }

    private static int Changes(Column column) => column.Cells.Zip(column.Cells.Skip(1)).Count(pair => pair.First != pair.Second);

    private static double MeanStep(double[] numbers, int lag)
    {
        double sum = 0;
        for (int i = lag; i < numbers.Length; i++)
            sum += Math.Abs(numbers[i] - numbers[i - lag]);
        return sum / Math.Max(1, numbers.Length - lag);
    }

    private static bool IsSmootherWithin(Column channel, Column key) => channel.Numbers.Length == key.Cells.Count()
        && key.Cells.Zip(channel.Numbers).GroupBy(row => row.First, row => row.Second).Average(series => MeanStep([.. series], 1))
        < 0.5 * MeanStep(channel.Numbers, 1);

    /// <summary>The length of a round in which no value comes twice; zero if there is none. A few rows may be lost.</summary>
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

    private List<Column> VaryingChannels() => roles.Channels.FindAll(channel => !channel.IsCounter && Changes(channel) > 0);

    private bool HasFewValues(Column column) => FewestRounds * column.Cells.Distinct().Count() <= table.Head.Count;

    /// <summary>Whether it comes back to its first value just where the time changes.</summary>
    private bool RoundsWithTime(Column column) => HasManyTies && Enumerable.Range(1, _times.Length - 1).All(i =>
        _times[i] != _times[i - 1] == (table.Head[i][column.Index] == table.Head[0][column.Index]));

    /// <summary>Whether it changes only where time falls. A column of zeros is likelier a channel at rest.</summary>
    private bool StepsWhereTimeFalls(Column column) => roles.Time is { Kind: CellKind.Number } time
        && time.Numbers.Length == table.Head.Count
        && Enumerable.Range(1, table.Head.Count - 1).All(i =>
            table.Head[i][column.Index] == table.Head[i - 1][column.Index] || time.Numbers[i] < time.Numbers[i - 1])
        && Array.Exists(column.Numbers, number => number != 0);
}
