using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>Lays sweeps that each have a clock of their own end to end on one, with a gap after each.</summary>
internal sealed class SweepClock
{
    // In lengths of a sweep. The true pause is unknown, but it is seldom shorter, and the frequency drifts during it.
    private const double Pause = 4;

    private readonly double[] _starts, _offsets;

    /// <summary>Sweeps that already follow each other with gaps keep their times.</summary>
    public SweepClock(IReadOnlyList<TimeBase> sweeps)
    {
        Sweeps = sweeps;
        _offsets = new double[sweeps.Count];
        for (int i = 1; i < sweeps.Count; i++)
        {
            double length = sweeps[i - 1].End - sweeps[i - 1].Start, end = sweeps[i - 1].End + _offsets[i - 1];
            _offsets[i] = sweeps[i].Start >= end + length / 2 ? 0 : end + Pause * length - sweeps[i].Start;
        }

        _starts = [.. sweeps.Select((sweep, i) => sweep.Start + _offsets[i])];
    }

    /// <summary>Each on its own clock.</summary>
    public IReadOnlyList<TimeBase> Sweeps { get; }

    /// <summary>What takes a sweep's own times to the common clock, in seconds.</summary>
    public double OffsetOf(int sweep) => _offsets[sweep];

    /// <summary>The index of the sweep at a time on the common clock.</summary>
    public int SweepAt(double time) => Math.Max(0, Sorted.LastAtOrBelow(_starts, time));

    /// <summary>The end of the sweep at a time, both on the common clock.</summary>
    public double EndAt(double time) => Sweeps[SweepAt(time)].End + _offsets[SweepAt(time)];

    /// <summary>How far through its sweep a time on the common clock lies, from 0 to 1.</summary>
    public double ShareAt(double time)
    {
        int sweep = SweepAt(time);
        return (time - _starts[sweep]) / (Sweeps[sweep].End - Sweeps[sweep].Start);
    }

    /// <summary>One channel of all sweeps, on the common clock.</summary>
    public Signal Join(IReadOnlyList<Signal> parts)
    {
        double[] times = new double[parts.Sum(part => part.Time.Count)], values = new double[times.Length];
        int at = 0;
        foreach (var (sweep, part) in parts.Index())
        {
            part.Values.CopyTo(values.AsSpan(at));
            for (int i = 0; i < part.Time.Count; i++)
                times[at++] = part.Time[i] + _offsets[sweep];
        }

        return new(parts[0].Name, TimeBase.Listed(times, parts[0].Time.Unit), values, parts[0].Unit)
        {
            PulseList = parts.Select(part => part.PulseList).MaxBy(list => list?.LargestSize),
        };
    }
}
