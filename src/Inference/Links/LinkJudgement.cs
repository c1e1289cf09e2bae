namespace PhaseFit.Inference.Links;

/// <summary>A link's ratio, and whether the recording could have shown the link at all.</summary>
internal sealed class LinkJudgement
{
    // Below this share of a source's own variation, the other sources could stand in for it.
    private const double LeastOwnShare = 0.05;
    private const int HighestRatioHarmonic = 8;

    public LinkJudgement(RecordedNetwork ensemble, int target, SourceFit fit, IReadOnlyList<SourceFit> all)
    {
        var view = fit.View;
        string source = ensemble.Names[fit.Source], name = ensemble.Names[target];
        var evidence = fit.Link?.Evidence;
        Ratio = RatioOf(fit);
        var difference = view.Difference(Ratio);
        if (Locking.AreOneOscillator(view))
        {
            IsOneOscillator = true;
            Obstacle = $"{source} and {name} share their fluctuations from cycle to cycle, so they seem to observe one "
                + "oscillator, or two that are locked very tightly. Leave one of them out.";
        }
        else if (evidence is null || difference.Count < view.Target.Count / 10)
        {
            Obstacle = $"{source} has a phase in only {Counted(view.Count, "cycle")} of {name}. Record both at the same time.";
        }
        else if (!difference.Circulates)
        {
            LocalSlope = Locking.LocalSlope(difference);
            Obstacle = Locked(source, name, difference);
        }
        else if (Ratio.TargetTurns > evidence.Order)
        {
            // A ratio beyond the harmonics that were fitted has no Γ to show.
            Ratio = view.Resonance.RatioOf(1);
        }
        else if (evidence.OwnShare(Ratio.TargetTurns) < LeastOwnShare)
        {
            var rival = all.Where(other => other != fit).MaxBy(other => Likeness(view, other.View));
            Obstacle = rival is null
                ? $"{source} has a phase only in cycles of {name} that start a trial. Record both at the same time."
                : $"Seen from {name}, {source} keeps step with other sources, most with {ensemble.Names[rival.Source]}, so "
                    + "their effects cannot be told apart. Leave one out to get their joint effect, or detune them.";
        }
    }

    public Ratio Ratio { get; }

    /// <summary>Why the link is unidentifiable, with the remedy; null where it is not.</summary>
    public string? Obstacle { get; }

    public bool IsOneOscillator { get; }

    public Interval? LocalSlope { get; }

    // For a likely link, the simplest ratio, unless another's harmonics hold twice its power. Significance would not do: a high
    // harmonic with a slow beat is very significant wherever the frequency steps.
    private static Ratio RatioOf(SourceFit fit)
    {
        var resonance = fit.View.Resonance;
        if (fit.Candidate is not (var evidence, var posterior) || fit.View.IsFirstHarmonicLocked)
            return resonance.Simplest;
        var best = Enumerable.Range(1, Math.Min(evidence.Order, HighestRatioHarmonic)).Select(resonance.RatioOf).Distinct()
            .MaxBy(Power);
        return best is not null && Power(best) > 2 * Power(resonance.Simplest) && fit.View.Difference(best).Circulates
            ? best
            : resonance.Simplest;

        double Power(Ratio ratio) => resonance.HarmonicsOf(ratio, evidence.Order)
            .Sum(h => Math.Pow(posterior.Mean[2 * h - 2], 2) + Math.Pow(posterior.Mean[2 * h - 1], 2));
    }

    private static double Likeness(Stroboscope one, Stroboscope other)
    {
        double[] offsets = [.. Enumerable.Range(0, one.Target.Count).Select(k => one[k] - other[k]).Where(double.IsFinite)];
        return double.Hypot(offsets.Sum(Math.Cos), offsets.Sum(Math.Sin));
    }

    private string Locked(string source, string target, PhaseDifference difference)
    {
        string at = Ratio == Ratio.OneToOne ? "" : $" at {Ratio}";
        string seen = difference.VisitedShare < 1
            ? Invariant($"visited {Percent(difference.VisitedShare)} of the circle, round {difference.Centre:F2} rad")
            : $"made only {Number(difference.Turns, 2)} turns";
        return $"{source} and {target} are locked{at}, or too close in frequency for this recording: "
            + $"their phase difference {seen}. Γ needs it to go round. "
            + "Detune the oscillators, weaken the coupling, or disturb them so that they slip.";
    }
}
