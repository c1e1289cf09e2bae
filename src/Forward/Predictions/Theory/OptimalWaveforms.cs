using System.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>
/// The inputs f that lock at φ = 0 with the least power, or fastest. There Γ = ⟨Y f⟩ and Γ′ ∝ ⟨Y′ f⟩, where Y is the part of Z
/// that the ratio n:m meets: Y_kn = Z_km. A charge-balanced f has no mean, so Y then has none.
/// </summary>
internal sealed class OptimalWaveforms(Ratio ratio, bool isBalanced)
{
    /// <summary>Where Z jumps, Z′ has no bound, so the fastest waveform is kept to so many harmonics.</summary>
    public const int FastestHarmonics = 16;

    private const int Points = 1024;

    /// <summary>|Δ| / √⟨Y²⟩, by Cauchy and Schwarz.</summary>
    public double LeastRms(PeriodicCurve z, double detuning) => Math.Abs(detuning) / Math.Sqrt(Power(Resonant(z)));

    /// <summary>f = −Δ Y / ⟨Y²⟩, which puts the detuning at the edge of its range.</summary>
    public Forcing LeastPower(PeriodicCurve z, double detuning) => Shaped(Holding(Resonant(z), detuning));

    /// <summary>That waveform, with the rest of the power spent along −Y′; null where none is left.</summary>
    public Forcing? Fastest(PeriodicCurve z, double detuning, double rms)
    {
        Complex[] resonant = Resonant(z), holding = Holding(resonant, detuning);
        Complex[] slope = [.. resonant.Select((term, n) => n <= FastestHarmonics ? term * new Complex(0, n) : 0)];
        double factor = Math.Sqrt((rms * rms - Power(holding)) / Power(slope));
        return double.IsFinite(factor) ? Shaped([.. holding.Zip(slope, (held, steep) => held - factor * steep)]) : null;
    }

    private static Complex[] Holding(Complex[] resonant, double detuning)
    {
        double factor = -detuning / Power(resonant);
        return Array.ConvertAll(resonant, term => factor * term);
    }

    private static double Power(Complex[] terms) => 2 * terms.Sum(Harmonics.Power) - Harmonics.Power(terms[0]);

    private static Forcing Shaped(Complex[] terms) => new(Harmonics.Curve(terms, Points));

    private Complex[] Resonant(PeriodicCurve z)
    {
        var terms = Harmonics.Of(z);
        var resonant = new Complex[Harmonics.Most + 1];
        for (int k = isBalanced ? 1 : 0; k * ratio.SourceTurns < terms.Length && k * ratio.TargetTurns < resonant.Length; k++)
            resonant[k * ratio.TargetTurns] = terms[k * ratio.SourceTurns];
        return resonant;
    }
}
