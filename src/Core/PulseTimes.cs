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
    public Signal ToSignal(double start, double end) => ToSignal(Times.Times.ToArray(), _sizes, start, end);

    /// <summary>Only the pulses within the span, once they are all delayed by some seconds. There may be none.</summary>
    internal Signal ToSignalWithin(double start, double end, double delay)
    {
        var within = Times.Times.ToArray().Zip(_sizes, (time, size) => (Time: time + delay, Size: size))
            .Where(pulse => pulse.Time >= start && pulse.Time <= end).ToList();
        return ToSignal([.. within.Select(pulse => pulse.Time)], [.. within.Select(pulse => pulse.Size)], start, end);
    }

    private Signal ToSignal(double[] times, double[] sizes, double start, double end)
    {
        double shortest = times.Zip(times.Skip(1), (one, next) => next - one).Append(Guard.Positive(end - start)).Min();
        double latest = times.DefaultIfEmpty().Max(Math.Abs);
        double half = Math.Max(HalfWidth * shortest, 4 * (Math.BitIncrement(latest) - latest));
        double[] corners =
        [
            times.Select(time => time - 2 * half).Append(start).Min(),
            .. times.SelectMany(time => new[] { time - half, time, time + half }),
            times.Select(time => time + 2 * half).Append(end).Max(),
        ];

        // Each triangle has its size as its area, whatever the rounding of its corners.
        var heights = sizes.Select((size, p) => 2 * size / (corners[3 * p + 3] - corners[3 * p + 1]));
        double[] levels = [0, .. heights.SelectMany(height => new[] { 0, height, 0 }), 0];
        return new(Times.Name, TimeBase.Listed(corners, Times.Unit), levels, $"{_sizeUnit}/s")
        {
            PulseList = new(_sizeUnit, _sizes.Max(Math.Abs)),
        };
    }
}

/// <summary>Marks a signal that was drawn from <see cref="PulseTimes"/>, and so has no gaps and no true sampling.</summary>
internal sealed record PulseList(string SizeUnit, double LargestSize);
