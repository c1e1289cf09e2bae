using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>The verdict on an estimate of Z, and the limits that the experiment puts on it.</summary>
internal static class Judgement
{
    private const double FalseAlarmRate = 0.01;
    private const double DecisiveLog10Factor = 1, OverwhelmingLog10Factor = 3;

    // Shares of a cycle: the least that the stimulus must meet, and the unmet stretches that bar a verdict or earn a warning.
    private const double LeastMet = 0.4, BarringGap = 0.5, NotableGap = 0.16;

    // With less of its variation to itself, a stimulus's band is over four times as wide as it would be alone.
    private const double LeastOwnShare = 0.05;

    /// <summary>Why the stimulus could not have shown Z, with the remedy; null where it could.</summary>
    public static string? Obstacle(Experiment experiment)
    {
        var reach = experiment.Reach;
        if (reach.IsConstant)
        {
            return (experiment.Trials.Count > 1 ? "The stimulus is constant within each trial" : "The stimulus is constant")
                + ", so its effect cannot be told from the oscillator's own frequency. "
                + "Give brief pulses at random times, or noise.";
        }

        if (reach.VaryingShare < (reach.TermsSeen <= 3 ? 0.2 : 0.02))
        {
            string varying = Percent(Math.Max(0, reach.VaryingShare));
            return $"The stimulus is nearly the same in every cycle (only {varying} of its power varies), "
                + "as when the oscillator is locked to it. Weaken or detune it, or give pulses at random times.";
        }

        if (experiment.Others.Count > 0 && Confounding.OwnShare(experiment) is var own and < LeastOwnShare)
        {
            string[] others = [.. experiment.Others.Select(other => other.Trials[0].Stimulus.Name)];
            return $"The stimulus goes along with {Listed(others)} (only {Percent(Math.Round(own, 4))} of its variation is its "
                + "own), so their effects cannot be told apart. Vary them independently, or fit one to stand for all.";
        }

        return reach.MetShare <= LeastMet || reach.Gap.Width >= BarringGap * Math.Tau
            ? $"In the valid cycles the stimulus met only {Percent(reach.MetShare)} of the phases, so Z is unknown at the rest. "
                + "Give pulses at those too, weak enough that no cycle is cut to half its length."
            : null;
    }

    public static (Verdict Verdict, string Reason) Of(Estimate estimate)
    {
        string chance = estimate.PValue <= 1.0 / SignFlipTest.Shuffles
            ? Invariant($"none of {SignFlipTest.Shuffles:N0} shuffles showed as much")
            : $"{Percent(estimate.PValue)} of shuffles showed as much";
        string evidence = estimate.Log10BayesFactor switch
        {
            null => "",
            > 6 => ", and the evidence for a response is over a million to one",
            >= 0 and var factor => $", and the evidence for a response is {Number(Math.Pow(10, factor), 2)} to 1",
            var factor => $", and the evidence against a response is {Number(Math.Pow(10, -factor.Value), 2)} to 1",
        };
        if (estimate.PValue <= FalseAlarmRate && !(estimate.Log10BayesFactor < DecisiveLog10Factor))
            return (Verdict.Detected, $"The stimulus shifts the phase: {chance}{evidence}. {estimate.Caveat}".TrimEnd());
        if (estimate.Log10BayesFactor > OverwhelmingLog10Factor)
        {
            return (Verdict.Unidentifiable, $"The cycles change along with the stimulus, but {chance}: there are too few "
                + "independent changes to tell a response from a coincidence. Vary the stimulus more often.");
        }

        if (estimate.PValue <= FalseAlarmRate)
        {
            return (Verdict.None, $"The stimulus moves the events ({chance}), but no lasting shift of the phase was established"
                + $"{evidence}. The effect may fade within cycles, as adaptation does; sparser pulses would settle it.");
        }

        return (Verdict.None, $"No lasting shift of the phase was found: {chance}{evidence}. "
            + "A weaker response may hide within the band; a stronger stimulus or a longer recording would narrow it.");
    }

    public static IEnumerable<Warning> Limits(Experiment experiment, bool isIdentifiable)
    {
        var reach = experiment.Reach;
        if (experiment.Uncovered > 0.02 * experiment.Table.Count)
        {
            yield return WarningKind.StimulusMissing.Raise(
                $"{Counted(experiment.Uncovered, "valid cycle")} had to be left out, because the stimulus is missing there or "
                + $"was not recorded. {Counted(experiment.Table.Count, "cycle")} remain.");
        }

        if (!isIdentifiable)
            yield break;
        if (reach.Gap.Width >= NotableGap * Math.Tau)
        {
            yield return WarningKind.UnmetPhases.Raise(
                Invariant($"The stimulus never met the {reach.Gap.Width:F1} rad from θ = {reach.Gap.From:F1} rad on. ")
                + "Z there is only a smooth continuation.");
        }

        if (reach.TermsSeen < StimulusReach.BasicTerms - (reach.ShowsMean ? 0 : 1))
        {
            yield return WarningKind.NarrowStimulus.Raise(
                "The stimulus is too slow or too near a single sine to show Z's shape: it reveals "
                + Invariant($"{reach.TermsSeen} of the {StimulusReach.BasicTerms} numbers in the mean and two harmonics."));
        }
        else if (!reach.ShowsMean)
        {
            yield return WarningKind.UnknownMean.Raise(
                "The stimulus has no net area, or the same in every cycle, so Z's mean cannot be told from the frequency. "
                + "The whole curve may lie higher or lower.");
        }

        if (experiment.HasOnlyMarks && experiment.Trials[0].Stimulus.PulseList is null)
        {
            yield return WarningKind.UnresolvedPulses.Raise(
                "Every pulse is one sample long, as a trigger is. If the real pulses are longer, Z's size and position are off.");
        }

        if (experiment.Trials.Any(trial => trial.Phase.Account.EventReach > Math.PI / 2))
        {
            yield return WarningKind.SmoothedPhase.Raise(
                "This phase was smoothed over much of a cycle, which blurs when the stimulus acted and can bias Z.");
        }
    }
}
