using OxyPlot;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A rehearsed experiment: how well it recovers the model's curve, and what limits it at each strength.</summary>
internal sealed class RoundTripChapter(string model, bool isCoupling, IReadOnlyList<RoundTripPoint> points) : Chapter
{
    private const int MostOverlays = 8;

    private readonly RoundTripPoint? _best = points.Where(point => point.Error is not null).MinBy(point => point.Error);

    private string Curve => isCoupling ? "Γ" : "Z";

    private string Input => isCoupling ? "coupling" : "stimulus";

    public override Result AddTo(Result result, int grid) =>
        result with { Validation = new() { Model = model, Comparisons = [], RoundTrip = points } };

    public override IEnumerable<Answer> Answers()
    {
        string limits = string.Join(' ', points.GroupBy(point => point.Limit).Select(Sentence));
        yield return _best is null
            ? new(Tone.Doubt, "Not recovered", $"This experiment does not recover {Curve} of {model}.",
                $"{limits} {points[^1].Remark}", Errors(), [])
            : new(Tone.Finding, "Round trip", $"This experiment recovers {Curve} of {model} to {Percent(_best.Error!.Value)}.",
                $"That is at its {(points.Count > 1 ? "best" : "only")} strength, {Number(_best.Strength)} rad. {limits}",
                Overlay(_best, "", isHalf: false),
                [new("Simulated runs", Invariant($"{points.Sum(point => point.Runs)}")),
                    new("Phases in the band, at best", Percent(_best.Coverage!.Value))]);
    }

    public override IEnumerable<Section> Sections()
    {
        var table = new Grid(["Strength (rad)", "Detected", "Error", "Noise", "Bias", "In the band", "Limit"],
            [.. points.Select(point => new[]
        {
            Number(point.Strength), Invariant($"{point.Detected} of {point.Runs}"), Share(point.Error), Share(point.Noise),
            Share(point.Bias),
            Share(point.Coverage), $"{PlainText.Capitalised(Spelling.Of(point.Limit))}. {point.Remark}",
        })]);
        yield return new("What limits the experiment", _best is null ? [table] : [Errors(), table]);
        Block[] others = [.. points.Where(point => point.Example is not null && point != _best).Take(MostOverlays)
            .Select((point, i) => Overlay(point, Invariant($"-{i + 1}"), isHalf: true))];
        if (others.Length > 0)
            yield return new("The other strengths", others);

        static string Share(double? share) => share is { } known ? Percent(known) : "";
    }

    public override IEnumerable<OutputFile> Tables(int grid) => [ModelTables.Of(points)];

    private string Sentence(IGrouping<RoundTripLimit, RoundTripPoint> alike)
    {
        string at = $"At {Listed([.. alike.Select(point => Number(point.Strength))])} rad";
        return alike.Key switch
        {
            RoundTripLimit.Noise => $"{at} noise limits it, and a longer recording would help.",
            RoundTripLimit.Strength => $"{at} the {Input} is too strong for phase reduction.",
            _ => $"{at} the recording cannot show {Curve}.",
        };
    }

    private Figure Overlay(RoundTripPoint point, string suffix, bool isHalf)
    {
        var panel = new Panel(isCoupling ? "Γ (rad/s)" : "Z (rad/(unit·s))", isHalf ? 180 : 270).Level(Scale.Phase, 0)
            .Curve(point.Example!, Palette.Blue).Curve(point.Truth!, Palette.Vermilion)
            .Key("Inferred, with its band", KeyShape.Line, Palette.Blue).Key("Exact", KeyShape.Line, Palette.Vermilion);
        return new("overlay" + suffix, $"{Curve} at a strength of {Number(point.Strength)} rad",
            "From the first simulated run, in the model's phase.",
            isCoupling ? Scale.Phase with { Title = "Phase difference φ (rad)" } : Scale.Phase, panel)
        { IsHalf = isHalf };
    }

    // The strengths stand side by side, since they usually span decades.
    private Figure Errors()
    {
        var across = new Scale($"Strength of the {Input} (rad)", 0.6, points.Count + 0.4)
        {
            IsCount = true,
            Names = [.. points.Select(point => Number(point.Strength))],
        };
        var panel = new Panel("Error (%)", 220).Level(across, 0);
        Add("Error", Palette.Ink, point => point.Error);
        Add("Noise: differs between runs", Palette.Blue, point => point.Noise);
        Add("Bias: shared by all runs", Palette.Vermilion, point => point.Bias);
        return new("errors", "The error against the strength",
            $"A weak {Input} drowns in noise, and a strong one leaves first-order theory.", across, panel);

        void Add(string name, OxyColor colour, Func<RoundTripPoint, double?> part)
        {
            DataPoint[] line = [.. points.Select((point, i) =>
                part(point) is { } share ? new(i + 1, 100 * share) : DataPoint.Undefined)];
            panel.Line(line, colour, 1.6).Dots([.. line.Where(point => point.IsDefined())], colour, 3)
                .Key(name, KeyShape.Line, colour);
        }
    }
}
