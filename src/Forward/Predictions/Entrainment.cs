using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>
/// Locking to a weak periodic input, by averaging. At the ratio n:m the oscillator turns n times in m periods of the input, and
/// φ = θ − (n/m)Ωt obeys φ′ = Δ + Γ(φ) with the detuning Δ = ω − (n/m)Ω. The ratio is 1:1 unless one is given.
/// </summary>
public static class Entrainment
{
    /// <summary>Harmonics below this share of their curve are rounding error.</summary>
    private const double Negligible = 1e-9;

    /// <summary>
    /// The second order moves the edges of a range by a multiple of (RMS f · RMS Z)²/ω that a fit cannot give. These are the
    /// standard deviations of that multiple, for both edges together and for their distance from the middle. The first is up to
    /// 0.7 in six built-in models that attract within a radian, and 1.5 in Hodgkin and Huxley's, which takes four.
    /// </summary>
    private const double SecondOrderShift = 1, SecondOrderStretch = 0.3;

    public static DetuningRange LockingRange(PhaseModel model, Forcing forcing, Ratio? ratio = null) =>
        CircleFlow.Range(Average(model, forcing, ratio));

    /// <summary>The values of φ that stay, for an input of this frequency in rad/s.</summary>
    public static IReadOnlyList<LockedState> LockedStates(
        PhaseModel model, Forcing forcing, double frequency, Ratio? ratio = null) =>
        CircleFlow.States(WithOmegaError(model, forcing, ratio), Detuning(model, frequency, ratio));

    /// <summary>The mean of φ′ in rad/s, for an input of this frequency in rad/s; 0 in a lock.</summary>
    public static Interval SlipFrequency(PhaseModel model, Forcing forcing, double frequency, Ratio? ratio = null) =>
        WithOmegaError(model, forcing, ratio).IntervalOf(gamma => CircleFlow.Slip(gamma, Detuning(model, frequency, ratio)));

    /// <summary>
    /// The waveform of this RMS with the widest 1:1 range. The width Γ(a) − Γ(b) is the mean of f·(Z(a + ψ) − Z(b + ψ)), so by
    /// Cauchy and Schwarz f ∝ Z(ψ + s) − Z(ψ), with the shift s at which Z correlates least with itself.
    /// </summary>
    /// <exception cref="UnanswerableException">Z is constant.</exception>
    public static Forcing WidestLocking(PhaseModel model, double rms)
    {
        var z = PhaseModel.ToPredictFrom(model).Z;
        var correlation = Harmonics.Curve([.. Harmonics.Of(z).Select(term => (Complex)Harmonics.Power(term))], z.Count);
        double shift = z.PhaseOf(Enumerable.Range(0, z.Count / 2 + 1).MinBy(i => correlation.Value[i]));
        var shape = new PeriodicCurve(Angle.Tabulate(z.Count, phase => z.At(phase + shift) - z.At(phase)));
        return !IsFlat(z)
            ? new Forcing(shape).Times(Option.Finite(rms, "The RMS") / shape.Rms)
            : throw new UnanswerableException("Z is constant, so no weak input can lock this oscillator. Drive it elsewhere.");
    }

    internal static bool IsFlat(PeriodicCurve z) => z.Value.Max() - z.Value.Min() <= Negligible * z.Rms;

    internal static double Detuning(PhaseModel model, double frequency, Ratio? ratio) =>
        model.Omega - Turns(ratio ?? Ratio.OneToOne) * Guard.Positive(frequency);

    /// <summary>n/m.</summary>
    internal static double Turns(Ratio ratio) => (double)ratio.TargetTurns / ratio.SourceTurns;

    /// <exception cref="InputException">It is not in lowest terms.</exception>
    internal static (int N, int M) LowestTerms(Ratio ratio) =>
        ratio.SourceTurns > 0 && BigInteger.GreatestCommonDivisor(ratio.TargetTurns, ratio.SourceTurns) == 1
            ? (ratio.TargetTurns, ratio.SourceTurns)
            : throw new InputException($"Give the ratio in lowest terms and above zero, such as 1:2, not {ratio}.");

    /// <summary>Γ with ω's error too, for all that is asked at a frequency of the input and not at a detuning.</summary>
    internal static UncertainCurve WithOmegaError(PhaseModel model, Forcing forcing, Ratio? ratio) =>
        Average(model, forcing, ratio).Lifted(model.OmegaError);

    /// <summary>Γ(φ) = Σ_k Z_km f*_kn e^(ikmφ), over all integers k. A fit's errors include the second order.</summary>
    internal static UncertainCurve Average(PhaseModel model, Forcing forcing, Ratio? ratio)
    {
        var (n, m) = LowestTerms(ratio ?? Ratio.OneToOne);
        var input = Harmonics.Trimmed(Harmonics.Of(forcing.Waveform), Negligible);
        var gamma = UncertainCurve.Of(model).Map(z =>
        {
            var terms = Harmonics.Of(z, Math.Min(Harmonics.Most, (input.Length - 1) / n * m));
            for (int j = 0; j < terms.Length; j++)
                terms[j] = j % m == 0 ? terms[j] * Complex.Conjugate(input[j / m * n]) : 0;
            return Harmonics.Curve(terms, Math.Max(model.Z.Count, PeriodicCurve.DefaultGrid));
        });
        if (gamma.Modes.Count == 0)
            return gamma;
        double second = Math.Pow(forcing.Waveform.Rms * model.Z.Rms, 2) / model.Omega, peak = gamma.Mean.Peak;
        var stretch = gamma.Mean.Moved(gamma.Mean.Count, 0, peak > 0 ? SecondOrderStretch * second / peak : 0);
        return new UncertainCurve(gamma.Mean, [.. gamma.Modes, stretch]).Lifted(SecondOrderShift * second);
    }
}
