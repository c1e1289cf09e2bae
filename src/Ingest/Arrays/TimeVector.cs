using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Arrays;

/// <summary>One pass over a vector of times, in constant memory.</summary>
internal sealed class TimeVector
{
    private readonly TimeGrid _grid = new();
    private readonly Rollover _rollover = new(countsSamples: false);
    private readonly StoredVector _vector;
    private readonly TimeUnit? _statedUnit;
    private readonly ReadLog _log;
    private double _firstPadding;
    private bool _areWhole = true;
    private bool _areSingles = true;

    public TimeVector(StoredVector vector, TimeUnit? given, ReadLog log)
    {
        (_vector, _log) = (vector, log);
        vector.Store.Read(vector.Index, Add, () => Fault is not null);
        _statedUnit = TimeNames.UnitOf(new(vector.Name, vector.Unit)) ?? given ?? NumericTimes.UnixUnit(_grid.First)
            ?? (vector.HoldsStamps ? TimeUnit.Second : null);
        if (vector.Unit != "" && TimeUnits.Find(vector.Unit) is null && given is null)
            Fault ??= $"the unit {ReadLog.Quote(vector.Unit)} is not a known unit of time";
        if (!(_grid.Last > _grid.First))
            Fault ??= "the times do not rise";
        IsEven = Fault is null && _grid.IsEven(Resolution);
    }

    /// <summary>Why the vector cannot be time; null if it can.</summary>
    public string? Fault { get; private set; }

    /// <summary>Seconds, where nothing states it.</summary>
    public TimeUnit Unit => _statedUnit ?? TimeUnit.Second;

    public bool IsEven { get; }

    /// <summary>Whether it is even, or at least has no step more than 5% longer than another.</summary>
    public bool IsSteady => IsEven || (Fault is null && Repeats == 0 && _grid.LongestStep < 1.05 * _grid.ShortestStep);

    public long Repeats => _grid.Repeats;

    /// <summary>The zeros or missing times at its end, as of an array that was never filled.</summary>
    public long Padding { get; private set; }

    private double Resolution =>
        _areWhole ? 1 : _areSingles ? Math.ScaleB(Math.Max(Math.Abs(_grid.First), Math.Abs(_grid.Last)), -23) : 0;

    private double Origin => _vector.HoldsStamps ? _grid.First : 0;

    /// <summary>Holds the times against the rates that the file states, and says what it finds. There must be no fault.</summary>
    public Timing Decide(IReadOnlyList<StatedRate> rates, ReadLog log)
    {
        string title = Variables.Title(_vector.Path);
        var reading = new TimeClaims(title, _grid, Resolution)
        {
            Unit = _statedUnit,
            Rates = rates,
            AreStamps = _vector.HoldsStamps || _grid.First >= 1e9,
        }.Decide(log);
        if (reading.Conflict is { } conflict)
        {
            log.Warn(WarningKind.Ambiguous, conflict);
            return Timing.Unknown(_grid.Count, _log.Error(conflict));
        }

        log.Note($"Time is {title}, in {reading.Unit.Symbol}, {(reading.EvenRateHz is null ? "unevenly" : "evenly")} spaced."
            + (_rollover.Count > 0 ? $" It rolls over {Counted(_rollover.Count, "time")}." : "")
            + (Padding > 0 ? $" Its last {Counted(Padding, "sample")} are padding, and are left out." : ""));
        double start = (_grid.First - Origin) * reading.Scale;
        return reading.EvenRateHz is { } rate
            ? Timing.Uniform(_grid.Count, rate, start, reading.Unit)
            : new(_grid.Count, SettingNames.RateOf(_grid.MeanStep * reading.Scale), start, new(() => List(reading)));
    }

    public bool Agrees(TimeVector other) => other.Fault is null
        && Math.Abs(InSeconds(_grid.First) - other.InSeconds(other._grid.First))
        + Math.Abs(InSeconds(_grid.Last) - other.InSeconds(other._grid.Last)) < 0.01 * _grid.MeanStep * Unit.Seconds;

    private double InSeconds(double time) => (time - Origin) * Unit.Seconds;

    private void Add(ReadOnlySpan<double> stored)
    {
        foreach (double number in stored)
        {
            double time = Padding > 0 ? number : _rollover.Unwrap(number);
            if (_grid.Count > 1 && (double.IsNaN(time) || (time == 0 && _grid.Last > 0)))
            {
                _firstPadding = Padding++ == 0 ? time : _firstPadding;
                continue;
            }

            // Times that go on show that what came before them was no padding.
            time = Padding > 0 ? _firstPadding : time;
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

    private TimeBase List(TimeReading reading)
    {
        var buffer = SampleBuffer.Allocate([_vector.Count], _log)[0];
        _vector.Store.Read([(_vector.Index, buffer)]);
        var times = buffer.Samples[..(int)_grid.Count];
        var rollover = new Rollover(countsSamples: false);
        foreach (ref double time in times.Span)
            time = (rollover.Unwrap(time) - Origin) * reading.Scale;
        TimeGrid.SpreadRepeats(times.Span);
        return double.IsFinite(times.Span[^1])
            ? TimeBase.Listed(times, reading.Unit)
            : throw _log.Error($"The numbers in {Variables.Title(_vector.Path)} are too large to be times. Give --rate HZ.");
    }
}
