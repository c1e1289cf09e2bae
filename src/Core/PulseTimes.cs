namespace PhaseFit.Core;

/// <summary>A stimulus that is known only as a list of brief pulses, with or without their sizes.</summary>
public sealed class PulseTimes
{
    /// <summary>The unit of size where a list gives none: each pulse counts as one.</summary>
    internal const string Pulse = "pulse";

    // Half the width of a drawn pulse, as a share of the shortest time between two.
    private const double HalfWidth = 1e-3;

    private readonly double[] _sizes;
    private readonly string _sizeUnit;

    /// <param name="times">The pulses' centres.</param>
    /// <param name="sizes">One for each, such as its ∫ I dt. Empty counts each pulse as one.</param>
    /// <param name="sizeUnit">Z is in radians for each of this.</param>
    public PulseTimes(EventTimes times, ReadOnlySpan<double> sizes = default, string sizeUnit = Pulse)
    {
        ArgumentOutOfRangeException.ThrowIfZero(times.Times.Length, nameof(times));
        if (!sizes.IsEmpty && sizes.Length != times.Times.Length)
            throw new ArgumentException("Give one size for each pulse, or none.", nameof(sizes));
        Times = times;
        _sizes = sizes.IsEmpty ? [.. Enumerable.Repeat(1.0, times.Times.Length)] : [.. sizes];
        _sizeUnit = sizeUnit;
    }

    public EventTimes Times { get; }

    /// <summary>
    /// The stimulus for a fit of Z: zero over at least the given span, in seconds, but for a spike at each pulse.
    /// </summary>
    public Signal ToSignal(double start, double end)
    {
        double[] times = Times.Times.ToArray();
        double shortest = times.Zip(times.Skip(1), (one, next) => next - one).Append(Guard.Positive(end - start)).Min();
        double latest = Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        double half = Math.Max(HalfWidth * shortest, 4 * (Math.BitIncrement(latest) - latest));
        double[] corners =
        [
            Math.Min(start, times[0] - 2 * half),
            .. times.SelectMany(time => new[] { time - half, time, time + half }),
            Math.Max(end, times[^1] + 2 * half),
        ];

        // Each triangle has its size as its area, whatever the rounding of its corners.
        var heights = _sizes.Select((size, p) => 2 * size / (corners[3 * p + 3] - corners[3 * p + 1]));
        double[] levels = [0, .. heights.SelectMany(height => new[] { 0, height, 0 }), 0];
        return new(Times.Name, TimeBase.Listed(corners, Times.Unit), levels, $"{_sizeUnit}/s")
        {
            PulseList = new(_sizeUnit, _sizes.Max(Math.Abs)),
        };
    }
}

/// <summary>Marks a signal that was drawn from <see cref="PulseTimes"/>, and so has no gaps and no true sampling.</summary>
internal sealed record PulseList(string SizeUnit, double LargestSize);
