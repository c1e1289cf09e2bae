using System.Runtime.CompilerServices;

namespace PhaseFit.Core;

/// <summary>When a signal's samples were taken, in seconds: at a fixed rate, or at listed times that rise.</summary>
public sealed class TimeBase
{
    private const int StepProbes = 1001;

    private readonly ReadOnlyMemory<double> _listed;

    private TimeBase(int count, double start, double rateHz, ReadOnlyMemory<double> listed, TimeUnit? unit)
    {
        (Count, Start, RateHz, Unit) = (count, start, rateHz, unit ?? TimeUnit.Second);
        (_listed, IsUniform) = (listed, listed.IsEmpty);
    }

    public int Count { get; }

    public double Start { get; }

    /// <summary>The time of the last sample.</summary>
    public double End => this[Count - 1];

    /// <summary>Samples a second; the mean, where the times are listed.</summary>
    public double RateHz { get; }

    public bool IsUniform { get; }

    public TimeUnit Unit { get; }

    /// <summary>The usual time from one sample to the next, which a gap or a stray time does not change.</summary>
    internal double Step => IsUniform ? 1 / RateHz : Numerics.Statistics.Median(
        [.. Enumerable.Range(0, Math.Min(Count - 1, StepProbes)).Select(ProbedStep)]);

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsUniform ? Start + index / RateHz : ListedAt(index);
    }

    public static TimeBase Uniform(int count, double rateHz, double start = 0, TimeUnit? unit = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return new(count, Guard.Finite(start), Guard.Positive(rateHz), default, unit);
    }

    /// <summary>Two or more rising times. They are not copied, so leave them unchanged.</summary>
    public static TimeBase Listed(ReadOnlyMemory<double> times, TimeUnit? unit = null)
    {
        var span = times.Span;
        ArgumentOutOfRangeException.ThrowIfLessThan(span.Length, 2, nameof(times));
        Guard.Rising(span, nameof(times));
        return new(span.Length, span[0], (span.Length - 1) / (span[^1] - span[0]), times, unit);
    }

    /// <summary>The clock of which this is a part, or else this one. Sample numbers count from its start.</summary>
    internal TimeBase Whole { get => field ?? this; private init; }

    internal TimeBase Slice(int first, int count) =>
        new(count, this[first], IsUniform ? RateHz : (count - 1) / (this[first + count - 1] - this[first]),
            IsUniform ? default : _listed.Slice(first, count), Unit)
        { Whole = Whole };

    internal TimeBase Delayed(double seconds) =>
        new(Count, Start + seconds, RateHz, Array.ConvertAll(_listed.ToArray(), time => time + seconds), Unit);

    /// <summary>The last sample at or before a time; −1 before the first.</summary>
    internal int IndexAt(double time)
    {
        if (!IsUniform)
            return Numerics.Sorted.LastAtOrBelow(_listed.Span, time);
        int nearest = (int)Math.Clamp(Math.Round((time - Start) * RateHz), 0, Count - 1);
        return this[nearest] <= time ? nearest : nearest - 1;
    }

    private double ListedAt(int index) => _listed.Span[index];

    private double ProbedStep(int probe)
    {
        int index = (int)((long)probe * (Count - 1) / Math.Min(Count - 1, StepProbes));
        return this[index + 1] - this[index];
    }
}
