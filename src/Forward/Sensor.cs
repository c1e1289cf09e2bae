using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Lab;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward;

/// <summary>
/// What measuring adds to each signal. Sizes are root mean squares, as shares of the signal's standard deviation.
/// </summary>
public sealed record Sensor
{
    /// <summary>The drift's correlation time, in cycles.</summary>
    private const double DriftCycles = 30;

    /// <summary>White noise.</summary>
    public double Noise
    {
        get;
        init => field = Option.Within(value, 0, 100, "The sensor's noise");
    }

    /// <summary>A sine at <see cref="HumHz"/>.</summary>
    public double Hum
    {
        get;
        init => field = Option.Within(value, 0, 100, "The hum");
    }

    /// <summary>In cycles per unit of the model's time.</summary>
    public double HumHz
    {
        get;
        init => field = Option.Within(value, 0, 1e12, "The hum's frequency");
    } = 50;

    /// <summary>A baseline that wanders over some 30 cycles.</summary>
    public double Drift
    {
        get;
        init => field = Option.Within(value, 0, 100, "The drift");
    }

    /// <summary>The converter's resolution over the signal's whole range; null is no converter.</summary>
    public int? Bits
    {
        get;
        init => field = value is { } bits ? Option.Within(bits, 1, 32, "The number of bits") : null;
    }

    internal void Measure(double[] signal, double interval, double period, RandomStream random)
    {
        double size = Statistics.StandardDeviation(signal), humPhase = Math.Tau * random.Uniform();
        var drift = new ColouredNoise(interval / (DriftCycles * period), random);
        for (int k = 0; k < signal.Length && Noise + Hum + Drift > 0; k++)
        {
            double hum = Math.Sqrt(2) * Math.Sin(humPhase + Math.Tau * HumHz * interval * k);
            signal[k] += size * (Noise * random.Normal() + Hum * hum + Drift * drift.Next());
        }

        if (Bits is not { } bits)
            return;
        double low = signal.Min(), level = (signal.Max() - low) / (Math.Pow(2, bits) - 1);
        for (int k = 0; k < signal.Length && level > 0; k++)
            signal[k] = low + level * Math.Round((signal[k] - low) / level);
    }
}
