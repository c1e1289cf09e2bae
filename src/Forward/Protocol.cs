using PhaseFit.Forward.Lab;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward;

/// <summary>A stimulus for the virtual lab. Times are in cycles of the stimulated oscillator.</summary>
public abstract record Protocol
{
    private protected Protocol(double radians) => Strength = Strength.Radians(radians);

    /// <summary>Each protocol says what its raw strength is, and which phase shift its strength in radians is.</summary>
    public Strength Strength { get; init; }

    /// <summary>The phase shift that a raw strength of 1 causes.</summary>
    internal abstract double RadiansPerUnit(PhaseModel model);

    /// <summary>Writes the stimulus for a raw strength of 1. It acts as the straight lines between these samples.</summary>
    internal abstract void Fill(Span<double> samples, double interval, double period, RandomStream random);
}

/// <summary>
/// Brief pulses at random intervals. Raw strength is a pulse's area; in radians, the largest shift that one causes.
/// </summary>
public sealed record PulseProtocol() : Protocol(0.05)
{
    /// <summary>Rounded to whole samples, one at least.</summary>
    public double Width
    {
        get;
        init => field = Option.Within(value, 0, 1, "A pulse's width in cycles");
    } = 0.02;

    /// <summary>
    /// The mean time from one pulse to the next, which varies evenly by half a cycle either way, or by half of itself if less.
    /// </summary>
    public double Interval
    {
        get;
        init => field = Option.Within(value, 0.01, 1e6, "The interval between pulses in cycles");
    } = 4;

    /// <summary>Whether every second pulse has the opposite sign.</summary>
    public bool Alternating { get; init; }

    internal override double RadiansPerUnit(PhaseModel model) => model.Z.Peak;

    internal override void Fill(Span<double> samples, double interval, double period, RandomStream random)
    {
        double perCycle = period / interval, position = 0, width = Math.Max(1, Math.Round(Width * perCycle));
        for (int sign = 1; ; sign = Alternating ? -sign : sign)
        {
            position += perCycle * (Interval + Math.Min(1, Interval) * (random.Uniform() - 0.5));
            if (position + width + 2 > samples.Length)
                return;
            foreach (ref double sample in samples.Slice(1 + (int)position, (int)width))
                sample += sign / (width * interval);
        }
    }
}

/// <summary>Periodic forcing. Raw strength multiplies the waveform; in radians, it bounds the shift in one cycle.</summary>
public sealed record PeriodicProtocol() : Protocol(0.1)
{
    /// <summary>The forcing's frequency over the oscillator's. The default, √5 − 1, is far from every simple resonance.</summary>
    public double FrequencyRatio
    {
        get;
        init => field = Option.Within(value, 1e-6, 1e6, "The forcing's frequency ratio");
    } = Math.Sqrt(5) - 1;

    /// <summary>One period of the forcing; null is a sine.</summary>
    public PeriodicCurve? Waveform { get; init; }

    /// <summary>|∫ Z I dt| ≤ rms Z · rms I · period.</summary>
    internal override double RadiansPerUnit(PhaseModel model) =>
        model.Z.Rms * (Waveform?.Rms ?? Math.Sqrt(0.5)) * Math.Tau / model.Omega;

    internal override void Fill(Span<double> samples, double interval, double period, RandomStream random)
    {
        const int FewestSamples = 8;
        double turns = FrequencyRatio * interval / period;
        if (turns * FewestSamples > 1)
        {
            throw new InputException(
                Invariant($"The forcing has {1 / turns} samples a period and needs {FewestSamples}. Sample faster."));
        }

        for (int k = 0; k < samples.Length; k++)
            samples[k] = Waveform?.At(Math.Tau * turns * k) ?? Math.Sin(Math.Tau * turns * k);
    }
}

/// <summary>
/// Gaussian noise. Raw strength is its standard deviation or, if it is white, σ in ⟨I(t) I(s)⟩ = σ² δ(t − s); in radians, the
/// standard deviation of the phase that it adds in a cycle.
/// </summary>
public sealed record NoiseProtocol() : Protocol(0.1)
{
    /// <summary>0 is white up to the sample rate; more is an Ornstein-Uhlenbeck process.</summary>
    public double CorrelationTime
    {
        get;
        init => field = Option.Within(value, 0, 1e6, "The noise's correlation time in cycles");
    } = 0.02;

    /// <summary>The variance in a period T is T ⟨Z²⟩ for white noise, and else T ∫ ⟨Z(θ) Z(θ + ωs)⟩ e^(−|s|/τ) ds.</summary>
    internal override double RadiansPerUnit(PhaseModel model)
    {
        double period = Math.Tau / model.Omega;
        if (CorrelationTime == 0)
            return model.Z.Rms * Math.Sqrt(period);

        // Z filtered by the decaying kernel, step by step; the first turn finds the periodic start.
        double decay = Math.Exp(-1 / (CorrelationTime * model.Z.Count)), filtered = 0, overlap = 0;
        foreach (double z in model.Z.Value)
            filtered = decay * filtered + (1 - decay) * z;
        filtered /= 1 - Math.Exp(-1 / CorrelationTime);
        foreach (double z in model.Z.Value)
        {
            overlap += z * (z + (filtered - z) * (1 - decay) * CorrelationTime * model.Z.Count);
            filtered = decay * filtered + (1 - decay) * z;
        }

        return period * Math.Sqrt(2 * CorrelationTime * overlap / model.Z.Count);
    }

    internal override void Fill(Span<double> samples, double interval, double period, RandomStream random)
    {
        var noise = new ColouredNoise(interval / (CorrelationTime * period), random);
        foreach (ref double sample in samples)
            sample = noise.Next() / (CorrelationTime == 0 ? Math.Sqrt(interval) : 1);
    }
}
