using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>Takes baseline wander and mains hum out of a trace, each only where it is found.</summary>
internal static class Conditioner
{
    // Hum moves the events, and the events shape the residual to which it is fitted, so the two are refined in turn
    // until a round changes the hum by less than this share of the oscillation's range.
    private const int MostHumRounds = 6;
    private const double SettledHum = 0.003;

    // Cycles that were all valid need no new count after wander of less than this share of the range has gone.
    private const double MildWander = 0.5;

    /// <summary>Subtracts a fit's trend, but for its mean, and gives the amplitude over its mean.</summary>
    public static Polyline RemoveTrend(Trace trace, HarmonicFit fit, List<string> steps)
    {
        double level = Statistics.Mean(fit.Trend.Values), size = Statistics.Mean(fit.Amplitude.Values);
        new Polyline(fit.Trend.Positions, Array.ConvertAll(fit.Trend.Values, value => value - level)).SubtractFrom(trace.Values);
        var (low, high) = VectorScan.Extremes<double>(fit.Trend.Values);
        steps.Add($"A trend of {trace.FormatSize(high - low)} peak to peak was subtracted.");
        return new(fit.Amplitude.Positions,
            Array.ConvertAll(fit.Amplitude.Values, each => Math.Max(Wander.LowestGain, each / size)));
    }

    /// <param name="trace">Changed in place.</param>
    /// <param name="period">In samples.</param>
    /// <param name="cycles">The cycles of the trace as it is.</param>
    /// <param name="fittedGain">From <see cref="RemoveTrend"/>, which leaves no wander; null where that did not run.</param>
    /// <param name="findCycles">Finds them again after a change.</param>
    /// <param name="steps">Gets a sentence for each thing done.</param>
    /// <returns>The cycles of the conditioned trace, its amplitude over the mean against position, and its waveform.</returns>
    public static (CycleSet Cycles, Polyline Gain, MeanWaveform Waveform) Apply(
        Trace trace, double period, CycleSet cycles, Polyline? fittedGain, Func<CycleSet> findCycles, List<string> steps)
    {
        var wander = new Wander(trace.Values, cycles);
        if (fittedGain is null && wander.Baseline() is { } baseline)
        {
            baseline.SubtractFrom(trace.Values);
            var (low, high) = VectorScan.Extremes(baseline.Values.AsSpan(1..^1));
            steps.Add($"Baseline wander of {trace.FormatSize(high - low)} peak to peak was subtracted.");
            if (high - low > MildWander * wander.Range || cycles.CountValid() < cycles.Count)
                cycles = findCycles();
            wander = new(trace.Values, cycles);
        }

        var gain = fittedGain ?? wander.Gain();
        var hum = new Hum(trace, cycles, wander.Waveform, gain, period);
        if (hum.IsPresent)
        {
            for (int round = 0; round < MostHumRounds; round++)
            {
                if (hum.Subtract(cycles, gain) < SettledHum * wander.Range)
                    break;
                cycles = findCycles();
            }

            steps.Add(hum.Describe());
        }

        return (cycles, gain, hum.IsPresent ? MeanWaveform.Sketch(trace.Values, cycles) : wander.Waveform);
    }
}
