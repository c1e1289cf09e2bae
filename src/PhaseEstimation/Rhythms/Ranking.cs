namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>Which of several true rhythms in one signal is the oscillator's.</summary>
internal static class Ranking
{
    // Periods within this factor are one rhythm, and those within this share of a whole multiple are related.
    private const double Same = 1.25, Related = 0.05, HighestHarmonic = 8;

    // A harmonic repeats less than this share as well as its fundamental. The loops of a chaotic orbit repeat poorly too,
    // but each is a full swing that a trigger counts, so they keep the benefit of the doubt.
    private const double HarmonicRecovery = 0.7, LoopRecovery = 0.4;

    // Even under a strong drive, spikes repeat this well after one interval.
    private const double DrivenRecovery = 0.25;

    // Two unlike peaks in turn are one cycle if the pair repeats exactly.
    private const double ExactRecovery = 0.95, UnlikeRecovery = 0.85;

    // Shares of the other rhythm's size: as large, worth a mention, and the least for a burst's mean against its spikes.
    private const double AsLarge = 0.7, Notable = 0.3, BurstSize = 0.1;

    // Bursts leave at least a tenth of the time without spikes.
    private const double BurstCoverage = 0.9;

    // Wander is commoner than ripple: an unrelated slow rhythm must be larger by this times the periods' ratio to the 1/3,
    // or to the 1/2 if it has only a few cycles.
    private const double SlowHandicap = 1.5, FewCycles = 10;

    /// <param name="rhythms">The rhythms of the plain view, shortest first.</param>
    /// <param name="spikes">Those of the view of spikes.</param>
    /// <param name="peaks">All candidates of the plain view, rhythms or not.</param>
    public static Candidate? Choose(List<Candidate> rhythms, List<Candidate> spikes, List<Candidate> peaks)
    {
        var plain = Best(rhythms);
        if (Best(spikes) is { IsCounted: true } train && (plain is null || SpikesOutrank(train, plain)))
            return train;
        return plain is not null && peaks.Find(peak => peak.IsSpiky && peak.Recovery > DrivenRecovery) is { } fastest
            && IsDrivenBy(fastest, plain) ? fastest : plain;
    }

    /// <param name="rhythms">Shortest first.</param>
    public static Candidate? Best(List<Candidate> rhythms)
    {
        Candidate? best = null;
        foreach (var slower in rhythms)
            best = best is null || Outranks(slower, best) ? slower : best;
        return best;
    }

    /// <summary>Whether a rhythm of spikes is the oscillator's, where the plain view of the signal shows another.</summary>
    private static bool SpikesOutrank(Candidate spikes, Candidate plain)
    {
        // A square wave has two edges a cycle, so spikes must come more often than that, and add to the range.
        const double TwoEdges = 2.6, AddedBySpikes = 0.2;
        double ratio = plain.Period / spikes.Period;
        if (ratio < 1 / Same)
            return spikes.IsUnbroken && !(plain.IsUnbroken && plain.Recovery > LoopRecovery * spikes.Recovery);

        return ratio > TwoEdges && spikes.IsUnbroken && !IsBurstOf(plain, spikes)
            && plain.Swing > (1 + AddedBySpikes) * plain.Amplitude
            && spikes.Swing > (plain.Cycles < FewCycles ? Notable : AsLarge) * plain.Amplitude;
    }

    /// <summary>
    /// A strong periodic drive makes a train of spikes repeat best at the drive's period. As long as the spikes are
    /// all-or-none and do not pause, each is still a cycle.
    /// </summary>
    private static bool IsDrivenBy(Candidate spikes, Candidate slow)
    {
        const double Faster = 1.5, FewPeaks = 3.5;
        double ratio = slow.Period / spikes.Period;
        return ratio > Faster && spikes.Swing > AsLarge * slow.Swing && spikes.IsCounted && !IsBurstOf(slow, spikes)
            && !(ratio < FewPeaks && slow.Recovery > ExactRecovery);
    }

    /// <summary>Whether a user might have meant the other rhythm.</summary>
    public static bool Rivals(Candidate other, Candidate best)
    {
        double ratio = other.Period / best.Period;
        if (IsPairOf(other, best))
            return true;
        if (other == best || other.IsEcho)
            return false;
        if (ratio < 1)
        {
            return other.Size > Notable * best.Size && (other.IsUnbroken
                ? other.Recovery > LoopRecovery * best.Recovery
                : other.Trial.PauseShare > 0 && IsBurstOf(best, other));
        }

        return IsNear(ratio, 2)
            ? other.IsUnbroken
                && (other.Recovery > best.Recovery / UnlikeRecovery || other.Trial.Scatter < best.Trial.Scatter / 2)
            : other.Size > best.Size / AsLarge;
    }

    /// <summary>
    /// Whether two loops of a rhythm differ and their pair repeats, as under a strong second harmonic or a period doubling. Noise
    /// and jitter spoil the repeat after two loops at least as much as that after one, so a larger mismatch is in the waveform.
    /// </summary>
    public static bool IsPairOf(Candidate slow, Candidate fast)
    {
        const double Larger = 3, LeastMismatch = 0.005;
        return IsNear(slow.Period / fast.Period, 2) && 1 - fast.Recovery > Math.Max(LeastMismatch, Larger * (1 - slow.Recovery));
    }

    /// <summary>Whether a rhythm is one of its own, and neither a multiple of another nor a detail of its waveform.</summary>
    public static bool IsApart(Candidate rhythm, Candidate other) => rhythm.Period > other.Period
        ? rhythm.Period > Same * other.Period && !rhythm.IsEcho
        : Same * rhythm.Period < other.Period && rhythm.IsUnbroken && rhythm.Recovery > HarmonicRecovery;

    private static bool Outranks(Candidate slow, Candidate fast)
    {
        double ratio = slow.Period / fast.Period, size = slow.Size / fast.Size;
        bool harmonic = ratio < HighestHarmonic
            && fast.Recovery < (fast.IsUnbroken ? LoopRecovery : HarmonicRecovery) * slow.Recovery;
        bool pair = IsNear(ratio, 2) && slow.Recovery > ExactRecovery && fast.Recovery < UnlikeRecovery;
        return (size > BurstSize && IsBurstOf(slow, fast)) || (size > AsLarge && (harmonic || pair))
            || size * Math.Sqrt(slow.Recovery / fast.Recovery)
                > SlowHandicap * (slow.Cycles < FewCycles ? Math.Sqrt(ratio) : Math.Cbrt(ratio));
    }

    /// <summary>Whether the fast rhythm breaks off about once in each slow cycle. Noise can hide how long it stays off.</summary>
    private static bool IsBurstOf(Candidate slow, Candidate fast) => fast.Trial.Coverage < BurstCoverage
        && (fast.IsCounted ? fast.Trial.PauseShare : fast.Trial.OddShare) * slow.Period / fast.Period > AsLarge;

    private static bool IsNear(double ratio, double whole) => Math.Abs(ratio / whole - 1) < Related;
}
