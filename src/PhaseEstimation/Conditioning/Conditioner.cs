using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>Takes baseline wander and mains hum out of a trace, each only where it is found.</summary>
internal static class Conditioner
{
    // Hum moves the events, and the events shape the residual to which it is fitted, so the two are refined in turn.
    private const int HumRounds = 3;

    /// <param name="trace">Changed in place.</param>
    /// <param name="period">In samples.</param>
    /// <param name="cycles">The cycles of the trace as it is.</param>
    /// <param name="findCycles">Finds them again after a change.</param>
    /// <param name="steps">Gets a sentence for each thing done.</param>
    /// <returns>The cycles of the conditioned trace.</returns>
    public static CycleSet Apply(Trace trace, double period, CycleSet cycles, Func<CycleSet> findCycles, List<string> steps)
    {
        if (Wander.Baseline(trace.Values, cycles) is { } baseline)
        {
            baseline.SubtractFrom(trace.Values);
            double[] within = baseline.Values[1..^1];
            steps.Add($"Baseline wander of {trace.FormatSize(within.Max() - within.Min())} peak to peak was subtracted, "
                + "following the means of whole cycles.");
            cycles = findCycles();
        }

        var gain = Wander.Gain(trace.Values, cycles);
        var hum = new Hum(trace, cycles, gain, period);
        if (!hum.IsPresent)
            return cycles;
        for (int round = 0; round < HumRounds; round++)
        {
            hum.Subtract(cycles, gain);
            cycles = findCycles();
        }

        steps.Add(hum.Describe());
        return cycles;
    }
}
