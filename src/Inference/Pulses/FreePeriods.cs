using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Pulses;

/// <summary>
/// The undisturbed period at any cycle: the mean of the nearest free cycles in its trial, as many as drift allows.
/// </summary>
internal sealed class FreePeriods
{
    private static readonly int[] Reaches = [3, 10, 30, 100, int.MaxValue / 2];

    private readonly CycleTable _table;
    private readonly int[] _free, _trials;
    private readonly double[] _sums;
    private readonly int _reach;

    public FreePeriods(CycleTable table, int[] free)
    {
        (_table, _free, _trials) = (table, free, Array.ConvertAll(free, table.TrialOf));
        _sums = new double[free.Length + 1];
        for (int i = 0; i < free.Length; i++)
            _sums[i + 1] = _sums[i] + table[free[i]].Length;
        _reach = Reaches.MinBy(LeaveOneOutError);
        StandardError = LeaveOneOutError(_reach) / Math.Sqrt(free.Length);
    }

    public int Count => _free.Length;

    /// <summary>In seconds.</summary>
    public double Mean => _sums[^1] / Count;

    /// <summary>Of the mean free period, in seconds; NaN where no trial has two free cycles.</summary>
    public double StandardError { get; }

    /// <summary>In seconds; NaN in a trial without a free cycle.</summary>
    public double At(int k)
    {
        var (sum, count) = Near(k, _reach);
        return sum / count;
    }

    private (double Sum, int Count) Near(int k, int reach)
    {
        int trial = _table.TrialOf(k), next = Sorted.LastAtOrBelow(_free, k) + 1;
        int first = Math.Max(Sorted.LastAtOrBelow(_trials, trial - 1) + 1, next - reach);
        int end = Math.Min(Sorted.LastAtOrBelow(_trials, trial) + 1, next + reach);
        return (_sums[end] - _sums[first], end - first);
    }

    private double LeaveOneOutError(int reach) => Statistics.Rms(
    [
        .. from k in _free
           let near = Near(k, reach)
           where near.Count > 1
           select _table[k].Length - (near.Sum - _table[k].Length) / (near.Count - 1),
    ]);
}
