namespace PhaseFit.Inference.Links;

/// <summary>A link's ratio, and whether the recording could have shown the link at all.</summary>
internal sealed class LinkJudgement
{
    // Below this share of a source's own variation, the other sources could stand in for it.
    private const double LeastOwnShare = 0.05;
    private const int LikenessCycles = 256;

    public LinkJudgement(RecordedNetwork ensemble, int target, SourceFit fit, IReadOnlyList<SourceFit> all)
    {
        var view = fit.View;
        string source = ensemble.Names[fit.Source], name = ensemble.Names[target];
        var evidence = fit.Link?.Evidence;
        Ratio = RatioChoice.Of(fit);
        if (ensemble.Twins.AreOne(fit.Source, target))
        {
            IsOneOscillator = true;
            Obstacle = $"{source} and {name} share their fluctuations from cycle to cycle, so they seem to observe one "
                + "oscillator, or two that are locked very tightly. Leave one of them out.";
        }
        else if (ensemble.Twins.StandIn(fit.Source) is var standIn && standIn != fit.Source)
        {
            Obstacle = $"{source} seems to observe the same oscillator as {ensemble.Names[standIn]}, so their effects cannot be "
                + $"told apart. The link {ensemble.Names[standIn]} → {name} stands for both.";
        }
        else if (ensemble.Shortage(target) is { } shortage)
        {
            Obstacle = shortage;
        }
        else if (evidence is null || view.Count < view.Target.Count / 10)
        {
            Obstacle = $"{source} has a phase in only {Counted(view.Count, "cycle")} of {name}. Record both at the same time.";
        }
        else if (!view.Circulates(Ratio))
        {
            Lock = LockFit.Of(view, Ratio);
            Obstacle = Locked(source, name, view.Difference(Ratio));
        }
        else if (Ratio.TargetTurns > evidence.Order)
        {
            // A ratio beyond the harmonics that were fitted has no Γ to show.
            Ratio = view.Resonance.RatioOf(1);
        }
        else if (evidence.OwnShare(Ratio.TargetTurns) < LeastOwnShare)
        {
            var rival = all.Where(other => other != fit && other.Link is not null).MaxBy(other => Likeness(view, other.View));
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

    /// <summary>Null unless the pair is locked and its fluctuations show how.</summary>
    public LockFit? Lock { get; }

    private static double Likeness(Stroboscope one, Stroboscope other)
    {
        double[] offsets = [.. one.Target.Sample(LikenessCycles).Select(k => one[k] - other[k]).Where(double.IsFinite)];
        return double.Hypot(offsets.Sum(Math.Cos), offsets.Sum(Math.Sin));
    }

    private string Locked(string source, string target, PhaseDifference difference)
    {
        string at = Ratio == Ratio.OneToOne ? "" : $" at {Ratio}";
        string seen = difference.VisitedShare < 1
            ? Invariant($"visited {Percent(difference.VisitedShare)} of the circle, round {difference.Centre:F2} rad")
            : $"made only {Number(difference.Turns, 2)} turns";
        string doubt = Lock?.RestoringRate.Lower > 0 ? "" : ", or too close in frequency for this recording";
        return $"{source} and {target} are locked{at}{doubt}: "
            + $"their phase difference {seen}. Γ needs it to go round. "
            + "Detune the oscillators, weaken the coupling, or disturb them so that they slip.";
    }
}
