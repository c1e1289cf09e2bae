using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>One recorded channel. Values keep their file's unit, and a missing sample is NaN.</summary>
public sealed class Signal
{
    private readonly ReadOnlyMemory<double> _values;

    /// <summary>The values are not copied, so leave them unchanged.</summary>
    public Signal(string name, TimeBase time, ReadOnlyMemory<double> values, string unit = "")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(time);
        ArgumentNullException.ThrowIfNull(unit);
        if (values.Length != time.Count)
            throw new ArgumentException(Invariant($"There are {values.Length} values for {time.Count} times."), nameof(values));
        Extremes = VectorScan.Extremes(values.Span);
        if (double.IsInfinity(Extremes.Low) || double.IsInfinity(Extremes.High))
            throw new ArgumentException("A value is infinite. Mark a missing sample with NaN.", nameof(values));
        (Name, Time, _values, Unit) = (name, time, values, unit);
    }

    /// <summary>The channel's name, without its unit.</summary>
    public string Name { get; }

    /// <summary>Empty where the file gives none.</summary>
    public string Unit { get; }

    public TimeBase Time { get; }

    public ReadOnlySpan<double> Values => _values.Span;

    /// <summary>Both are NaN where every sample is missing.</summary>
    internal (double Low, double High) Extremes { get; }

    /// <summary>Whether it is known to have no <see cref="WildSamples"/>.</summary>
    internal bool IsTame { get; set; }

    /// <summary>Null for a recorded channel.</summary>
    internal PulseList? PulseList { get; init; }

    /// <summary>The samples from one time to another, both included; null where they are fewer than two.</summary>
    internal Signal? Within(double from, double to)
    {
        int first = from > Time.Start ? Time.IndexAt(Math.BitDecrement(from)) + 1 : 0;
        int count = (to < Time.End ? Time.IndexAt(to) + 1 : Time.Count) - first;
        return count < 2 ? null : new(Name, Time.Slice(first, count), _values.Slice(first, count), Unit);
    }

    internal Signal Delayed(double seconds) =>
        seconds == 0 ? this : new(Name, Time.Delayed(seconds), _values, Unit) { PulseList = PulseList };

    internal Signal Renamed(string name) => name == Name ? this : new(name, Time, _values, Unit);
}
