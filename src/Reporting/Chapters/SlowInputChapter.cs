using OxyPlot;
using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The generalised phase equation under a slow input, and whether it has a moving attractor.</summary>
internal sealed class SlowInputChapter(SlowResponse slow) : Chapter
{
    /// <summary>In radians over the range. The axis of ξ reaches this far, so that rounding errors look like zero.</summary>
    private const double LeastShift = 1e-3;

    private Scale Time => new("Time", 0, slow.Course[^1].Time);

    public override Result AddTo(Result result, int grid) =>
        result with { Reduction = result.Reduction! with { SlowInput = slow } };

    public override IEnumerable<Answer> Answers()
    {
        string verdict = slow.Attracts
            ? "All starting phases end on one moving attractor, so the oscillator is chronotaxic."
            : "The starting phases do not end on one moving attractor in this time.";
        yield return new(slow.Warnings.Count == 0 ? Tone.Finding : Tone.Doubt, slow.Attracts ? "Chronotaxic" : "Slow input",
            Invariant($"As {slow.Parameter} moves, the generalised phase equation ") + (slow.Warnings.Count == 0
                ? Invariant($"keeps within {slow.Error} rad of the full model.")
                : Invariant($"misses the full model by up to {slow.Error} rad.")),
            Invariant($"The ordinary phase equation misses it by up to {slow.OrdinaryError} rad. {verdict}"),
            new("slow-input", "The phase under the slow input",
                "The input; each equation's phase less the full model's; and how far twelve starting phases lie apart.", Time,
                Course(slow.Parameter, point => point.Value, Palette.Slate),
                Course("Generalised (rad)", point => point.Phase - point.Full, Palette.Blue).Level(Time, 0),
                Course("Ordinary (rad)", point => point.Ordinary - point.Full, Palette.Vermilion).Level(Time, 0),
                Course("Spread (rad)", point => point.Spread, Palette.Green).Level(Time, 0)),
            [new("Exponent of the phase", Number(slow.Exponent))]);
    }

    public override IEnumerable<Section> Sections()
    {
        var family = slow.Family;
        var xi = new Panel("ξ (rad per unit)", 200).Level(Scale.Phase, 0)
            .Include(LeastShift / (family[^1].Value - family[0].Value));
        foreach (var (member, colour) in new[] { family[0], family[family.Count / 2], family[^1] }.Zip(Palette.Series))
            xi.Curve(member.Xi, colour).Key($"{slow.Parameter} = {Number(member.Value)}", KeyShape.Line, colour);
        double turning = slow.Course[^1].Phase / Time.Maximum;
        yield return new("The family of cycles",
        [
            new Paragraph("For a slow parameter q and a weak drive p, θ′ = ω(q) + ξ(θ, q) q′ + Z(θ, q) p."),
            new Figure("family-omega", "The frequency", "With the parameter held.",
                new(slow.Parameter, family[0].Value, family[^1].Value),
                new Panel("ω", 222).Line([.. family.Select(member => new DataPoint(member.Value, member.Omega))], Palette.Blue))
            { IsHalf = true },
            new Figure("family-xi", "ξ", "The phase advance per unit of a change of the parameter.", Scale.Phase, xi)
            { IsHalf = true },
            new Figure("slow-phase", slow.Attracts ? "The moving attractor" : "The phase",
                Invariant($"The phase from a start at 0, less its mean rotation of {turning} rad per unit time."), Time,
                Course("Phase (rad)", point => point.Phase - turning * point.Time, Palette.Blue)),
        ]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        OutputFile.Table("slow-input.csv", "time,value,phase_rad,ordinary_rad,full_rad,spread_rad", slow.Course, (row, at) => row
            .Number(at.Time).Number(at.Value).LongNumber(at.Phase).LongNumber(at.Ordinary).LongNumber(at.Full).Number(at.Spread)),
        OutputFile.Table("family.csv", "value,omega,phase_rad,xi,z",
            from member in slow.Family from i in Enumerable.Range(0, member.Z.Count) select (member, i),
            (row, at) => row.Number(at.member.Value).Number(at.member.Omega).Number(at.member.Z.PhaseOf(at.i))
                .Number(at.member.Xi.Value[at.i]).Number(at.member.Z.Value[at.i])),
    ];

    private Panel Course(string title, Func<SlowPoint, double> value, OxyColor colour) =>
        new Panel(title, 110).Line([.. slow.Course.Select(point => new DataPoint(point.Time, value(point)))], colour);
}
