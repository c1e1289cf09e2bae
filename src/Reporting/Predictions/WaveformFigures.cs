using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Forward.Predictions.Theory;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;

namespace PhaseFit.Reporting.Predictions;

/// <summary>The best waveforms for three aims, each beside the given one and as a table that --waveform reads.</summary>
internal static class WaveformFigures
{
    public static IEnumerable<Figure> Figures(ForcingStudy study) => All(study).Select(best => new Figure(
        best.Name, best.Title, $"{best.Caption} {best.Name}.csv holds one period.",
        Scale.Phase with { Title = "Forcing phase Ωt (rad)" },
        new Panel("Input", Plots.Square).Level(Scale.Phase, 0).Curve(study.Forcing.Waveform, Palette.Grey)
            .Key("Given", KeyShape.Line, Palette.Grey).Theory(best.Forcing.Waveform, "Best"))
    { IsHalf = true });

    public static IEnumerable<OutputFile> Tables(ForcingStudy study) => All(study).Select(best => Plots.Table(
        $"{best.Name}.csv", "time,input",
        Plots.AtPhases(best.Forcing.Waveform).Select(point => (point.Phase / best.Frequency, point.Value))));

    private static IEnumerable<Best> All(ForcingStudy study)
    {
        yield return new("widest-waveform", "The widest 1:1 range", "Both have the same RMS, and the best has no mean.",
            study.Widest, study.Subject.Model.Omega);
        if (study.Waveforms is not { } best)
            yield break;
        string balance = best.IsBalanced ? " It is charge-balanced." : "";
        double asked = study.Frequency(study.Detuning), least = study.Frequency(best.LeastDetuning);
        if (best.Fastest is { } fastest)
        {
            yield return new("fastest-waveform", "The fastest lock",
                Invariant($"For the same RMS at Ω = {Number(asked, 5)} rad/s, from {OptimalWaveforms.FastestHarmonics} ")
                    + $"harmonics.{balance}",
                fastest, asked);
        }

        yield return new("least-power-waveform", "The least power",
            $"It only just locks at Ω = {Number(least, 5)} rad/s.{balance}", best.LeastPower, least);
    }

    private sealed record Best(string Name, string Title, string Caption, Forcing Forcing, double Frequency);
}
