using OxyPlot;
using PhaseFit.Forward;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Figures;

/// <summary>A model's cycle over its isochrons, and the curves that follow from it. Units are the model's own.</summary>
internal static class ReductionFigures
{
    private const int Isochrons = 16;

    public static Figure Portrait(ReducedModel reduced)
    {
        var (reduction, map) = (reduced.Reduction, reduced.Map);
        if (reduction.Variables.Count == 1 || (map is null && reduction.Jumps.Count > 0))
            return Variable(reduction, reduction.Variables[reduced.Input], "-alone", isHalf: false);
        var (x, y) = map is null ? (reduction.Variables[0], reduction.Variables[1]) : (reduction[map.X], reduction[map.Y]);
        var across = map is null
            ? Scale.Around(x.Name, x.Cycle.Value.Min(), x.Cycle.Value.Max())
            : new(x.Name, map.XValues[0], map.XValues[^1]);
        var panel = new Panel(y.Name, 400) { FixedScale = map is null ? null : new(y.Name, map.YValues[0], map.YValues[^1]) };
        double[] phases = [.. Enumerable.Range(0, Isochrons).Select(k => Math.Tau * k / Isochrons)];
        foreach (double phase in map is null ? [] : phases)
        {
            DataPoint[] lines = [.. map!.Isochron(phase)
                .SelectMany(line => line.Select(at => new DataPoint(at.X, at.Y)).Append(DataPoint.Undefined))];
            panel.Line(lines, phase == 0 ? Palette.Vermilion : Palette.Grey, phase == 0 ? 1.6 : 1);
        }

        DataPoint On(double phase) => new(x.Cycle.At(phase), y.Cycle.At(phase));
        panel.Line([.. Enumerable.Range(0, x.Cycle.Count + 1).Select(i => On(x.Cycle.PhaseOf(i)))], Palette.Blue, 2.4)
            .Dots([.. phases.Skip(1).Select(On)], Palette.Blue, 3).Dots([On(0)], Palette.Vermilion, 4.5)
            .Key("The cycle", KeyShape.Line, Palette.Blue).Key("Phase 0", KeyShape.Dot, Palette.Vermilion);
        return map is null
            ? new("cycle", "The cycle",
                "Dots lie a sixteenth of a period apart."
                + (reduction.Kind == SystemKind.Smooth ? " --plane X,Y adds the isochrons in a plane." : ""), across, panel)
            : new("isochrons", "The cycle over its isochrons",
                "All states on one isochron end up in step. They lie a sixteenth of a "
                + "period apart, and the phase is most sensitive where they crowd.", across,
                    panel.Key("Isochrons", KeyShape.Line, Palette.Grey));
    }

    public static Figure Variable(Reduction reduction, ReducedVariable variable, string suffix, bool isHalf = true)
    {
        Jump[] jumps = [.. reduction.Jumps.Where(jump => jump.Variable == variable.Name)];
        var z = new Panel("Z (rad per unit)", 150).Level(Scale.Phase, 0)
            .Line(Broken(variable.Z, [.. jumps.Select(jump => (jump.Phase, jump.ZBefore, jump.ZAfter))]), Palette.Blue);
        var cycle = new Panel(variable.Name, 80)
            .Line(Broken(variable.Cycle, [.. jumps.Select(jump => (jump.Phase, jump.Before, jump.After))]), Palette.Slate);
        foreach (var jump in jumps.Where(jump => jump.Phase > 0))
            Array.ForEach([z, cycle], panel => panel.Upright(jump.Phase, Palette.Grey));
        return new("z" + suffix, variable.Name,
            "Above, the phase advance per unit of a small kick to it. Below, its value on the cycle.", Scale.Phase, z, cycle)
        { IsHalf = isHalf };
    }

    /// <summary>A curve that runs right up to each jump, and starts again on its other side.</summary>
    private static DataPoint[] Broken(PeriodicCurve curve, (double Phase, double Before, double After)[] jumps)
    {
        var points = Panel.OverOneTurn(curve.Value.AsSpan());
        if (jumps.Length == 0)
            return points;
        points[^1] = new(Math.Tau, jumps[0].Phase == 0 ? jumps[0].Before : curve.Value[0]);
        return [.. jumps.Where(jump => jump.Phase > 0)
            .Select(jump => new[] { new(jump.Phase, jump.Before), DataPoint.Undefined, new(jump.Phase, jump.After) })
            .Concat(points.Select(point => new[] { point })).OrderBy(part => part[0].X).SelectMany(part => part)];
    }

    public static Figure Kicks(ReducedModel reduced)
    {
        var z = reduced.Reduction.Variables[reduced.Input].Z;
        var panel = new Panel("Shift g (rad)", 260).Level(Scale.Phase, 0);
        foreach (var (kick, colour) in reduced.Kicks.Zip(Palette.Series))
        {
            // A shift that passes half a turn wraps round, and the line must not join the two sides.
            var points = Panel.OverOneTurn(kick.Shift.AsSpan());
            DataPoint[] line = [.. points.SelectMany((point, i) =>
                i > 0 && Math.Abs(point.Y - points[i - 1].Y) > Math.PI ? [DataPoint.Undefined, point] : new[] { point })];
            var linear = Array.ConvertAll(Panel.OverOneTurn(z.Value.AsSpan(), kick.Size), point =>
                Math.Abs(point.Y) <= Math.PI ? point : DataPoint.Undefined);
            panel.Line(linear, colour, 1, dashed: true).Line(line, colour)
                .Key($"{kick.Variable} moved by {Number(kick.Size)}", KeyShape.Line, colour);
        }

        return new("g", "The phase response curve g(θ; I)",
            "The lasting shift after a kick. Dashes are Z times the kick, which holds while it is small."
            + (reduced.Kicks.Count > Palette.Series.Length ? " g.csv has every size." : ""), Scale.Phase, panel);
    }

    public static Figure Gamma(PeriodicCurve gamma, string coupling)
    {
        var panel = new Panel("Γ (rad per unit time)", 220).Level(Scale.Phase, 0).Curve(gamma, Palette.Blue)
            .Line(Panel.OverOneTurn(Core.Numerics.Angle.Tabulate(gamma.Count, phase => gamma.At(phase) - gamma.At(-phase))),
                Palette.Vermilion, 1.4, dashed: true)
            .Key("Γ(φ)", KeyShape.Line, Palette.Blue).Key("Γ(φ) − Γ(−φ)", KeyShape.Dashes, Palette.Vermilion);
        return new("gamma", "The coupling function",
            $"For the coupling {coupling}. Two like copies, coupled both ways, lock where the dashed "
            + "curve falls through zero.", Scale.Phase with { Title = "φ = θ(target) − θ(source) (rad)" }, panel);
    }

    public static IEnumerable<Block> Sweep(string parameter, IReadOnlyList<SweepPoint> points, string input)
    {
        var across = Scale.Around(parameter, points.Min(point => point.Value), points.Max(point => point.Value));
        yield return new Figure("sweep", "Period and attraction",
            "The slowest Floquet exponent is per unit time; nearer zero attracts more weakly.", across,
            Course("Period", reduction => reduction.Period),
            Course("Exponent", reduction => reduction.FloquetExponents.FirstOrDefault()))
        { IsHalf = true };

        SweepPoint[] found = [.. points.Where(point => point.Reduction is not null)];
        var family = new Panel("Z (rad per unit)", 230).Level(Scale.Phase, 0);
        var shown = Array.FindAll(found, point => point.Reduction!.Model.Variables.Contains(input));
        int count = Math.Min(shown.Length, Palette.Series.Length);
        for (int i = 0; i < count; i++)
        {
            var point = shown[count == 1 ? 0 : i * (shown.Length - 1) / (count - 1)];
            family.Curve(point.Reduction![input].Z, Palette.Series[i])
                .Key($"{parameter} = {Number(point.Value)}", KeyShape.Line, Palette.Series[i]);
        }

        if (count > 0)
        {
            yield return new Figure("sweep-z", $"Z of {input}", "At some of the values.",
                Scale.Phase, family)
            { IsHalf = true };
        }

        if (found.Length < points.Count)
        {
            yield return new Grid([parameter, "No cycle, because"],
                [.. points.Except(found).Select(point => new[] { Number(point.Value, 6), point.Refusal! })]);
        }

        Panel Course(string title, Func<Reduction, double> value)
        {
            DataPoint[] line = [.. points.Select(point =>
                point.Reduction is null ? DataPoint.Undefined : new(point.Value, value(point.Reduction)))];
            return new Panel(title, 125).Line(line, Palette.Blue, 1.5)
                .Dots([.. line.Where(point => point.IsDefined())], Palette.Blue, 3);
        }
    }
}
