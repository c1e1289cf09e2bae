using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Where Z may jump: where the oscillator switches, which its waveform shows as a jump.</summary>
internal static class WaveformJumps
{
    private const int MostJumps = 3;

    // A jump covers a fifth of the range within 1/32 of a cycle; a sinusoid covers a tenth.
    private const double SmallestRise = 0.2;
    private const int StepsPerCycle = 32;

    /// <summary>The phases of the waveform's jumps, and always the event, where a spike or a reset may hide.</summary>
    public static List<double> Of(Phase phase)
    {
        List<double> jumps = [0];
        if (phase.Waveform is not { } waveform)
            return jumps;

        double window = Math.Tau / StepsPerCycle, range = waveform.Value.Max() - waveform.Value.Min();
        var steepestFirst = Enumerable.Range(0, waveform.Count).Select(i => Math.Tau * (i + 0.5) / waveform.Count)
            .Where(centre => Rise(centre, window) > SmallestRise * range)
            .OrderByDescending(centre => Rise(centre, window / 4));
        foreach (double centre in steepestFirst)
        {
            if (jumps.Count < MostJumps && jumps.TrueForAll(jump => Math.Abs(Angle.WrapSigned(centre - jump)) > 2 * window))
                jumps.Add(centre);
        }

        return jumps;

        double Rise(double centre, double width) => Math.Abs(waveform.At(centre + width / 2) - waveform.At(centre - width / 2));
    }
}
