namespace PhaseFit.Inference.Links;

/// <summary>One of a pair's two links, as judged.</summary>
internal sealed record PairSide(Coupling Coupling, Stroboscope View, GammaEstimate? Estimate, LinkJudgement Judgement)
{
    public bool IsDetected => Coupling.Verdict == Verdict.Detected;

    /// <summary>Γ, unless the link is unidentifiable.</summary>
    public GammaEstimate? Identified => Coupling.Verdict == Verdict.Unidentifiable ? null : Estimate;
}

/// <summary>Sums up two oscillators from the links between them. "Forward" is the link from the first to the second.</summary>
internal static class PairSummary
{
    public static Pair Of(PairSide forward, PairSide backward)
    {
        var ratio = RatioOf(forward, backward);
        var difference = backward.View.Difference(ratio);
        return new(forward.Coupling.Link.Source, forward.Coupling.Link.Target, ratio)
        {
            Synchronisation = difference.Synchronisation(),
            Slips = difference.Slips,
            Visits = difference.Visits,
            Direction = DirectionOf(forward, backward),
            IsOneOscillator = backward.Judgement.IsOneOscillator,
            RestoringRate = (backward.Judgement.Lock ?? forward.Judgement.Lock)?.RestoringRate,
        };
    }

    // With the first in the place of the target. A ratio of 1:0 has no phase difference, so the nearest n:1 stands in.
    private static Ratio RatioOf(PairSide forward, PairSide backward)
    {
        Ratio ahead = forward.Coupling.Link.Ratio, back = backward.Coupling.Link.Ratio;
        if (forward.IsDetected && !backward.IsDetected && ahead.SourceTurns > 0)
            return new(ahead.SourceTurns, ahead.TargetTurns);
        return back.SourceTurns > 0 ? back : new(Math.Max(1, (int)Math.Round(1 / backward.View.Resonance.SourceTurns)), 1);
    }

    // Each strength over its target's frequency. A link that was not detected may be absent, which the interval must allow.
    private static Interval? DirectionOf(PairSide forward, PairSide backward)
    {
        if (forward.Identified is not { } there || backward.Identified is not { } back)
            return null;
        if ((!forward.IsDetected && !backward.IsDetected) || forward.Coupling.AveragesAway || backward.Coupling.AveragesAway)
            return null;
        double scale = forward.View.Target.Period / backward.View.Target.Period;
        var drawn = Interval.OfDraws(there.Strengths.Zip(back.Strengths, Index));
        double value = Index(there.Gamma.Rms, back.Gamma.Rms);
        return new(
            value,
            forward.IsDetected ? Math.Min(drawn.Lower, value) : -1,
            backward.IsDetected ? Math.Max(drawn.Upper, value) : 1);

        double Index(double to, double from) => (scale * to - from) / (scale * to + from);
    }
}
