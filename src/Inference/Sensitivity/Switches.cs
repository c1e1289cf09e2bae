using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Where Z may jump: where the oscillator switches, which its waveform shows as a jump or a corner.</summary>
internal static class Switches
{
    private const int Most = 3;

    // A true jump or corner is as large in a narrow window as in one three times as wide; a smooth one, a third as large.
    private const double Sharpness = 0.75;

    // In ranges of the waveform, and in ranges a cycle. A triangle wave's corners are 4.
    private const double SmallestJump = 0.2, SmallestCorner = 0.5;

    /// <summary>Their phases in radians. Without a waveform it is the event, where a spike or a reset may hide.</summary>
    public static List<double> Of(Phase phase, double samplesPerCycle)
    {
        if (phase.Waveform is not { } waveform)
            return [0];

        double step = Math.Tau / waveform.Count, window = Math.Tau * Math.Clamp(2 / samplesPerCycle, 1.0 / 32, 1.0 / 16);
        double range = waveform.Value.Max() - waveform.Value.Min();
        double[] widths = [.. waveform.Upper.Zip(waveform.Lower, (high, low) => high - low)];
        double doubt = waveform.HasBand ? Statistics.Median(widths) : 0;
        List<double> found = [];
        AddPeaks(Jump, window / 4, SmallestJump * range);
        AddPeaks(Corner, window / 2, Math.Max(SmallestCorner * range / Math.Tau, 2 * doubt / window));
        return found;

        double Jump(double centre, double width) => Math.Abs(waveform.At(centre + width / 2) - waveform.At(centre - width / 2));

        double Corner(double centre, double width) =>
            Math.Abs(waveform.At(centre + width) - 2 * waveform.At(centre) + waveform.At(centre - width)) / width;

        void AddPeaks(Func<double, double, double> size, double finest, double smallest)
        {
            List<double> seen = [.. found];
            var centres = Enumerable.Range(0, waveform.Count).Select(i => (i + 0.5) * step);
            foreach (double centre in centres.OrderByDescending(at => size(at, finest)))
            {
                if (seen.Exists(other => Math.Abs(Angle.WrapSigned(centre - other)) < 3 * window))
                    continue;
                seen.Add(centre);
                if (found.Count < Most && size(centre, window) > Math.Max(smallest, Sharpness * size(centre, 3 * window)))
                    found.Add(Math.Abs(Angle.WrapSigned(centre)) < 2 * step ? 0 : centre);
            }
        }
    }
}
