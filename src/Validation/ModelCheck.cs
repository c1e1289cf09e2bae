using PhaseFit.Core.Numerics;
using PhaseFit.Forward;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Validation;

/// <summary>
/// An oscillator as it was measured: its mean frequency in rad/s, and its waveform unless only events were seen.
/// </summary>
public sealed record MeasuredOscillator(double Omega, PeriodicCurve? Waveform);

/// <summary>
/// Holds a fitted Z or Γ against a model of the device. What is not given is fitted: the time scale from the periods, the phase
/// origin from the waveforms, and the gain from the curves.
/// </summary>
public sealed record ModelCheck(Reduction Model)
{
    // Waveforms that correlate less than this do not fix an origin; a sinusoid and a square wave correlate at 0.90.
    private const double Alike = 0.97;

    // A period that is further than this from the given time scale's refutes the model.
    private const double PeriodTolerance = 0.05;

    /// <summary>The variable to whose rate the stimulus, or the default coupling, is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>The quantity that was recorded; null takes the variable or aux quantity whose waveform is most alike.</summary>
    public string? Observed { get; init; }

    /// <summary>
    /// Terms added to the target's rates, such as "u' = u_source - u"; null is just that, in <see cref="Input"/>.
    /// </summary>
    public string? Coupling { get; init; }

    /// <summary>Seconds in one unit of the model's time; null fits it.</summary>
    public double? TimeScale { get; init => field = value is { } scale ? Guard.Positive(scale) : null; }

    /// <summary>The model's input per unit of the stimulus, or the factor on the coupling; null fits it.</summary>
    public double? Gain { get; init => field = value is { } gain ? Guard.Finite(gain) : null; }

    /// <summary>Holds a fitted Z, with its band, against the adjoint's.</summary>
    public Comparison Compare(PeriodicCurve z, MeasuredOscillator oscillator)
    {
        var match = Match(oscillator);
        return Compare(z, Model.Variables[Model.Model.IndexOf(Input)].Z, oscillator, match?.IsAlike == true
            ? match.Shift
            : null, [match]);
    }

    /// <summary>Holds a fitted 1:1 Γ, with its band, against the one between two copies of the model.</summary>
    public Comparison Compare(PeriodicCurve gamma, MeasuredOscillator source, MeasuredOscillator target)
    {
        var exact = Model.Couple(Coupling ?? Model.Diffusive(Input)).Gamma;
        var (from, to) = (Match(source), Match(target));
        double? origin = from is { IsAlike: true } && to is { IsAlike: true } ? Angle.WrapSigned(to.Shift - from.Shift) : null;
        return Compare(gamma, exact.Moved(exact.Count, 0, offset: -exact.Mean), target, origin, [to, from]);
    }

    private Comparison Compare(
        PeriodicCurve fitted, PeriodicCurve exact, MeasuredOscillator oscillator, double? origin, WaveformMatch?[] matches)
    {
        if (!fitted.HasBand)
            throw new ArgumentException("The fitted curve needs its band.", nameof(fitted));
        double periodRatio = Model.Omega / oscillator.Omega, timeScale = TimeScale ?? periodRatio;
        double shift = origin ?? BestShift(fitted, exact);
        var shape = exact.Moved(fitted.Count, shift, 1 / timeScale);
        double gain = Gain ?? GainOf(fitted, shape);
        var predicted = shape.Moved(fitted.Count, 0, gain);
        var score = CurveScore.Of(fitted, predicted);
        var (agreement, reason) =
            Judge(score, periodRatio / timeScale - 1, Array.Find(matches, match => match?.IsAlike == false));
        return new()
        {
            Agreement = agreement,
            Reason = reason,
            Error = score.Error,
            ExpectedError = score.ExpectedError,
            Coverage = score.Coverage,
            Origin = shift,
            AlignedBy = origin is null ? null : matches[0]!.Quantity,
            TimeScale = timeScale,
            IsTimeScaleFitted = TimeScale is null,
            Gain = gain,
            IsGainFitted = Gain is null,
            Fitted = fitted,
            Predicted = predicted,
        };
    }

    private static double GainOf(PeriodicCurve fitted, PeriodicCurve shape) =>
        shape.Rms > 0 ? fitted.Value.Zip(shape.Value, (a, b) => a * b).Average() / (shape.Rms * shape.Rms) : 0;

    // Least squares over the grid's shifts. Z's mean counts, so this is no plain correlation.
    private static double BestShift(PeriodicCurve fitted, PeriodicCurve exact)
    {
        const int Points = PeriodicCurve.DefaultGrid;
        var coarse = fitted.Resample(Points);
        return Angle.WrapSigned(Enumerable.Range(0, Points).Select(coarse.PhaseOf)
            .MaxBy(shift => Math.Abs(GainOf(coarse, exact.Moved(Points, shift)))));
    }

    private (Agreement, string) Judge(CurveScore score, double periodError, WaveformMatch? unlike)
    {
        string found = $"The model's curve differs from the fit by {Percent(score.Error)}, where the band allows about "
            + $"{Percent(score.ExpectedError)}; the band holds it at {Percent(score.Coverage)} of phases.";
        string waveform = unlike is null
            ? ""
            : Invariant($"correlates at only {Math.Abs(unlike.Correlation):F2} with {unlike.Quantity}");
        if (Math.Abs(periodError) > PeriodTolerance)
        {
            return (Agreement.Disagrees,
                $"At the given time scale the periods differ by {Percent(Math.Abs(periodError))}. {found}");
        }

        if (!score.Fits)
            return (Agreement.Disagrees, found + (unlike is null ? "" : $" The recorded waveform also {waveform}."));
        if (unlike is not null)
        {
            return Observed is not null
                ? (Agreement.Disagrees, $"The recorded waveform {waveform}. {found}")
                : (Agreement.Inconclusive, $"{found} But that took a free phase origin, as the recorded waveform {waveform}, the "
                    + "model's nearest. Add what was recorded to the model as an aux quantity.");
        }

        return score.IsVague
            ? (Agreement.Inconclusive, $"{found} So wide a band would hold many models; record for longer.")
            : (Agreement.Agrees, found);
    }

    private WaveformMatch? Match(MeasuredOscillator oscillator)
    {
        if (oscillator.Waveform is not { } recorded)
            return null;
        var matches = (Observed is null ? Model.Model.Observables : [Observed]).Select(quantity =>
        {
            var (shift, correlation) = Angle.Align(recorded, Model.Waveform(quantity), eitherSign: true);
            return new WaveformMatch(quantity, shift, correlation);
        }).ToList();

        // The variables of a near-sinusoidal model all look alike, so the first wins unless another is clearly better.
        double best = matches.Max(match => Math.Abs(match.Correlation));
        return matches.Find(match => Math.Abs(match.Correlation) > best - 0.002);
    }

    private sealed record WaveformMatch(string Quantity, double Shift, double Correlation)
    {
        public bool IsAlike => Math.Abs(Correlation) >= Alike;
    }
}
