using OxyPlot;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>An oscillator's rhythm, its mean waveform, and its protophase against its phase.</summary>
internal static class PhaseFigures
{
    public static IEnumerable<Figure> Of(Oscillator oscillator, string suffix)
    {
        if (oscillator.Waveform is { } waveform)
        {
            yield return Protophase(oscillator.Account, suffix);
            string band = waveform.HasBand ? ", with the 95% band of that mean" : "";
            yield return new("waveform" + suffix, "The mean waveform",
                $"The signal at each phase, averaged over the valid cycles{band}.",
                Scale.Phase, WaveformPanel(oscillator, 230, Palette.Blue).Key("Mean of the cycles", KeyShape.Line, Palette.Blue))
            { IsHalf = true };
        }

        if (oscillator.Trials.Count > 1)
        {
            var across = Scale.Around("Trial", 1, oscillator.Trials[^1].Number, 0.02) with { IsCount = true };
            double turn = Math.Tau / oscillator.TimeUnit.Seconds;
            DataPoint[] periods = [.. oscillator.Trials.Select(trial => new DataPoint(trial.Number, turn / trial.Phase.Omega))];
            yield return new("trials" + suffix, "The period in each trial",
                "The fit gives each trial its own frequency, and all of them one Z.",
                across, new Panel(Scale.Titled("Period", oscillator.TimeUnit.Symbol), 150).Dots(periods, Palette.Blue, 3));
        }
    }

    public static Panel WaveformPanel(Oscillator oscillator, int height, OxyColor colour) =>
        new Panel(Scale.Titled(oscillator.Name, oscillator.Account.SignalUnit), height).Curve(oscillator.Waveform!, colour);

    /// <summary>Each valid cycle's length against its middle, both in the recording's unit of time.</summary>
    public static DataPoint[] CycleLengths(Phase phase)
    {
        double seconds = phase.Account.TimeUnit.Seconds;
        var points = new DataPoint[phase.Cycles.Count];
        for (int k = 0; k < points.Length; k++)
            points[k] = new((phase.Cycles[k].Start + phase.Cycles[k].End) / 2 / seconds, phase.Cycles[k].Length / seconds);
        return points;
    }

    public static Figure Rhythm(Oscillator oscillator)
    {
        var (unit, whole) = (oscillator.TimeUnit, oscillator.Traces.Whole);
        var across = Scale.Time(unit, whole.Start, whole.End);
        var panel = new Panel(Scale.Titled("Cycle length", unit.Symbol), 220)
            .Level(across, oscillator.Period / unit.Seconds, dashed: true)
            .Dots(CycleLengths(oscillator.Trials[0].Phase), Palette.Blue.Faded(0.75), oscillator.Cycles < 100 ? 3.5 : 2.2)
            .Key("One cycle", KeyShape.Dot, Palette.Blue).Key("Mean period", KeyShape.Dashes, Palette.Grey);
        return new("rhythm", "The rhythm", "The length of each valid cycle, through the recording.", across, panel);
    }

    public static Figure Periods(IReadOnlyList<Oscillator> oscillators)
    {
        var unit = oscillators[0].TimeUnit;
        List<DataPoint> means = [], bars = [];
        foreach (var oscillator in oscillators)
        {
            double x = means.Count + 1, period = oscillator.Period / unit.Seconds, spread = oscillator.Spread / unit.Seconds;
            means.Add(new(x, period));
            bars.AddRange([new(x, period - spread), new(x, period + spread), DataPoint.Undefined]);
        }

        string[] names = [.. oscillators.Select(oscillator => oscillator.Name)];
        var panel = new Panel(Scale.Titled("Period", unit.Symbol), 220)
            .Line([.. bars], Palette.Blue.Faded(0.5)).Dots(means, Palette.Blue, 4.5);
        return new("periods", "The periods", "The mean length of each channel's cycles, with one standard deviation either way.",
            new("Channel", 0.5, names.Length + 0.5) { IsCount = true, Names = names }, panel);
    }

    private static Figure Protophase(PhaseAccount account, string suffix)
    {
        var panel = new Panel("Protophase (rad)", 230) { FixedScale = Scale.Phase };
        DataPoint[] diagonal = [new(0, 0), new(Math.Tau, Math.Tau)];
        string caption;
        if (account.ProtophaseLead is { } lead)
        {
            panel.Line(diagonal, Palette.Grey, 1, dashed: true).Line(Bent(lead), Palette.Blue)
                .Key("Protophase", KeyShape.Line, Palette.Blue).Key("Even growth", KeyShape.Dashes, Palette.Grey);
            caption = "The signal's angle speeds up and slows down within a cycle. The phase is that angle made even.";
        }
        else
        {
            panel.Line(diagonal, Palette.Blue).Key("Protophase", KeyShape.Line, Palette.Blue);
            caption = "This protophase grows evenly from one event to the next, so it is the phase already.";
            if (account.HilbertLead is { } hilbert)
            {
                panel.Line(Bent(hilbert), Palette.Slate, 1.3, dashed: true).Key("Hilbert angle", KeyShape.Dashes, Palette.Slate);
                caption += " The Hilbert angle of the same waveform is there for comparison.";
            }
        }

        return new("protophase" + suffix, "Protophase against phase", caption, Scale.Phase, panel) { IsHalf = true };
    }

    /// <summary>The angle that leads the phase by so much, moved to start at 0.</summary>
    private static DataPoint[] Bent(PeriodicCurve lead) =>
        Array.ConvertAll(Panel.OverOneTurn(lead.Value.AsSpan()),
            point => new DataPoint(point.X, point.X + point.Y - lead.Value[0]));
}
