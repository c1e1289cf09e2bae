namespace PhaseFit.Inference.Cycles;

/// <summary>The cycles that enter a fit, trial after trial. Each gives one equation: its advance = Σ effects + noise.</summary>
internal sealed class CycleTable
{
    // Cycles on either side that set the local period: enough to average the response out, few enough to follow drift.
    private const int Neighbours = 32;

    private readonly Cycle[] _cycles;
    private readonly int[] _trials;
    private readonly double[] _localPeriods;
    private readonly double[] _advances;

    public CycleTable(IReadOnlyList<IReadOnlyList<Cycle>> trials)
    {
        _cycles = [.. trials.SelectMany(cycles => cycles)];
        _trials = [.. trials.SelectMany((cycles, trial) => Enumerable.Repeat(trial, cycles.Count))];
        Trials = trials.Count(cycles => cycles.Count > 0);
        Period = _cycles.Length > 0 ? _cycles.Average(cycle => cycle.Length) : double.NaN;
        _localPeriods = LocalMeans(k => _cycles[k].Length);
        _advances = new double[Count];
        for (int k = 0; k < Count; k++)
            _advances[k] = Math.Tau * (1 - _cycles[k].Length / _localPeriods[k]);
        AddSlowPart();
    }

    public int Count => _cycles.Length;

    /// <summary>The trials that have any cycle.</summary>
    public int Trials { get; }

    /// <summary>The mean length of a cycle, in seconds.</summary>
    public double Period { get; }

    /// <summary>Whether each trial's cycles differ in length by no more than the rounding of their times.</summary>
    public bool IsPerfectlyRegular => TrialRanges().All(trial =>
    {
        double latest = Math.Max(Math.Abs(_cycles[trial.First].Start), Math.Abs(_cycles[trial.End - 1].End));
        double rounding = 4 * (Math.BitIncrement(latest) - latest), length = _cycles[trial.First].Length;
        return _cycles.Take(trial.First..trial.End).All(cycle => Math.Abs(cycle.Length - length) <= rounding);
    });

    public Cycle this[int k] => _cycles[k];

    public int TrialOf(int k) => _trials[k];

    public bool StartsTrial(int k) => k == 0 || _trials[k] != _trials[k - 1];

    /// <summary>Whether the cycle starts with the event that ends the one before.</summary>
    public bool Follows(int k) => !StartsTrial(k) && _cycles[k].Start == _cycles[k - 1].End;

    public double LocalPeriod(int k) => _localPeriods[k];

    /// <summary>2π − ωT in radians, up to a constant for each trial: how much phase the cycle got from outside.</summary>
    public double Advance(int k) => _advances[k];

    /// <summary>The mean of a per-cycle value over each cycle's neighbours in its trial.</summary>
    public double[] LocalMeans(Func<int, double> value)
    {
        var means = new double[Count];
        foreach (var (first, end) in TrialRanges())
        {
            double sum = 0;
            for (int k = first, low = first, high = first; k < end; k++)
            {
                for (; high < Math.Min(end, k + Neighbours + 1); high++)
                    sum += value(high);
                for (; low < k - Neighbours; low++)
                    sum -= value(low);
                means[k] = sum / (high - low);
            }
        }

        return means;
    }

    public IEnumerable<(int First, int End)> TrialRanges()
    {
        for (int first = 0, end = 1; end <= Count; end++)
        {
            if (end == Count || StartsTrial(end))
            {
                yield return (first, end);
                first = end;
            }
        }
    }

    /// <summary>All cycles where they are at most so many; else about so many, in evenly spread runs.</summary>
    public int[] Sample(int most)
    {
        const int Runs = 32;
        if (Count <= most)
            return [.. Enumerable.Range(0, Count)];
        int length = most / Runs;
        return [.. Enumerable.Range(0, Runs).SelectMany(run => Enumerable.Range((int)((long)run * Count / Runs), length))];
    }

    // With T̃ the local and T̄ the trial's period, the advance is 2π(1 − T/T̃) + 2π(1 − T̃/T̄): the first term has the right
    // scale under any drift, and the second puts the slow part back, since a slow stimulus acts there.
    private void AddSlowPart()
    {
        foreach (var (first, end) in TrialRanges())
        {
            double period = Core.Numerics.Statistics.Mean(_localPeriods.AsSpan(first..end));
            for (int k = first; k < end; k++)
                _advances[k] += Math.Tau * (1 - _localPeriods[k] / period);
        }
    }
}
