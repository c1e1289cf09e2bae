namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>A trace at a lower rate, so that the cost of a transform does not grow with the samples in a cycle.</summary>
internal sealed class Decimated
{
    private readonly float[] _values;
    private readonly int _count;

    /// <param name="trace">Lends its scratch space, so a trace has one decimated copy at a time.</param>
    /// <param name="period">In the trace's samples.</param>
    /// <param name="fewestPerCycle">The rate is halved for as long as a cycle keeps this many samples.</param>
    public Decimated(Trace trace, double period, int fewestPerCycle)
    {
        (_values, _count, Factor) = (trace.Values, trace.Values.Length, 1);
        for (; period / Factor >= 2 * fewestPerCycle; Factor *= 2)
            (_count, _values) = (Series.Halve(_values.AsSpan(0, _count), trace.Scratch), trace.Scratch);
        Period = period / Factor;
    }

    public ReadOnlySpan<float> Values => _values.AsSpan(0, _count);

    /// <summary>The trace's samples in one of these.</summary>
    public int Factor { get; }

    /// <summary>In these samples.</summary>
    public double Period { get; }

    /// <summary>The samples of a run within a reach of one of them, extended as by <see cref="CopyExtended"/>.</summary>
    public ReadOnlySpan<float> Around(int centre, int reach, Stretch run, float[] scratch)
    {
        if (centre - reach >= run.Start && centre + reach < run.End)
            return _values.AsSpan(centre - reach, 2 * reach + 1);
        CopyExtended(centre - reach, run, scratch.AsSpan(0, 2 * reach + 1));
        return scratch.AsSpan(0, 2 * reach + 1);
    }

    /// <summary>
    /// Fills the target with a run's samples from a start on. Beyond the run's ends they repeat its first or last period,
    /// which upsets a filter far less than zeros would.
    /// </summary>
    public void CopyExtended(int start, Stretch run, Span<float> target)
    {
        int from = Math.Max(start, run.Start), to = Math.Min(start + target.Length, run.End);
        _values.AsSpan(from..to).CopyTo(target[(from - start)..]);
        for (int i = start; i < from; i++)
            target[i - start] = At(i + Math.Ceiling((run.Start - i) / Period) * Period);
        for (int i = to; i < start + target.Length; i++)
            target[i - start] = At(i - Math.Ceiling((i - (run.End - 1)) / Period) * Period);

        float At(double place)
        {
            int below = Math.Clamp((int)place, run.Start, run.End - 2);
            return float.Lerp(_values[below], _values[below + 1], (float)(place - below));
        }
    }
}
