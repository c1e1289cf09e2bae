using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A locked network or a noisy population as one oscillator.</summary>
internal sealed class CollectiveChapter(CollectivePhase collective, Reduction reduction) : Chapter
{
    public override Result AddTo(Result result, int grid) =>
        result with { Reduction = result.Reduction! with { Collective = collective } };

    public override IEnumerable<Answer> Answers()
    {
        var panel = new Panel("Z (rad per unit)", 240).Level(Scale.Phase, 0).Curve(collective.Z, Palette.Blue)
            .Line(Panel.OverOneTurn(reduction[collective.Variable].Z.Value.AsSpan()), Palette.Grey, 1.4, dashed: true)
            .Key("All together", KeyShape.Line, Palette.Blue).Key("One oscillator alone", KeyShape.Dashes, Palette.Grey);
        var (whole, detail) = collective.Nodes.MaxBy(node => node.Weight) is { } leader
            ? ("The network locks", $"{leader.Name} has most say in its phase, with a weight of {Number(leader.Weight)}. "
                + $"Phase 0 is where {collective.Nodes[0].Name} passes its own landmark.")
            : ("The population keeps a rhythm", "Its phase is the mean direction of its members' phases. This rests on their "
                + "phase equations, so it holds for weak coupling and noise.");
        string recovery = collective.Exponent is { } exponent
            ? Invariant($" It takes {-collective.Omega / (Math.Tau * exponent)} cycles to recover from a kick by a factor e, ")
                + "and Z is the shift that remains."
            : "";
        int digits = collective.Density is null ? 8 : 5;
        yield return new(WarningKind.StrongInput.IsIn(collective.Warnings) ? Tone.Doubt : Tone.Finding,
            "Collective", $"{whole} with period {Number(Math.Tau / collective.Omega, digits)}.", detail + recovery,
            new("collective", "The collective sensitivity",
                $"The advance of the whole per unit of a kick to {collective.Variable} of every oscillator.", Scale.Phase, panel),
            [new("Frequency Ω", Number(collective.Omega, digits))]);
    }

    public override IEnumerable<Section> Sections()
    {
        if (collective.Density is { } density)
        {
            yield return new("The population", [new Figure("density", "The density of phases", "At collective phase 0.",
                Scale.Phase, new Panel("Density (per rad)", 180).Level(Scale.Phase, 0).Curve(density, Palette.Blue))]);
            yield break;
        }

        var panel = new Panel("Z (rad per unit)", 220).Level(Scale.Phase, 0);
        foreach (var (node, colour) in collective.Nodes.OrderByDescending(node => Math.Abs(node.Weight)).Zip(Palette.Series))
            panel.Curve(node.Z, colour).Key(node.Name, KeyShape.Line, colour);
        yield return new("The network, node by node",
        [
            new Figure("collective-nodes", "The weightiest nodes", "The network's advance per unit of a kick to one node.",
                Scale.Phase, panel),
            new Grid(["Node", "Weight"],
                [.. collective.Nodes.Select(node => new[] { node.Name, Invariant($"{node.Weight:F4}") })]),
        ]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        ModelTables.Curves("collective.csv", "node,phase_rad,z",
            [("all", [collective.Z]), .. collective.Nodes.Select(node => (node.Name, new[] { node.Z }))]),
    ];
}
