using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// The phase of a sinusoid whose amplitude and frequency change slowly, fitted together with a trend. It suits a few fading
/// cycles, and holds up to both ends of the recording, at the price of blurring the phase over about a cycle.
/// </summary>
public sealed record HarmonicPhase : PhaseEstimator
{
    // The fit holds all its equations in memory, at about 15 kB a cycle.
    private const int MostCycles = 10_000;

    internal override string Name => "harmonic";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey)
    {
        var trace = survey.Trace;
        if (survey.Cycles.Count > MostCycles)
        {
            throw new InputException(Invariant($"The method harmonic takes up to {MostCycles:N0} cycles. ")
                + $"{trace.Signal.Name} has more. Use --method wavelet, which is much alike on a long recording.");
        }

        var fit = survey.Fit ?? new HarmonicFit(trace, survey.Period);
        var waveform = MeanWaveform.Sketch(trace.Values, survey.Judge(fit.Passages(fit.FullestOrigin)));
        var landmark = Origin ?? Landmark.Maximum;
        var cycles = survey.Judge(fit.Passages(fit.FullestOrigin + waveform.PhaseOf(landmark)));
        return (cycles, new()
        {
            Method = Name,
            Origin = Describe(landmark, trace.FormatLevel((waveform.Low + waveform.High) / 2)),
            EventReach = Math.Tau,
            Crossings = ValidRuns(survey, fit.Crossings(), cycles),
        });
    }

    // A run breaks at an invalid interval. The parts of cycles at the ends count too.
    private static List<MidCrossing[]> ValidRuns(Survey survey, (double Position, double Variance)[] crossings, CycleSet cycles)
    {
        List<List<MidCrossing>> runs = [[]];
        foreach (var (position, variance) in crossings)
        {
            int k = Math.Clamp(Sorted.LastAtOrBelow<double>(cycles.Events, position), 0, cycles.Count - 1);
            if (cycles.Faults[k] is null && double.IsFinite(variance))
                runs[^1].Add(new(survey.Trace.TimeAt(position), variance));
            else
                runs.Add([]);
        }

        return [.. runs.Where(run => run.Count > 1).Select(run => run.ToArray())];
    }
}
