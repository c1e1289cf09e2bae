namespace PhaseFit.Forward.Predictions;

/// <summary>
/// A stationary random input of mean zero, with the correlation C(t) and the spectrum S(k) = ∫ C(t) e^(−ikt) dt.
/// </summary>
public sealed class Noise
{
    private readonly Func<double, double> _spectrum;

    private Noise(Func<double, double> spectrum) => _spectrum = spectrum;

    /// <summary>The RMS, where the correlation is exponential.</summary>
    internal double Deviation { get; private init; }

    /// <summary>0 for white noise; null for a given spectrum.</summary>
    internal double? CorrelationTime { get; private init; }

    internal bool IsTelegraph { get; private init; }

    /// <summary>C = amplitude² δ(t), in Stratonovich's sense.</summary>
    public static Noise White(double amplitude)
    {
        Guard.Positive(amplitude);
        return new(_ => amplitude * amplitude) { CorrelationTime = 0 };
    }

    /// <summary>Gaussian, with C = deviation² e^(−|t|/τ).</summary>
    public static Noise Coloured(double deviation, double correlationTime) => Exponential(deviation, correlationTime, false);

    /// <summary>Switches at random between ±amplitude, with C = amplitude² e^(−|t|/τ); it stays for 2τ on average.</summary>
    public static Noise Telegraph(double amplitude, double correlationTime) => Exponential(amplitude, correlationTime, true);

    /// <summary>Gaussian, with a one-sided power density in unit²/Hz: linear between the frequencies, and zero beyond.</summary>
    /// <exception cref="InputException">The frequencies do not rise from zero or above, or a density is negative.</exception>
    public static Noise FromSpectrum(IReadOnlyList<double> frequenciesHz, IReadOnlyList<double> densities)
    {
        double[] at = [.. frequenciesHz], power = [.. densities];
        if (at.Length < 2 || at.Length != power.Length || !at.Concat(power).All(value => value >= 0 && double.IsFinite(value))
            || at.Zip(at.Skip(1), (one, next) => next <= one).Contains(true))
        {
            throw new InputException("A spectrum needs two rising frequencies or more, each with a density of zero or above.");
        }

        return new(angular =>
        {
            double hertz = angular / Math.Tau;
            int found = Array.BinarySearch(at, hertz), above = ~found;
            return found >= 0 ? power[found] / 2 : above == 0 || above == at.Length ? 0
                : double.Lerp(power[above - 1], power[above], (hertz - at[above - 1]) / (at[above] - at[above - 1])) / 2;
        });
    }

    /// <summary>The same noise, so many times as large.</summary>
    internal Noise Times(double factor) => new(frequency => factor * factor * Spectrum(frequency))
    {
        Deviation = factor * Deviation,
        CorrelationTime = CorrelationTime,
        IsTelegraph = IsTelegraph,
    };

    /// <summary>S at a frequency in rad/s.</summary>
    internal double Spectrum(double frequency) => _spectrum(frequency);

    private static Noise Exponential(double deviation, double time, bool isTelegraph)
    {
        double level = 2 * Math.Pow(Guard.Positive(deviation), 2) * Guard.Positive(time);
        return new(k => level / (1 + k * k * time * time))
        {
            Deviation = deviation,
            CorrelationTime = time,
            IsTelegraph = isTelegraph,
        };
    }
}
