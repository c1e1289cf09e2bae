using OxyPlot;
using PhaseFit.Core.Numerics;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>What the stimulus did at each phase. It takes the place of Z where the recording cannot give one.</summary>
internal static class ExposureFigure
{
    private const int Bins = 64;

    public static Figure Of(CheckedResponse response, string suffix)
    {
        double[] lowest = new double[Bins], highest = new double[Bins];
        Array.Fill(lowest, double.PositiveInfinity);
        Array.Fill(highest, double.NegativeInfinity);
        foreach (var (phase, stimulus) in response.Trials)
        {
            var values = stimulus.Values;
            for (int i = 0; i < values.Length; i++)
            {
                double angle = phase.At(stimulus.Time[i]);
                if (double.IsNaN(angle) || double.IsNaN(values[i]))
                    continue;
                int bin = Math.Min(Bins - 1, (int)(Angle.Wrap(angle) / Math.Tau * Bins));
                (lowest[bin], highest[bin]) = (Math.Min(lowest[bin], values[i]), Math.Max(highest[bin], values[i]));
            }
        }

        var colour = OxyColor.Interpolate(Palette.Vermilion, OxyColors.White, 0.45);
        var panel = new Panel(Scale.Titled(response.Fit.Stimulus, response.Fit.StimulusUnit), 180)
            .Area(Steps(lowest), Steps(highest), colour, outlined: true)
            .Key("Range of the stimulus", KeyShape.Patch, colour);
        return new("stimulus-phases" + suffix, "The stimulus at each phase",
            "No Z is drawn, because this recording cannot give one. To measure it, the stimulus must vary from cycle to cycle at "
            + "every phase, as noise or pulses at random times do.",
            Scale.Phase,
            response.Oscillator.Waveform is null
                ? [panel]
                : [panel, PhaseFigures.WaveformPanel(response.Oscillator, 70, Palette.Slate)]);
    }

    private static DataPoint[] Steps(double[] heights)
    {
        List<DataPoint> points = [];
        for (int bin = 0; bin < Bins; bin++)
        {
            if (double.IsFinite(heights[bin]))
                points.AddRange([new(Math.Tau * bin / Bins, heights[bin]), new(Math.Tau * (bin + 1) / Bins, heights[bin])]);
        }

        return [.. points];
    }
}
