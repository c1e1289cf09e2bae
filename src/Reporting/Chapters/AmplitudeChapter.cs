using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The slowest amplitude, and a burst that tries the phase-amplitude equations.</summary>
internal sealed class AmplitudeChapter(PhaseAmplitude amplitude) : Chapter
{
    public override Result AddTo(Result result, int grid) =>
        result with { Reduction = result.Reduction! with { Amplitude = amplitude } };

    public override IEnumerable<Answer> Answers()
    {
        var trial = amplitude.Trial;
        bool helps = trial.WithAmplitudeError < trial.PhaseOnlyError / 2;
        var panel = new Panel("Lasting shift (rad)", 260).Level(Scale.Phase, 0).Curve(trial.WithAmplitude, Palette.Blue)
            .Line(Panel.OverOneTurn(trial.PhaseOnly.Value.AsSpan()), Palette.Vermilion, dashed: true)
            .Dots(Panel.OverOneTurn(trial.Full.Value.AsSpan())[..^1], Palette.Ink, 3)
            .Key("Full model", KeyShape.Dot, Palette.Ink).Key("Phase and amplitude", KeyShape.Line, Palette.Blue)
            .Key("Phase alone", KeyShape.Dashes, Palette.Vermilion);
        yield return new(helps ? Tone.Finding : Tone.Doubt, "Amplitude",
            Invariant($"After a burst, phase and amplitude miss the full model by {trial.WithAmplitudeError} rad, ")
                + Invariant($"and the phase alone by {trial.PhaseOnlyError} rad."),
            Invariant($"The shift itself is {trial.Full.Rms} rad, RMS. ")
                + $"The amplitude ψ is the deviation of {amplitude.Unit} at phase 0."
                + (helps ? "" : " It adds little here: the burst is too strong, or faster deviations matter as much."),
            new("burst", "The shift after a burst",
                Invariant($"A sine of amplitude {trial.Size} on {trial.Variable}, with three cycles in two periods, ")
                    + "against the phase at its onset.",
                Scale.Phase, panel),
            [new("Exponent λ", Number(amplitude.Exponent, 6))]);
    }

    public override IEnumerable<Section> Sections()
    {
        yield return new("Phase and amplitude",
        [
            new Paragraph("Under an input p, θ′ = ω + (Z + ψ Z₁)·p and ψ′ = λψ + (I + ψ I₁)·p. The state is X + ψ g."),
            .. amplitude.Variables.Take(MostShown).Select((variable, i) => new Figure(
                "isostable" + Suffix(i, amplitude.Variables.Count), variable.Name,
                "I is the change of ψ per unit of a kick to it, and Z₁ the change of its Z per unit of ψ.", Scale.Phase,
                Curve("I", variable.Response), Curve("Z₁", variable.ZSlope), Curve("g", variable.Direction))
            { IsHalf = true }),
        ]);

        static Panel Curve(string title, PeriodicCurve curve) =>
            new Panel(title, 110).Level(Scale.Phase, 0).Curve(curve, Palette.Blue);
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        ModelTables.Curves("amplitude.csv", "variable,phase_rad,direction,response,z_slope,response_slope", amplitude.Variables
            .Select(each => (each.Name, new[] { each.Direction, each.Response, each.ZSlope, each.ResponseSlope }))),
        ModelTables.Curves("burst.csv", "variable,phase_rad,full_rad,phase_only_rad,with_amplitude_rad",
            [(amplitude.Trial.Variable, [amplitude.Trial.Full, amplitude.Trial.PhaseOnly, amplitude.Trial.WithAmplitude])]),
    ];
}
