using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>A table whose rows belong to several series. Each series gives channels, or a segment if it is a trial.</summary>
internal sealed class LongTable : IRecordingSource
{
    /// <summary>A series with fewer rows, such as a recorder's first frame, is left out.</summary>
    private const int FewestRows = 2;

    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly List<Column> _keys;
    private readonly ReadOptions _options;
    private readonly List<Series> _series;

    /// <summary>For each channel, its column and its series, one for each trial.</summary>
    private readonly (Column Column, Series[] Trials)[] _channels;

    public LongTable(Table table, ColumnRoles roles, List<Column> keys, ReadOptions options)
    {
        (_table, _roles, _keys, _options) = (table, roles, keys, options);
        var all = ListSeries();
        _series = all.FindAll(series => series.Rows >= Math.Min(FewestRows, all.Max(other => other.Rows)));
        var values = roles.Channels.FindAll(column => !keys.Contains(column) && column != roles.Time);
        values = values.FindAll(column => !column.IsCounter) is [_, ..] measured ? measured : values;
        var groups = _series.GroupBy(series => series.Name).ToList();
        if ((long)groups.Count * values.Count > Limits.Columns)
            throw table.Log.Error(Invariant($"Its series make over {Limits.Columns:N0} channels, the limit. Split the file."));
        _channels = [.. groups.SelectMany(group => values.Select(column => (column, group.ToArray())))];
        Channels = Labels.MakeDistinct(_channels.Select(channel => channel.Column.Label with
        {
            Name = NameOf(channel.Trials[0].Name, channel.Column.Label.Name, isOnlyColumn: values.Count == 1),
        }), table.Log);
        table.Log.Note(Invariant($"The rows are a long table of {_series.Count:N0} series, told apart by ")
            + $"{Listed(keys.ConvertAll(key => key.Title))}. They are read as {Counted(_channels.Length, "channel")}"
            + (groups.Count < _series.Count ? ", with a segment for each trial." : "."));
        if (all.Except(_series).Select(series => ReadLog.Quote(series.Key.Replace('\0', '/'))).ToList() is [_, ..] lone)
        {
            table.Log.Warn(WarningKind.SkippedLines,
                $"The series {Listed(lone)} is left out, for having one row. Check its label.");
        }
    }

    public string Format => TextLayouts.Format;

    public IReadOnlyList<ChannelLabel> Channels { get; }

    /// <summary>What a row's series is known by.</summary>
    public static string SeriesOf(RowReader row, List<Column> keys) => keys.Count switch
    {
        0 => "",
        1 => row.Text(keys[0].Index),
        _ => string.Join('\0', keys.Select(key => row.Text(key.Index))),
    };

    /// <summary>For a pass before the table is read, which is when its times' assumptions are said.</summary>
    public static ITimeColumn? PreviewTimes(Table table, ColumnRoles roles, ReadOptions options) =>
        TimeAxis.OpenColumn(table, roles, options, new("") { ToleratesAmbiguity = true });

    public long ExpectedSamples(int channel) => _channels[channel].Trials.Sum(series => series.Rows);

    public Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        Column[] wanted = [.. channels.Select(i => _channels[i].Column).Distinct()];
        var times = TimeAxis.OpenColumn(_table, _roles, _options, _table.Log);
        var read = channels.SelectMany(i => _channels[i].Trials).Distinct().Index().ToDictionary(
            series => series.Item.Key, series => new Samples(this, series.Item, series.Index, times, wanted.Length));
        using var scan = new TableScan(_table, _roles, times, wanted) { Progress = progress };
        while (scan.Next())
            read.GetValueOrDefault(SeriesOf(scan.Row, _keys))?.Add(scan);
        scan.Tally.Report(_table.Log, Array.ConvertAll(wanted, column => column.Label.Name));
        var timings = read.ToDictionary(series => series.Key, series => series.Value.Axis.Finish(rateBefore: null));
        foreach (var (channel, sink) in channels.Zip(sinks))
        {
            int column = Array.IndexOf(wanted, _channels[channel].Column);
            foreach (var series in _channels[channel].Trials)
                sink.Append(read[series.Key].Values[column].Samples.Span);
        }

        return Array.ConvertAll(channels, i => Array.ConvertAll(_channels[i].Trials, series => timings[series.Key]));
    }

    public IEnumerable<Mark> ReadMarks() => [];

    private static string NameOf(string series, string column, bool isOnlyColumn) =>
        series == "" ? column : isOnlyColumn ? series : $"{series}/{column}";

    private List<Series> ListSeries()
    {
        OrderedDictionary<string, Series> found = [];
        using var scan = new TableScan(_table, _roles, PreviewTimes(_table, _roles, _options), []);
        while (scan.Next())
        {
            string key = SeriesOf(scan.Row, _keys);
            if (!found.TryGetValue(key, out var series))
                found[key] = series = new(key, NameAt(scan.Row));
            series.Rows++;
            _table.Log.CheckSegments(found.Count);
        }

        return [.. found.Values];
    }

    // A bare number would be taken for a channel's place, so it follows its column's name.
    private string NameAt(RowReader row) => ReadLog.Printable(string.Join('/', _keys.Where(key => !SeriesNames.NamesTrials(key))
        .Select(key => key.Kind == CellKind.Text ? row.Text(key.Index) : $"{key.Label.Name} {row.Text(key.Index)}".Trim())));

    /// <summary>The name is that of its channels, which all its trials share.</summary>
    private sealed class Series(string key, string name)
    {
        public string Key => key;

        public string Name => name;

        public long Rows { get; set; }
    }

    /// <summary>One series while it is read. It waits in memory, since a sink takes its segments in turn.</summary>
    private sealed class Samples
    {
        private readonly List<double> _times = [];
        private readonly ITimeColumn? _column;
        private double _wrappedBefore;

        public Samples(LongTable whole, Series series, int index, ITimeColumn? times, int columns)
        {
            var log = whole._table.Log.Within($"series {ReadLog.Quote(series.Key.Replace('\0', '/'))}", index);
            _column = times;
            Axis = new(whole._roles, whole._options, whole._table.Settings, times, log, _ => _times.ToArray());
            Values = SampleBuffer.Allocate([.. Enumerable.Repeat(series.Rows, columns)], log);
        }

        public TimeAxis Axis { get; }

        public SampleBuffer[] Values { get; }

        public void Add(TableScan scan)
        {
            // Where one series follows another, a clock only seems to pass midnight between them.
            if (_times.Count == 0)
                _wrappedBefore = _column?.Wrapped ?? 0;
            _times.Add(scan.Time - _wrappedBefore);
            Axis.Add(_times[^1], scan.Row);
            for (int i = 0; i < Values.Length; i++)
                Values[i].Append(scan.Values.Slice(i, 1));
        }
    }
}
