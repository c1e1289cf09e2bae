using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The term Y(θ) that noise adds to the phase equation, and the shift of the frequency.</summary>
internal sealed class NoiseChapter(NoiseEffect noise, Reduction reduction) : Chapter
{
    /// <summary>A shift below this share of σ² times Y's size is the integrator's error.</summary>
    private const double Vanishing = 1e-6;

    public override Result AddTo(Result result, int grid) => result with { Reduction = result.Reduction! with { Noise = noise } };

    public override IEnumerable<Answer> Answers()
    {
        var panel = new Panel("Y (rad per unit²)", 220).Level(Scale.Phase, 0).Curve(noise.Y, Palette.Blue);
        if (noise.CorrelationTime > 0)
        {
            panel.Line(Panel.OverOneTurn(noise.WhiteY.Value.AsSpan()), Palette.Vermilion, 1.4, dashed: true)
                .Key("This noise", KeyShape.Line, Palette.Blue).Key("White noise", KeyShape.Dashes, Palette.Vermilion);
        }

        string effect = Math.Abs(noise.FrequencyShift) <= Vanishing * noise.Strength * noise.Strength * noise.WhiteY.Rms
            ? "leaves the mean frequency as it is"
            : $"changes the mean frequency by {Number(noise.FrequencyShift, 4)}";
        yield return new(noise.Warnings.Count == 0 ? Tone.Finding : Tone.Doubt, "Noise",
            Invariant($"Noise of strength {noise.Strength} on {noise.Variable} {effect}."),
            "This holds to order σ². The phase follows θ′ = ω + σ² Y(θ) + σ Z(θ) ξ, in Stratonovich's sense.",
            new("noise", "The noise's own term Y(θ)",
                "It comes from deviations off the cycle, and fades once the noise outlasts them.", Scale.Phase, panel),
            [
                new("Phase diffusion D", Number(noise.Diffusion, 4)),
                new("Correlation ÷ relaxation time",
                    reduction.FloquetExponents is [var slowest, ..] ? Number(-slowest * noise.CorrelationTime) : ""),
            ]);
    }

    public override IEnumerable<Section> Sections() => [];

    public override IEnumerable<OutputFile> Tables(int grid) =>
        [ModelTables.Curves("noise.csv", "variable,phase_rad,y,white_y", [(noise.Variable, [noise.Y, noise.WhiteY])])];
}
