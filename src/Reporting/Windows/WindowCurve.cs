using PhaseFit.Core.Numerics;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Windows;

/// <summary>What makes two windows' curves the same curve. Only a Γ has a ratio.</summary>
internal sealed record CurveName(string Source, string Target, Ratio? Ratio)
{
    public bool IsCoupling => Ratio is not null;

    public string Symbol => IsCoupling ? "Γ" : "Z";

    public string Title => IsCoupling ? $"Γ of {Source} → {Target}" : $"Z of {Target} to {Source}";
}

/// <summary>A Z or a Γ of one window, against the first window's phase.</summary>
/// <param name="Name">Which curve it is.</param>
/// <param name="Verdict">In that window.</param>
/// <param name="Fit">Null where it is unidentifiable.</param>
/// <param name="Shift">How far it was moved, in radians.</param>
internal sealed record WindowCurve(CurveName Name, Verdict Verdict, BandedCurve? Fit, double Shift)
{
    // Waveforms with one landmark may lie this far apart because their shapes differ, and then the landmark is what counts.
    private const double SameLandmark = Math.Tau / 24;

    public static IEnumerable<WindowCurve> In(Result result, Result first)
    {
        foreach (var z in result.Responses)
            yield return Of(new(z.Stimulus, z.Oscillator, null), z.Verdict, new(z.Z, z.Modes), Offset(z.Oscillator));
        foreach (var link in result.Couplings)
        {
            double shift = link.Ratio.Difference(Offset(link.Target), Offset(link.Source));
            yield return Of(new(link.Source, link.Target, link.Ratio), link.Verdict, new(link.Gamma, link.Modes), shift);
        }

        double Offset(string name) => OffsetOf(Find(result, name), Find(first, name));
    }

    private static WindowCurve Of(CurveName name, Verdict verdict, BandedCurve fit, double shift) =>
        new(name, verdict, verdict != Verdict.Unidentifiable && fit.Curve.HasBand ? fit.Moved(shift) : null, shift);

    private static OscillatorResult? Find(Result result, string name) =>
        result.Oscillators.FirstOrDefault(oscillator => oscillator.Name == name);

    // The phase in a window at which the first window has phase 0.
    private static double OffsetOf(OscillatorResult? oscillator, OscillatorResult? first)
    {
        if (oscillator?.Waveform is not { } waveform || first?.Waveform is not { } reference || oscillator == first)
            return 0;
        double offset = Angle.Align(reference, waveform).Shift;
        return Landmark(oscillator) == Landmark(first) && Math.Abs(offset) < SameLandmark ? 0 : offset;

        // "the rising edge through 0.95 V" without its level.
        static string Landmark(OscillatorResult of) => of.Origin.Split(" through ")[0];
    }
}
