using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Parts a table's rows into segments as they stream by, and puts each on the file's clock.</summary>
internal sealed class TextSegments
{
    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly ReadOptions _options;
    private readonly ITimeColumn? _times;
    private readonly Lazy<double[]> _allTimes;
    private readonly List<Timing> _segments = [];
    private readonly List<(int Segment, long Sample, string Text)> _comments = [];

    /// <summary>A scope's sequence mode writes its acquisitions end to end, and says how long each is.</summary>
    private readonly double? _sequenceLength;
    private TimeAxis _axis;
    private ReadLog _log;
    private Settings _settings;
    private long _samplesBefore;
    private long _joins;

    /// <summary>The last time of the segment before, as the file wrote it.</summary>
    private double _ownEnd;

    public TextSegments(Table table, ColumnRoles roles, ReadOptions options)
    {
        (_table, _roles, _options, _log, _settings) = (table, roles, options, table.Log, table.Settings);
        _times = TimeAxis.OpenColumn(table, roles, options, table.Log);
        _allTimes = new(ReadAllTimes);
        _sequenceLength = _settings.Figure("segments") > 1 ? _settings.Figure("segmentsize") : null;
        _axis = NewAxis();
    }

    public ITimeColumn? Times => _times;

    /// <param name="scan">At a sample.</param>
    /// <param name="block">The settings of a header that comes again just before it.</param>
    public void Add(TableScan scan, Settings? block)
    {
        if (block is not null && _axis.Samples > 0 && Continues(scan, block))
            _joins++;
        else if (block is not null || _axis.Samples == _sequenceLength || (scan.FollowsBanner && scan.Time < _axis.Last))
            StartSegment(block ?? _settings);
        _axis.Add(scan.Time, scan.Row, scan.MissingBefore);
        if (scan.Comment is { } comment)
            _comments.Add((_segments.Count, _axis.Samples - 1, comment));
    }

    /// <summary>Declines a run that does not simply lengthen the segment.</summary>
    public bool TryAdd(NumberRun run, long firstLine) =>
        !(_axis.Samples + run.Rows > _sequenceLength) && _axis.TryAdd(run, firstLine);

    public Timing[] Finish()
    {
        EndSegment();
        if (_joins > 0)
        {
            _table.Log.Note(
                $"The header comes again {Counted(_joins, "time")} with no gap in time, so the rows are joined there.");
        }

        if (_segments.Count > 1)
            _table.Log.Note($"The rows make {Counted(_segments.Count, "segment")}, which are kept apart.");
        return [.. _segments];
    }

    /// <summary>
    /// Comments such as "#* drug added". Where the segments have no common clock, the names say which is meant.
    /// </summary>
    public IEnumerable<Mark> Marks()
    {
        bool overlap = _segments.Zip(_segments.Skip(1)).Any(pair => pair.Second.Start <= pair.First.End);
        return
            from comment in _comments
            let segment = _segments[comment.Segment]
            where segment.RateHz is not null
            from text in (" " + comment.Text).Split(" #", StringSplitOptions.RemoveEmptyEntries)
            let name = text.Split(' ', 2) is [var channel, var rest] && (channel == "*" || channel.All(char.IsAsciiDigit))
                ? rest
                : text
            select new Mark(
                overlap ? Invariant($"{name.Trim()} (segment {comment.Segment + 1})") : name,
                segment.TimeBase.Value[(int)comment.Sample]);
    }

    private TimeAxis NewAxis()
    {
        long first = _samplesBefore;
        return new(_roles, _options, _settings, _times, _log, count => _allTimes.Value.AsMemory((int)first, count));
    }

    /// <summary>Loggers that write in packets repeat the header before each, with no gap in time.</summary>
    private bool Continues(TableScan scan, Settings block)
    {
        if (block.Rate?.Value != _settings.Rate?.Value || block.Clock != _settings.Clock)
            return false;
        if (_times is not null)
            return scan.Time > _axis.Last && (_axis.Samples == 1 || scan.Time - _axis.Last < 1.5 * _axis.LongestStep);

        // The interval in the settings may be rounded, so the slack grows with the samples.
        double samplesBetween = (block.Start - _settings.Start) * block.Rate?.Value ?? double.NaN;
        return Math.Abs(samplesBetween - _axis.Samples) < 0.5 + 0.001 * _axis.Samples;
    }

    private void StartSegment(Settings settings)
    {
        if (_axis.Samples > 0)
            EndSegment();
        _table.Log.CheckSegments(_segments.Count + 1);
        (_settings, _log) = (settings, _segments.Count == 0 ? _table.Log : _table.Log.Aside());
        var unit = _axis.Unit;
        _axis = NewAxis();
        _axis.Unit = unit;
    }

    private void EndSegment()
    {
        var timing = _axis.Finish(_segments.LastOrDefault()?.RateHz);
        double ownEnd = timing.End;

        // A block keeps its own times unless the file says how long after the first it was recorded.
        double? delay = _sequenceLength is null
            ? _settings.Clock - _table.Settings.Clock
            : _settings.TriggerTime(_segments.Count + 1);
        if (_segments.Count > 0 && delay > 0)
        {
            bool restarts = timing.Start <= _ownEnd;
            timing = timing.Later(restarts ? delay.Value : Math.Max(0, _segments[0].Start + delay.Value - timing.Start));
        }

        _ownEnd = ownEnd;
        _segments.Add(timing);
        _samplesBefore += _axis.Samples;
        foreach (var warning in _log == _table.Log ? [] : _log.Warnings)
            _table.Log.WarnOnce(WarningKind.Of(warning), Invariant($"Segment {_segments.Count}: {warning.Message}"));
    }

    /// <summary>Even times are never kept, so uneven ones take a second pass over their column.</summary>
    private double[] ReadAllTimes()
    {
        bool wraps = _times is NumericTimes { RolloverSize: > 0 };
        _times!.Rewind();
        double[] times = LargeArray.Of<double>((int)_samplesBefore);
        int count = 0;
        using var scan = new TableScan(_table, _roles, _times, [],
            wraps ? null : (run, _) => !run.Times.Contains(0) && Keep(run.Times));
        while (count < times.Length && scan.Next() && double.IsFinite(scan.Time))
            Keep([scan.Time]);
        return count == times.Length ? times : throw _log.Error("It changed while it was read. Read a copy.");

        bool Keep(ReadOnlySpan<double> more)
        {
            more = more[..Math.Min(more.Length, times.Length - count)];
            more.CopyTo(times.AsSpan(count));
            count += more.Length;
            return true;
        }
    }
}
