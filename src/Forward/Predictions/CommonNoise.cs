using System.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>Uncoupled copies of an oscillator under one weak noise, to second order in the noise.</summary>
public static class CommonNoise
{
    /// <summary>The rate in 1/s at which a small phase difference grows: Λ = −½ Σ n² |Z_n|² S(nω), over all integers n.</summary>
    public static Interval LyapunovExponent(PhaseModel model, Noise noise) =>
        UncertainCurve.Of(model).IntervalOf(z => Terms(z, model.Omega, noise).Sum());

    /// <summary>
    /// The stationary density of two copies' phase difference: P(φ) ∝ 1 / (h(0) − h(φ) + E ⟨Z²⟩), where
    /// h(φ) = Σ |Z_n|² S(nω) e^(inφ).
    /// </summary>
    /// <param name="model">Each copy.</param>
    /// <param name="common">The noise that both get.</param>
    /// <param name="independent">√E: the amplitude of the white noise that each gets alone, through the same input.</param>
    public static PeriodicCurve PhaseDifferences(PhaseModel model, Noise common, double independent)
    {
        double own = Math.Pow(Guard.Positive(independent), 2);
        return UncertainCurve.Of(model).Banded(z =>
        {
            Complex[] powers = [.. Harmonics.Of(z).Select((term, n) => Harmonics.Power(term) * common.Spectrum(n * model.Omega))];
            var shared = Harmonics.Curve(powers, Math.Max(z.Count, PeriodicCurve.DefaultGrid));
            double floor = own * z.Rms * z.Rms;
            var weights =
                new PeriodicCurve([.. shared.Value.Select(value => 1 / (Math.Max(0, shared.Value[0] - value) + floor))]);
            return weights.Moved(weights.Count, 0, 1 / (Math.Tau * weights.Mean));
        });
    }

    /// <summary>What each harmonic n ≥ 0, with its mirror image, adds to Λ.</summary>
    internal static double[] Terms(PeriodicCurve z, double omega, Noise noise) =>
        [.. Harmonics.Of(z).Select((term, n) => -n * n * Harmonics.Power(term) * noise.Spectrum(n * omega))];
}
