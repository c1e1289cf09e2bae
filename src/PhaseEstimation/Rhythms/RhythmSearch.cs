using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>Finds a signal's period, or that it has none.</summary>
internal static class RhythmSearch
{
    private const double HintTolerance = 1.45;

    // A rhythm this near to the mains or their first harmonics, as a share, is taken for hum…
    private const double MainsTolerance = 0.005;
    private const int MainsHarmonics = 3;

    // …unless it repeats this well or is spiky, and both noise and other rhythms are under this share of its range.
    private const double CleanRecovery = 0.95, CleanShare = 0.07;

    /// <summary>The period in samples.</summary>
    /// <param name="trace">The signal.</param>
    /// <param name="hint">Roughly the period, in seconds.</param>
    /// <param name="wholePattern">Whether two unlike loops are one cycle. They must be for Z, which differs between them.</param>
    /// <param name="warnings">Gets a warning where another reading is plausible.</param>
    /// <exception cref="UnanswerableException">No period passes the tests.</exception>
    public static double Find(Trace trace, double? hint, bool wholePattern, List<Warning> warnings)
    {
        var candidates = new Candidates(trace);
        var rhythm = hint is { } seconds
            ? Near(seconds / trace.Step, candidates)
            : Strongest(trace, candidates, wholePattern, warnings);
        if (rhythm is null)
            throw NoRhythm(trace, hint, hint is null ? candidates.Plain : []);
        if (Evidence.IsWeak(rhythm))
        {
            warnings.Add(WarningKind.WeakRhythm.Raise(
                $"The rhythm of {trace.FormatDuration(rhythm.Period)} in {trace.Signal.Name} barely "
                + "stands out: noise of this length now and then shows as much."));
        }

        return rhythm.Period;
    }

    private static Candidate? Strongest(Trace trace, Candidates candidates, bool wholePattern, List<Warning> warnings)
    {
        List<Candidate> rhythms = Rhythms(candidates.Plain), spikes = Rhythms(candidates.FromSpikes());
        if (Ranking.Choose(rhythms, spikes, candidates.Plain) is not { } best)
            return Faint(candidates.FromRanks());
        if (IsMains(trace, best))
        {
            var mains = best;
            rhythms.RemoveAll(other => !Ranking.IsApart(other, mains) || other.Amplitude < CleanShare * mains.Amplitude
                || IsMains(trace, other));
            spikes.RemoveAll(other => !Ranking.IsApart(other, mains) || IsMains(trace, other));
            if (Ranking.Choose(rhythms, spikes, []) is not { } beside)
                return MainsAlone(trace, mains, warnings);
            best = beside;
        }

        if (wholePattern && rhythms.Find(other => Ranking.IsPairOf(other, best)) is { } pair)
            return pair;
        if (rhythms.Contains(best) && rhythms.Find(other => Ranking.Rivals(other, best) && !IsMains(trace, other)) is { } rival)
        {
            warnings.Add(WarningKind.SecondRhythm.Raise(
                $"{trace.Signal.Name} also has a rhythm of {trace.FormatDuration(rival.Period)}, "
                + $"beside the one of {trace.FormatDuration(best.Period)} that was followed."));
        }

        return best;
    }

    private static List<Candidate> Rhythms(List<Candidate> candidates) =>
        candidates.FindAll(candidate => Evidence.ShowsRhythm(candidate, hinted: false));

    private static Candidate? Near(double period, Candidates candidates)
    {
        return Nearest(candidates.Plain) ?? Nearest(candidates.FromSpikes()) ?? Nearest(candidates.FromRanks());

        Candidate? Nearest(List<Candidate> view) => view
            .Where(each => Distance(each) < Math.Log(HintTolerance) && Evidence.ShowsRhythm(each, hinted: true))
            .MinBy(Distance);

        double Distance(Candidate candidate) => Math.Abs(Math.Log(candidate.Period / period));
    }

    private static Candidate? Faint(List<Candidate> ranked) =>
        Ranking.Best(Rhythms(ranked)) ?? ranked.Find(Evidence.SuggestsRhythm);

    private static bool IsMains(Trace trace, Candidate rhythm)
    {
        const double RoughTolerance = 0.06;

        // A short recording resolves the frequency to no better than a fraction of a cycle in its length.
        double tolerance = Math.Max(MainsTolerance, rhythm.Period / trace.Values.Length / 4);
        foreach (int mains in Hum.MainsHz)
        {
            for (int hertz = mains; hertz <= MainsHarmonics * mains; hertz += mains)
            {
                if (Math.Abs(rhythm.Period * trace.Step * hertz - 1) < RoughTolerance
                    && Math.Abs(rhythm.FinePeriod() * trace.Step * hertz - 1) < tolerance)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Candidate MainsAlone(Trace trace, Candidate mains, List<Warning> warnings)
    {
        string name = trace.Signal.Name, found = Invariant($"{1 / (mains.FinePeriod() * trace.Step)} Hz");
        bool quiet = mains.Period < Series.FewestForNoise || Series.Noise(trace.Values) < CleanShare * mains.Size;
        if (!quiet || (mains.Recovery < CleanRecovery && !mains.IsSpiky))
        {
            throw new UnanswerableException($"{name} does not oscillate: it holds only noise and what seems to be mains hum, at "
                + $"{found}. Check the probe and its ground. If that is the oscillator, give its period with --period.");
        }

        warnings.Add(WarningKind.MainsFrequency.Raise($"{name} oscillates at {found}, as mains hum does."));
        return mains;
    }

    private static UnanswerableException NoRhythm(Trace trace, double? hint, List<Candidate> peaks)
    {
        int count = trace.Values.Length;
        string name = trace.Signal.Name;
        if (count < Candidates.FewestSamples)
            return new($"{name} has only {Counted(count, "sample")}. Record ten periods or more, of seven samples or more.");
        string searched = hint is { } seconds
            ? $"near {trace.Signal.Time.Unit.Format(seconds, 3)}"
            : $"from {trace.FormatDuration(Candidates.ShortestPeriod)} to {trace.FormatDuration(count / 4.0)}";
        string nearest = peaks.MaxBy(peak => peak.Octave.Correlation.At(peak.Lag)) is { } best
            ? $" It repeats best after {trace.FormatDuration(best.Period)}, with a correlation of "
                + $"{Number(best.Octave.Correlation.At(best.Lag), 2)} over {Number(count / best.Period, 2)} such periods."
            : "";
        return new($"{name} does not oscillate, or has too few cycles to show it: no period {searched} stands out from "
            + $"noise.{nearest} Check the channel, or record ten periods or more. "
            + (hint is null
                ? "If you know the period, --period lowers the bar, at the risk of following noise."
                : "Without --period, all periods are searched."));
    }
}
