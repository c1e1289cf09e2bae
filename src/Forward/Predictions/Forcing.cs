using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions;

/// <summary>A periodic input I = f(Ωt), at any frequency Ω.</summary>
/// <param name="Waveform">f over one period, in the stimulus's unit and from its resting level.</param>
public sealed record Forcing(PeriodicCurve Waveform)
{
    private const int Points = 1024;

    /// <summary>A narrower pulse is an impulse.</summary>
    private const double LeastDuty = 0.01;

    public static Forcing Sine(double amplitude) => Shaped(amplitude, Math.Sin);

    /// <summary>At the amplitude for the first half of the period, and at its negative for the second.</summary>
    public static Forcing Square(double amplitude) => Shaped(amplitude, phase => 2 * OnShare(phase, 0.5) - 1);

    /// <summary>At the amplitude for the first share of the period, and at rest for the remainder.</summary>
    public static Forcing Pulses(double amplitude, double duty)
    {
        Option.Within(duty, LeastDuty, 1 - LeastDuty, "The pulses' share of the period");
        return Shaped(amplitude, phase => OnShare(phase, duty));
    }

    /// <summary>A recorded waveform, averaged over its periods.</summary>
    /// <param name="signal">Missing samples are left out.</param>
    /// <param name="period">In seconds; null where the signal is one period.</param>
    /// <param name="restingLevel">The level that counts as I = 0.</param>
    public static Forcing Recorded(Signal signal, double? period = null, double restingLevel = 0)
    {
        const int FewestSamples = 8;
        var time = signal.Time;
        double whole = time.Count / time.RateHz, length = period ?? whole, samples = Math.Round(length * time.RateHz);
        if (!(samples >= FewestSamples && samples <= time.Count))
            throw new InputException(Invariant($"'{signal.Name}' must hold a whole period of {FewestSamples} samples or more."));
        int bins = (int)Math.Min(samples, Points);
        double[] sums = new double[bins], counts = new double[bins];
        for (int i = 0; i < time.Count; i++)
        {
            int bin = (int)((long)Math.Round((time[i] - time.Start) / length * bins) % bins);
            if (!double.IsNaN(signal.Values[i]))
                (sums[bin], counts[bin]) = (sums[bin] + signal.Values[i] - restingLevel, counts[bin] + 1);
        }

        return counts.Contains(0)
            ? throw new InputException($"'{signal.Name}' has no sample in a part of its period. Give a recording without gaps.")
            : new(new PeriodicCurve([.. sums.Zip(counts, (sum, count) => sum / count)]).Resample(Points));
    }

    internal Forcing Times(double factor) => new(Waveform.Moved(Waveform.Count, 0, factor));

    private static Forcing Shaped(double amplitude, Func<double, double> shape)
    {
        Option.Finite(amplitude, "The amplitude");
        return new(new PeriodicCurve(Angle.Tabulate(Points, phase => amplitude * shape(phase))));
    }

    // The share of the cell round a grid point that lies within the pulse, which keeps the pulse's area exact.
    private static double OnShare(double phase, double duty) =>
        phase == 0 ? 0.5 : Math.Clamp((duty - phase / Math.Tau) * Points + 0.5, 0, 1);
}
