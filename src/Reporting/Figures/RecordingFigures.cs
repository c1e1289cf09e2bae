using OxyPlot;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>The recording against time, whole and close up, with its events and the stretches that have no phase.</summary>
internal static class RecordingFigures
{
    private static readonly OxyColor NoPhase = Palette.Grey.Faded(0.35);

    public static IEnumerable<Figure> Of(Oscillator oscillator, string suffix)
    {
        var (phase, unit) = (oscillator.Trials[0].Phase, oscillator.TimeUnit);
        var (whole, closeUp) = oscillator.Traces;
        string which = oscillator.Trials.Count == 1
            ? ""
            : Invariant($" This is trial {oscillator.Trials[0].Number}, the first of {oscillator.Trials.Count}.");

        var lengths = Shaded(new Panel(Scale.Titled("Cycle", unit.Symbol), 110), phase, whole)
            .Dots(PhaseFigures.CycleLengths(phase), Palette.Ink.Faded(0.6), 1.7);
        if (phase.Invalid.Count > 0)
            lengths.Key("No phase", KeyShape.Patch, NoPhase);
        yield return new("recording" + suffix, "The whole recording",
            "The bottom panel has the length of each valid cycle." + which,
            Scale.Time(unit, whole.Start, whole.End), [.. TracePanels(phase, whole), lengths]);

        Panel[] panels = [.. TracePanels(phase, closeUp), PhaseAgainstTime(phase, closeUp)];
        foreach (double time in EventsIn(phase, closeUp))
            Array.ForEach(panels, panel => panel.Upright(time / unit.Seconds, Palette.Slate));
        panels[0].Key("Event (phase 0)", KeyShape.Dashes, Palette.Slate);
        yield return new("close-up" + suffix, "A close-up from the middle", $"Each cycle starts at {oscillator.Account.Origin}.",
            Scale.Time(unit, closeUp.Start, closeUp.End), panels);
    }

    private static IEnumerable<Panel> TracePanels(Phase phase, TraceView view)
    {
        if (view.Signal is not null)
            yield return Trace(view.Signal, 150, Palette.Blue);
        if (view.Stimulus is not null)
            yield return Trace(view.Stimulus, 100, Palette.Vermilion);

        Panel Trace(Outline outline, int height, OxyColor colour)
        {
            var panel = new Panel(outline.Title, height);
            outline.DrawOn(panel, colour);
            return Shaded(panel, phase, view);
        }
    }

    /// <summary>Stretches that would touch in the figure are joined, which bounds their number.</summary>
    private static Panel Shaded(Panel panel, Phase phase, TraceView view)
    {
        double least = (view.End - view.Start) / 600, seconds = phase.Account.TimeUnit.Seconds;
        var spans = phase.Invalid;
        for (int i = 0; i < spans.Count; i++)
        {
            double start = spans[i].Start, end = Math.Max(spans[i].End, start + least);
            while (i + 1 < spans.Count && spans[i + 1].Start <= end)
                end = Math.Max(end, spans[++i].End);
            if (end > view.Start && start < view.End)
                panel.Shade(Math.Max(start, view.Start) / seconds, Math.Min(end, view.End) / seconds, NoPhase);
        }

        return panel;
    }

    private static List<double> EventsIn(Phase phase, TraceView view)
    {
        List<double> events = [];
        foreach (var cycle in phase.Cycles)
        {
            if (cycle.End < view.Start || cycle.Start > view.End)
                continue;
            if (events.Count == 0 || events[^1] != cycle.Start)
                events.Add(cycle.Start);
            events.Add(cycle.End);
        }

        return events;
    }

    private static Panel PhaseAgainstTime(Phase phase, TraceView view)
    {
        const int Steps = 32;
        List<DataPoint> points = [];
        for (int k = 0; k < phase.Cycles.Count; k++)
        {
            var cycle = phase.Cycles[k];
            if (cycle.End < view.Start || cycle.Start > view.End)
                continue;
            for (int i = 0; i <= Steps; i++)
            {
                double time = cycle.Start + cycle.Length * i / Steps;
                points.Add(new(time / phase.Account.TimeUnit.Seconds, i == Steps ? Math.Tau : phase.At(time) - Math.Tau * k));
            }

            points.Add(DataPoint.Undefined);
        }

        return Shaded(new Panel("θ (rad)", 70) { FixedScale = Scale.Phase }, phase, view).Line([.. points], Palette.Ink, 1.3);
    }
}
