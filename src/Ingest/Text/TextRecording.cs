using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A recording in delimited text: a row for each sample and a column for each channel.</summary>
internal sealed class TextRecording : IRecordingSource
{
    /// <summary>Values gathered before they go to the sinks, over all channels; few enough to stay in cache.</summary>
    private const int BlockValues = 8192;

    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly ReadOptions _options;
    private readonly ChannelLabel[] _columnLabels;

    /// <summary>For each sweep that stands side by side, the place of each channel among the columns of values.</summary>
    private readonly int[][] _sweeps;
    private TextSegments? _segments;

    public TextRecording(Table table, ColumnRoles roles, ReadOptions options)
    {
        (_table, _roles, _options) = (table, roles, options);
        var log = table.Log;
        if (_roles.Channels.Count == 0)
        {
            throw log.Error("It holds times but no column of numbers beside them. "
                + "If these are the times of events, give the file with --events; otherwise export the channels too.");
        }

        _columnLabels = SettingLabels.Apply(_table.Settings, _roles.Channels);
        _sweeps = SettingLabels.Sweeps(_roles.Channels, _columnLabels);
        if (!_columnLabels.SequenceEqual(_roles.Channels.Select(column => column.Label)))
            log.Note("The settings give names or units of channels.");
        if (_sweeps.Length > 1)
            log.Note($"The columns are {Counted(_sweeps.Length, "sweep")} side by side, which are kept apart.");
        Channels = Labels.MakeDistinct(_sweeps[0].Select(LabelOf), log);
        foreach (var counter in Channels.Where(label => label.Kind == ChannelKind.Counter))
            log.Note($"{ReadLog.Quote(counter.Name)} counts samples or packets, so it is analysed only if it is named.");

        ChannelLabel LabelOf(int channel) => _roles.Channels.Count > 1 && _roles.Channels[channel].IsCounter
            ? _columnLabels[channel] with { Kind = ChannelKind.Counter }
            : _columnLabels[channel];
    }

    public string Format => "delimited text";

    public IReadOnlyList<ChannelLabel> Channels { get; }

    public double? Origin
    {
        get
        {
            if (_roles.Time is not { Kind: CellKind.Stamp } time)
                return null;
            var clock = new ClockTimes(_table, time, _roles.Date, _options, _table.Log);
            using var scan = new TableScan(_table, _roles, clock, []);
            return scan.Next() ? clock.Origin : null;
        }
    }

    public long ExpectedSamples(int channel) => _table.ExpectedRows * _sweeps.Length;

    public Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        // One pass reads all sweeps, so the later ones wait in memory for their turn.
        var waiting = SampleBuffer.Allocate([.. Enumerable.Repeat(_table.ExpectedRows, channels.Length * (_sweeps.Length - 1))],
            _table.Log);
        int[] columns = [.. _sweeps.SelectMany(sweep => channels.Select(i => sweep[i]))];
        string[] names = [.. _sweeps.SelectMany(_ => channels.Select(i => Channels[i].Name))];
        var segments = ReadColumns(columns, names, [.. sinks, .. waiting], progress);
        for (int i = 0; i < waiting.Length; i++)
            sinks[i % sinks.Length].Append(waiting[i].Samples.Span);
        double[] starts = _table.Settings.SweepStarts(_sweeps.Length);
        Timing[] all = [.. starts.SelectMany(start => segments.Select(segment => segment.Later(start)))];
        return Array.ConvertAll(channels, _ => all);
    }

    public IEnumerable<Mark> ReadMarks()
    {
        if (_segments is null)
            Read([0], [new SampleTally()], null);
        return _segments!.Marks();
    }

    private Timing[] ReadColumns(int[] columns, string[] names, ISampleSink[] sinks, IProgress<double>? progress)
    {
        var segments = _segments = new(_table, _roles, _options);
        int blockRows = Math.Max(16, BlockValues / sinks.Length), filled = 0;
        double[] block = new double[blockRows * sinks.Length], missing = new double[sinks.Length];
        double[] factors = Array.ConvertAll(columns, _ => 1.0);
        Array.Fill(missing, double.NaN);
        var wanted = Array.ConvertAll(columns, i => _roles.Channels[i]);
        using var scan = new TableScan(_table, _roles, segments.Times, wanted, TakeRun) { Progress = progress };
        while (scan.Next())
        {
            var settings = scan.Header is null ? null : new Settings(scan.Header);
            if (settings is not null)
                factors = FactorsOf(settings, scan.Header!, columns);
            segments.Add(scan, settings);
            for (long i = 0; i < scan.MissingBefore; i++)
                Add(missing);
            Add(scan.Values);
        }

        Flush();
        scan.Tally.Report(_table.Log, names);
        return segments.Finish();

        void Add(ReadOnlySpan<double> values)
        {
            for (int i = 0; i < values.Length; i++)
                block[i * blockRows + filled] = factors[i] * values[i];
            if (++filled == blockRows)
                Flush();
        }

        bool TakeRun(NumberRun run, long firstLine)
        {
            if (!segments.TryAdd(run, firstLine))
                return false;
            Flush();
            for (int i = 0; i < sinks.Length; i++)
            {
                foreach (ref double value in factors[i] == 1 ? [] : run.Channel(i))
                    value *= factors[i];
                sinks[i].Append(run.Channel(i));
            }

            return true;
        }

        void Flush()
        {
            for (int i = 0; i < sinks.Length; i++)
                sinks[i].Append(block.AsSpan(i * blockRows, filled));
            filled = 0;
        }
    }

    /// <summary>What brings a later block into the units of the first, as when a range has changed from mV to V.</summary>
    private double[] FactorsOf(Settings block, List<HeadRow> header, int[] columns)
    {
        var labels = SettingLabels.Apply(block, _roles.Channels);
        var names = _table.HeaderLines.Names;
        bool renamed = header.Exists(row => row[0] == names?[0]
            && !row.Cells.Take(row.Width).SequenceEqual(names.Cells.Take(names.Width)));
        return Array.ConvertAll(columns, i =>
            (renamed || labels[i].Name != _columnLabels[i].Name ? null : Labels.Factor(labels[i].Unit, _columnLabels[i].Unit))
            ?? throw _table.Log.Error(
                Invariant($"The block at line {header[0].Line} has other channels or units than the first. ")
                + "Export each block to a file of its own."));
    }
}
