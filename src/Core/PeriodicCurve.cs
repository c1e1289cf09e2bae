using System.Collections.Immutable;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>A function of phase, tabulated at 2πi/n and linear in between, with a pointwise 95% band where it has one.</summary>
public sealed class PeriodicCurve
{
    internal const int DefaultGrid = 256;

    public PeriodicCurve(ReadOnlySpan<double> value)
    {
        ArgumentOutOfRangeException.ThrowIfZero(value.Length, nameof(value));
        Value = FiniteCopy(value, nameof(value));
    }

    public PeriodicCurve(ReadOnlySpan<double> value, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
        : this(value)
    {
        if (lower.Length != value.Length || upper.Length != value.Length)
            throw new ArgumentException("The band needs as many points as the curve.");
        (Lower, Upper) = (FiniteCopy(lower, nameof(lower)), FiniteCopy(upper, nameof(upper)));
    }

    public ImmutableArray<double> Value { get; }

    /// <summary>Empty where the curve has no band.</summary>
    public ImmutableArray<double> Lower { get; } = [];

    /// <summary>Empty where the curve has no band.</summary>
    public ImmutableArray<double> Upper { get; } = [];

    public int Count => Value.Length;

    public bool HasBand => !Lower.IsEmpty;

    internal double Mean => Statistics.Mean(Value.AsSpan());

    internal double Rms => Statistics.Rms(Value.AsSpan());

    /// <summary>The largest |value|.</summary>
    internal double Peak => Value.Max(Math.Abs);

    /// <summary>The phase of a grid point, in radians.</summary>
    public double PhaseOf(int index) => Math.Tau * index / Count;

    /// <summary>The value at any phase, in radians.</summary>
    public double At(double phase) => Angle.Interpolate(Value.AsSpan(), phase);

    /// <summary>The same curve on a grid of another size.</summary>
    public PeriodicCurve Resample(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        if (count == Count)
            return this;
        return HasBand ? new(OnGrid(Value), OnGrid(Lower), OnGrid(Upper)) : new(OnGrid(Value));

        double[] OnGrid(ImmutableArray<double> table) => Angle.Tabulate(count, phase => Angle.Interpolate(table.AsSpan(), phase));
    }

    /// <summary>The curve factor · f(θ + shift) + offset on a grid of the given size, without a band.</summary>
    internal PeriodicCurve Moved(int count, double shift, double factor = 1, double offset = 0) =>
        new(Angle.Tabulate(count, phase => factor * At(phase + shift) + offset));

    /// <summary>A curve whose band reaches equally far to either side of each point.</summary>
    internal static PeriodicCurve WithMargin(double[] value, Func<int, double> margin)
    {
        double[] margins = [.. value.Select((_, i) => margin(i))];
        return new(value, [.. value.Zip(margins, (mid, half) => mid - half)], [.. value.Zip(margins, (mid, half) => mid + half)]);
    }

    private static ImmutableArray<double> FiniteCopy(ReadOnlySpan<double> values, string name)
    {
        foreach (double value in values)
            Guard.Finite(value, name);
        return [.. values];
    }
}
