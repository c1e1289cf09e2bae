using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation;
using PhaseFit.PhaseEstimation.Sweeps;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Trials that are too short to stand alone, joined into one. Taken one by one, those with few cycles would be lost, and they
/// are the slow ones.
/// </summary>
/// <param name="Phase">On the common clock.</param>
/// <param name="Clock">Of the sweeps.</param>
/// <param name="Stimuli">On the common clock.</param>
internal sealed record ShortSweeps(Phase Phase, SweepClock Clock, Signal[] Stimuli)
{
    /// <summary>So many are looked at one by one, and fewer are never joined.</summary>
    public const int Fewest = 8;

    /// <summary>A trial of more samples is not held in memory beside the rest.</summary>
    public const int MostSamples = 1 << 20;

    // A sweep is short below the first number of cycles. A waveform is followed by itself if it never has less than the second.
    private const int ManyCycles = 10, SafeCycles = 6;

    /// <summary>Whether the first few trials are short.</summary>
    public static bool Suit(IReadOnlyList<TrialInput> first, ChannelRoles roles, RecordingJob job)
    {
        if (first[0].Events.Count > 0)
            return Statistics.Median([.. first.Select(trial => (double)trial.Events[0].Times.Length)]) <= ManyCycles;
        if (roles.Second is not null || job.Method is not (AutomaticPhase or ThresholdPhase))
            return false;
        int[] cycles = [.. first.Select(CyclesIn).TakeWhile(count => count < ManyCycles)];
        return cycles.Length == first.Count && cycles.Min() < SafeCycles;

        int CyclesIn(TrialInput trial)
        {
            try
            {
                var channels = roles.Assign(trial.Signals);
                return Phasing.MethodFor(job, null, forResponse: true).Estimate(channels.Signal!, channels.Stimulus).Cycles.Count;
            }
            catch (UnanswerableException)
            {
                return 0;
            }
        }
    }

    /// <exception cref="UnanswerableException">They share no rhythm.</exception>
    public static ShortSweeps Join(IReadOnlyList<TrialInput> trials, ChannelRoles roles, PhaseEstimator method, string name)
    {
        var clock = new SweepClock(TrialInput.ClocksOf(trials));
        var parts = trials.Select(roles.StimuliOf).ToList();
        Signal[] stimuli = [.. parts[0].Select((_, j) => clock.Join([.. parts.Select(sweep => sweep[j])]))];
        if (trials[0].Events.Count > 0)
        {
            var events = trials.Select((trial, i) => EventTrials.Within(trial.Events[0], clock.Sweeps[i]));
            return new(SweepPhase.OfEvents(name, clock, [.. events]), clock, stimuli);
        }

        var recorded = clock.Join([.. trials.Select(trial => roles.Assign(trial.Signals).Signal!)]);
        double leastPeriod = (clock.Sweeps[0].End - clock.Sweeps[0].Start) / ManyCycles;
        var signal = Phasing.WithoutArtefacts(recorded, stimuli, leastPeriod);
        string[] done = signal == recorded ? [] : ["An artefact of the stimulus was subtracted."];
        return new(SweepPhase.OfWaveform(clock, signal, method, done), clock, stimuli);
    }
}
