using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation;

/// <summary>A way to get an oscillator's phase from its waveform.</summary>
public abstract record PhaseEstimator
{
    private protected PhaseEstimator()
    {
    }

    /// <summary>Roughly the period, in seconds. Null searches all periods.</summary>
    public double? PeriodHint { get; init; }

    /// <summary>The landmark at phase 0. Null takes the method's natural one.</summary>
    public Landmark? Origin { get; init; }

    internal abstract string Name { get; }

    public Phase Estimate(Signal signal)
    {
        double[] x = signal.Values.ToArray();
        double[] finite = Array.FindAll(x, double.IsFinite);
        double low = Statistics.Quantile(finite, 0.005), high = Statistics.Quantile(finite, 0.995);
        double rise = 0, fall = 0;
        for (int i = 1; i < finite.Length; i++)
            (finite[i] > finite[i - 1] ? ref rise : ref fall) += Math.Pow(finite[i] - finite[i - 1], 4);
        double sign = rise >= fall ? 1 : -1, level = (low + high) / 2, margin = (high - low) / 4, last = double.NaN;
        bool armed = false;
        List<double> events = [];
        for (int i = 1; i < x.Length; i++)
        {
            double before = sign * (x[i - 1] - level), now = sign * (x[i] - level);
            if (before < 0 && now >= 0)
                last = signal.Time[i - 1] + before / (before - now) * (signal.Time[i] - signal.Time[i - 1]);
            if (armed && now > margin && double.IsFinite(last))
                events.Add(last);
            armed = now < -margin || (armed && !(now > margin));
        }

        var bare = new EventPhase().Estimate(new EventTimes(signal.Name, [.. events.Distinct()]));
        double[] waveform = Angle.Tabulate(PeriodicCurve.DefaultGrid, phase => bare.Cycles
            .Select(cycle => x[signal.Time.IndexAt(cycle.Start + cycle.Length * phase / Math.Tau + 0.5 / signal.Time.RateHz)])
            .Where(double.IsFinite).DefaultIfEmpty(level).Average());
        return new Phase(signal.Name, bare.Cycles)
        {
            Waveform = new(waveform),
            Account = new() { Method = "threshold", SignalUnit = signal.Unit, TimeUnit = signal.Time.Unit },
        };
    }
}
