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

    public TextRecording(TextFile file, ReadOptions options, ReadLog log)
    {
        (_table, _options) = (new(file, options), options);
        _roles = new(_table, options.RateHz is not null);
        if (_roles.Channels.Count == 0)
        {
            throw log.Error("It holds times but no column of numbers beside them. "
                + "If these are the times of events, give the file with --events; otherwise export the channels too.");
        }

        Channels = Labels.MakeDistinct(_roles.Channels.Select(column => column.Label), log);
    }

    public string Format => "delimited text";

    public IReadOnlyList<ChannelLabel> Channels { get; }

    public long ExpectedSamples => _table.ExpectedRows;

    public IReadOnlyList<Timing> Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        var axis = new TimeAxis(_table, _roles, _options);
        using var scan = new TableScan(_table, _roles, axis.Times, Array.ConvertAll(channels, i => _roles.Channels[i]));
        int blockRows = Math.Max(16, BlockValues / sinks.Length), filled = 0;
        double[] block = new double[blockRows * sinks.Length], missing = new double[sinks.Length];
        Array.Fill(missing, double.NaN);
        double reported = 0;
        while (scan.Next())
        {
            axis.Add(scan);
            for (long i = 0; i < scan.MissingBefore; i++)
                Add(missing);
            Add(scan.Values);
        }

        Flush();
        scan.Tally.Report(_table.Log, Array.ConvertAll(channels, i => Channels[i].Name));
        var timing = axis.Finish();
        return Array.ConvertAll(channels, _ => timing);

        void Add(ReadOnlySpan<double> values)
        {
            for (int i = 0; i < values.Length; i++)
                block[i * blockRows + filled] = values[i];
            if (++filled == blockRows)
                Flush();
        }

        void Flush()
        {
            for (int i = 0; i < sinks.Length; i++)
                sinks[i].Append(block.AsSpan(i * blockRows, filled));
            filled = 0;
            if (progress is not null && scan.Row.ShareRead is var share && share >= reported + 0.01)
                progress.Report(reported = Math.Min(share, 1));
        }
    }
}
