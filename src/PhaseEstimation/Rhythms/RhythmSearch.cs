using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>A signal's rhythm.</summary>
/// <param name="Period">Roughly, in samples.</param>
/// <param name="Evidence">On the scale of <see cref="Rhythms.Evidence"/>.</param>
internal readonly record struct Rhythm(double Period, double Evidence);

/// <summary>Finds a signal's period, or that it has none.</summary>
internal static class RhythmSearch
{
    private const double HintTolerance = 1.45;

    // A rhythm this near to the mains or their first harmonics, as a share, is taken for hum…
    private const double MainsTolerance = 0.005;
    private const int MainsHarmonics = 3;

    // …unless it repeats this well or is spiky, and both noise and other rhythms are under this share of its range.
    private const double CleanRecovery = 0.95, CleanShare = 0.07;

    // Beside spikes this many times its size, a rhythm is a detail of the baseline.
    private const double Dwarfed = 50;

    /// <param name="trace">The signal.</param>
    /// <param name="hint">Roughly the period, in seconds.</param>
    /// <param name="wholePattern">Whether two unlike loops are one cycle. They must be for Z, which differs between them.</param>
    /// <param name="warnings">Gets a warning where another reading is plausible.</param>
    /// <exception cref="UnanswerableException">No period passes the tests.</exception>
    public static Rhythm Find(Trace trace, double? hint, bool wholePattern, List<Warning> warnings)
    {
        var candidates = new Candidates(trace);
        List<Warning> doubts = [];
        var rhythm = hint is { } seconds
            ? Near(seconds / trace.Step, candidates)
            : Strongest(trace, candidates, wholePattern, doubts);
        if (SpikesInstead(trace, rhythm, hint / trace.Step) is { } train)
            return new(train.Interval, train.Evidence);
        if (hint is null && rhythm is not null && SpikesInBouts(trace, rhythm) is { } single)
            return new(single.Interval, single.Evidence);
        if (rhythm is null)
            throw NoRhythm(trace, hint, candidates);
        warnings.AddRange(doubts);
        if (Evidence.IsWeak(rhythm))
        {
            warnings.Add(WarningKind.WeakRhythm.Raise(
                $"The rhythm of {trace.FormatDuration(rhythm.Period)} in {trace.Signal.Name} is not certain: "
                + (rhythm.Line.MayBeBand ? "over so few cycles, filtered noise" : "noise of this length")
                + " now and then shows as much."));
        }

        return new(rhythm.Period, Evidence.Of(rhythm));
    }

    /// <summary>The train of spikes that is the oscillator, where there is no other rhythm or only a far smaller one.</summary>
    /// <exception cref="UnanswerableException">The rhythm is a faint tone, and the spikes have no rhythm.</exception>
    private static SpikeTrain? SpikesInstead(Trace trace, Candidate? rhythm, double? hint)
    {
        double range = trace.FromSignalUnit(trace.Signal.Extremes.High) - trace.FromSignalUnit(trace.Signal.Extremes.Low);
        if (rhythm is not null && (hint is not null || Dwarfed * rhythm.Size > range))
            return null;
        if (SpikeTrain.In(trace) is not { } train)
            return null;

        // A rhythm that is slower than the spikes are wide may be an oscillator under a stimulus's artefacts.
        if (rhythm is not null && rhythm.Period > train.Width)
            return null;
        if (hint is { } period)
            return train.Evidence > Evidence.EnoughWithHint && IsNear(train.Interval, period) ? train : null;
        if (train.Evidence > Evidence.Enough || rhythm is null)
            return train.Evidence > Evidence.Enough ? train : null;
        throw new UnanswerableException($"The spikes of {trace.Signal.Name} are too few or too irregular to show a rhythm. "
            + $"Beside them lies a tone of {trace.FormatDuration(rhythm.Period)}, {Number(range / rhythm.Size, 2)} times "
            + "smaller, which was taken for interference. If that is the oscillator, give its period with --period.");
    }

    /// <summary>
    /// Bursts that come like a clock are the cycle. Where they come loosely, the steadier spikes within them are; so also
    /// where a multiple of their interval happens to correlate best.
    /// </summary>
    private static SpikeTrain? SpikesInBouts(Trace trace, Candidate bouts)
    {
        const double LooseRecovery = 0.5;
        return bouts.Recovery < LooseRecovery && SpikeTrain.In(trace) is { } train
            && HintTolerance * train.Interval < bouts.Period
            && train.Evidence > Math.Max(Evidence.Enough, Evidence.Of(bouts)) ? train : null;
    }

    private static Candidate? Strongest(Trace trace, Candidates candidates, bool wholePattern, List<Warning> warnings)
    {
        List<Candidate> rhythms = Rhythms(candidates.Plain), spikes = Rhythms(candidates.FromSpikes());
        if (rhythms.TrueForAll(rhythm => IsMains(trace, rhythm)) && Rhythms(candidates.FromLines()) is [_, ..] lines)
            rhythms = [.. rhythms.Append(lines.MaxBy(line => line.Line.Evidence)!).OrderBy(rhythm => rhythm.Period)];
        if (Ranking.Choose(rhythms, spikes, candidates.Plain) is not { } best)
            return Ranking.Best(Rhythms(candidates.FromRanks()));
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
        candidates.FindAll(candidate => Evidence.Reaches(candidate, Evidence.Enough));

    private static Candidate? Near(double period, Candidates candidates)
    {
        return Nearest(candidates.Plain) ?? Nearest(candidates.FromSpikes()) ?? Nearest(candidates.FromLines())
            ?? Nearest(candidates.FromRanks());

        Candidate? Nearest(List<Candidate> view) => view
            .Where(each => IsNear(each.Period, period) && Evidence.Reaches(each, Evidence.EnoughWithHint))
            .MinBy(each => Math.Abs(Math.Log(each.Period / period)));
    }

    public static bool IsNear(double period, double hint) => Math.Abs(Math.Log(period / hint)) < Math.Log(HintTolerance);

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

    private static UnanswerableException NoRhythm(Trace trace, double? hint, Candidates candidates)
    {
        int count = trace.Values.Length;
        string name = trace.Signal.Name;
        if (count < Candidates.FewestSamples)
            return new($"{name} has only {Counted(count, "sample")}. Record ten periods or more, of seven samples or more.");
        if (hint is { } seconds)
        {
            return new($"{name} does not oscillate near {trace.Signal.Time.Unit.Format(seconds, 3)}, or has too few cycles to "
                + "show it. Without --period, all periods are searched.");
        }

        var nearest = candidates.Plain.Concat(candidates.FromLines()).MaxBy(candidate => candidate.Line.Evidence);
        string advice = nearest is { Line.Evidence: > Evidence.EnoughWithHint }
            ? $"It comes nearest at {trace.FormatDuration(nearest.Period)}. If you expect that period, say so with --period, "
                + "which asks for less evidence. Else record for longer, or with less noise."
            : "Check the channel, and that it holds four periods or more.";
        return new($"{name} does not oscillate, or has too few cycles to show it: no period from "
            + $"{trace.FormatDuration(Candidates.ShortestPeriod)} to {trace.FormatDuration(count / 4.0)} stands out from noise. "
            + advice);
    }
}
