using OxyPlot;
using OxyPlot.Series;
using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Figures;

/// <summary>One link: Γ, Q with its split, and the strength against time. Only a detected link is drawn as a curve.</summary>
internal static class LinkFigures
{
    /// <summary>Both links of a pair, one above the other on one scale.</summary>
    public static Figure Gammas(IReadOnlyList<Coupling> couplings, CheckedNetwork network)
    {
        Coupling[] known = [.. couplings.Where(coupling => coupling.Verdict != Verdict.Unidentifiable)];
        double reach = known.Max(coupling =>
            coupling.Link.Gamma.Upper.Concat(coupling.Link.Gamma.Lower).Max(Math.Abs)) * network.TimeUnit.Seconds;
        Panel[] panels = [.. known.Select((coupling, i) =>
            GammaPanel(coupling, network, 180, Palette.Series[i]).Include(reach).Include(-reach))];
        string formulas = string.Join(", and ", known.Select(coupling => $"{Formula(coupling.Link)} for {coupling.Link.Arrow}"));
        return new("gamma", "The coupling functions Γ(φ)",
            $"How much the source speeds the target up, against their phase difference: {formulas}. Bands are 95%.",
            Scale.Phase with { Title = "Phase difference φ (rad)" }, panels);
    }

    public static Figure Gamma(Coupling coupling, CheckedNetwork network, string suffix) =>
        new("gamma" + suffix, coupling.Link.Arrow, "Γ with its 95% band.",
            Scale.Phase with { Title = $"{Formula(coupling.Link)} (rad)" },
            GammaPanel(coupling, network, 150, Palette.Blue))
        { IsHalf = true };

    public static IEnumerable<Block> Details(Coupling coupling, CheckedNetwork network, string suffix)
    {
        if (coupling.Interaction is { } interaction)
        {
            yield return Map(interaction, coupling.Link, network, suffix);
            yield return Factors(interaction, coupling.Link, network, suffix);
        }

        yield return Course(coupling, network, suffix);

        // A pair's answer shows the stretches of its first link, if that averages away.
        bool isShown = network.Oscillators.Count == 2 && coupling.AveragesAway && coupling == network.Detected[0];
        if (coupling.Course!.Stretches.Count > 0 && !isShown)
            yield return Stretches(coupling, network, suffix);
    }

    /// <summary>Γ in each stretch, from blue for the first to vermilion for the last.</summary>
    public static Figure Stretches(Coupling coupling, CheckedNetwork network, string suffix)
    {
        var (stretches, unit) = (coupling.Course!.Stretches, network.TimeUnit);
        var trials = network[coupling.Link.Target].Trials;
        var panel = new Panel($"Γ ({network.RateUnit})", 260).Level(Scale.Phase, 0);
        foreach (var (i, stretch) in stretches.Index())
        {
            var colour = OxyColor.Interpolate(Palette.Blue, Palette.Vermilion, i / (stretches.Count - 1.0));
            string trial = trials.Count > 1 ? Invariant($" of trial {trials[stretch.FirstTrial].Number}") : "";
            panel.Curve(stretch.Gamma, colour, unit.Seconds)
                .Key($"From {unit.Format(stretch.Start)}{trial}", KeyShape.Line, colour);
        }

        return new("stretches" + suffix, $"Γ of {coupling.Link.Arrow}, stretch by stretch",
            "The link was fitted anew in equal stretches of the recording. Bands are 95%.",
            Scale.Phase with { Title = $"{Formula(coupling.Link)} (rad)" }, panel);
    }

    private static string Formula(Link link) => CheckedNetwork.Formula(link.Target, link.Source, link.Ratio);

    private static Panel GammaPanel(Coupling coupling, CheckedNetwork network, int height, OxyColor colour)
    {
        var panel = new Panel($"Γ ({network.RateUnit})", height).Level(Scale.Phase, 0);
        var (link, grey) = (coupling.Link, Palette.Grey.Faded(0.3));
        string name = PlainText.Shortened(link.Arrow, 32);
        return coupling.Verdict == Verdict.Detected
            ? panel.Curve(link.Gamma, colour, network.TimeUnit.Seconds).Key(name, KeyShape.Line, colour)
            : panel.Band(link.Gamma, grey, network.TimeUnit.Seconds).Key($"{name}: limits; no link found", KeyShape.Patch, grey);
    }

    private static Figure Map(Interaction interaction, Link link, CheckedNetwork network, string suffix)
    {
        const int Cells = 40;
        const double Step = Math.Tau / Cells;
        (double X, double Y, double Q)[] values =
        [
            .. from i in Enumerable.Range(0, Cells)
               from j in Enumerable.Range(0, Cells)
               select (i * Step, j * Step, network.TimeUnit.Seconds * interaction.At((i + 0.5) * Step, (j + 0.5) * Step)),
        ];
        double largest = Math.Max(values.Max(cell => Math.Abs(cell.Q)), double.Epsilon);

        // Cells overlap by a little, or the page would show between them.
        var panel = new Panel($"θ({link.Source}) (rad)", 290) { FixedScale = Scale.Phase }
            .Cells([.. values.Select(cell => new RectangleBarItem(cell.X, cell.Y, cell.X + 1.15 * Step, cell.Y + 1.15 * Step)
            {
                Color = OxyColor.Interpolate(
                    OxyColors.White, cell.Q > 0 ? Palette.Vermilion : Palette.Blue, Math.Abs(cell.Q) / largest),
            })])
            .Key($"+{Number(largest, 2)} {network.RateUnit}", KeyShape.Patch, Palette.Vermilion)
            .Key($"−{Number(largest, 2)} {network.RateUnit}", KeyShape.Patch, Palette.Blue);
        string basis = !interaction.IsFree
            ? "It is the product Z·H beside it, as fitted to the lengths of the cycles."
            : "It was fitted to the speed within each cycle. Only its mean along the diagonals, Γ, does not depend on how the "
                + "phase was found.";
        return new("q" + suffix, "The full coupling Q",
            $"The change in the speed of {link.Target} at each pair of phases. {basis}",
            Scale.Phase with { Title = $"θ({PlainText.Shortened(link.Target, 30)}) (rad)" }, panel)
        { IsHalf = true };
    }

    private static Figure Factors(Interaction interaction, Link link, CheckedNetwork network, string suffix)
    {
        bool holds = interaction.Split != Split.DoesNotFit;
        var response = new Panel($"Z ({network.RateUnit})", 135).Level(Scale.Phase, 0)
            .Curve(interaction.Response, holds ? Palette.Blue : Palette.Grey, network.TimeUnit.Seconds)
            .Key($"Response of {PlainText.Shortened(link.Target, 12)}", KeyShape.Line, holds ? Palette.Blue : Palette.Grey);
        var forcing = new Panel("H", 135).Level(Scale.Phase, 0)
            .Curve(interaction.Forcing, holds ? Palette.Vermilion : Palette.Slate)
            .Key($"Forcing by {PlainText.Shortened(link.Source, 12)}", KeyShape.Line, holds ? Palette.Vermilion : Palette.Slate);
        string forcingName = network[link.Source].Waveform is null ? "a pulse at the source's event" : "the source's waveform";
        forcingName = interaction.IsIntegral ? $"the integral of {forcingName}" : forcingName;
        var (title, caption) = interaction.Split switch
        {
            Split.Fits => ("Q splits into Z·H", $"The product holds {Percent(interaction.Share!.Value)} of Q."),
            Split.DoesNotFit when interaction.IsFree => ("Q does not split into Z·H",
                $"The best product holds only {Percent(interaction.Share!.Value)} of Q, so these curves are neither of the two."),
            Split.DoesNotFit => ("This forcing does not fit",
                $"With {forcingName} as H, Z·H holds only {Percent(interaction.Share!.Value)} of Γ. Something else acts."),
            _ => ("Z, if the forcing is H",
                $"Z was fitted to {forcingName}. Its 95% band is wide where H cannot show it."),
        };
        return new("split" + suffix, title, caption, Scale.Phase, response, forcing) { IsHalf = true };
    }

    private static Figure Course(Coupling coupling, CheckedNetwork network, string suffix)
    {
        var (points, unit) = (coupling.Course!.Points, network.TimeUnit);
        var trials = network[coupling.Link.Target].Trials;

        // Trials are laid end to end.
        double[] offsets = [.. trials.Select((trial, i) =>
            trials[0].Start + trials.Take(i).Sum(before => before.End - before.Start) - trial.Start)];
        var across = Scale.Time(unit, trials[0].Start, trials[^1].End + offsets[^1]);
        var panel = new Panel($"Strength ({network.RateUnit})", 170).Level(across, 0)
            .Area(Line(strength => strength.Lower), Line(strength => strength.Upper), Palette.Blue.Faded(0.2))
            .Line(Line(strength => strength.Value), Palette.Blue);
        string finding = coupling.Course.TimeScale is { } scale
            ? $"It changes, and the data set the smoothing to about {unit.Format(scale, 2)}."
            : "It shows no clear change.";
        if (coupling.Course.Stretches.Count > 0)
            finding += " Γ has the shape of its strongest stretch here, so a negative strength means that it is turned over.";
        return new("strength" + suffix, "The strength against time",
            $"The RMS of Γ with its 95% band. {finding}"
                + (trials.Count > 1 ? " Trials are laid end to end." : ""), across, panel);

        DataPoint[] Line(Func<Interval, double> part) =>
            [.. points.Select(point =>
                new DataPoint((point.Time + offsets[point.Trial]) / unit.Seconds, unit.Seconds * part(point.Strength)))];
    }
}
