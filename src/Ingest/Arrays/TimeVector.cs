using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Arrays;

/// <summary>One pass over a vector of times, in constant memory.</summary>
internal sealed class TimeVector
{
    private readonly TimeGrid _grid = new();
    private readonly StoredVector _vector;
    private readonly ReadLog _log;
    private bool _areWhole = true;
    private bool _areSingles = true;

    public TimeVector(StoredVector vector, TimeUnit? given, ReadLog log)
    {
        (_vector, _log) = (vector, log);
        vector.Store.Read(vector.Index, Add, () => Fault is not null);
        Unit = TimeNames.UnitOf(new(vector.Name, vector.Unit)) ?? given ?? NumericTimes.UnixUnit(_grid.First) ?? TimeUnit.Second;
        if (vector.Unit != "" && TimeUnits.Find(vector.Unit) is null && given is null)
            Fault ??= $"the unit {ReadLog.Quote(vector.Unit)} is not a known unit of time";
        if (!(_grid.Last > _grid.First))
            Fault ??= "the times do not rise";
        double largest = Math.Max(Math.Abs(_grid.First), Math.Abs(_grid.Last));
        IsEven = Fault is null && _grid.IsEven(_areWhole ? 1 : _areSingles ? Math.ScaleB(largest, -23) : 0);
    }

    /// <summary>Why the vector cannot be time; null if it can.</summary>
    public string? Fault { get; private set; }

    public TimeUnit Unit { get; }

    public bool IsEven { get; }

    /// <summary>Whether it is even, or at least has no step more than 5% longer than another.</summary>
    public bool IsSteady => IsEven || (Fault is null && Repeats == 0 && _grid.LongestStep < 1.05 * _grid.ShortestStep);

    public long Repeats => _grid.Repeats;

    public Timing Timing
    {
        get
        {
            double rate = SettingNames.RateOf(_grid.MeanStep * Unit.Seconds), start = InSeconds(_grid.First);
            return IsEven ? Timing.Uniform(_vector.Count, rate, start, Unit) : new(_vector.Count, rate, start, new(List));
        }
    }

    public bool Agrees(TimeVector other) => other.Fault is null
        && Math.Abs(InSeconds(_grid.First) - other.InSeconds(other._grid.First))
        + Math.Abs(InSeconds(_grid.Last) - other.InSeconds(other._grid.Last)) < 0.01 * _grid.MeanStep * Unit.Seconds;

    private double InSeconds(double time) => (time - (_vector.HoldsStamps ? _grid.First : 0)) * Unit.Seconds;

    private void Add(ReadOnlySpan<double> times)
    {
        foreach (double time in times)
        {
            if (!double.IsFinite(time) || (_grid.Count > 0 && time < _grid.Last))
            {
                Fault ??= Invariant(
                    $"time {(double.IsFinite(time) ? "runs backwards" : "is missing")} at sample {_grid.Count + 1:N0}");
            }

            if (Fault is not null)
                return;
            _grid.Add(time);
            (_areWhole, _areSingles) = (_areWhole && double.IsInteger(time), _areSingles && (float)time == time);
        }
    }

    private TimeBase List()
    {
        var buffer = SampleBuffer.Allocate([_vector.Count], _log)[0];
        _vector.Store.Read([(_vector.Index, buffer)]);
        foreach (ref double time in buffer.Samples.Span)
            time = InSeconds(time);
        TimeGrid.SpreadRepeats(buffer.Samples.Span);
        return double.IsFinite(buffer.Samples.Span[^1])
            ? TimeBase.Listed(buffer.Samples, Unit)
            : throw _log.Error($"The numbers in {Variables.Title(_vector.Path)} are too large to be times. Give --rate HZ.");
    }
}
