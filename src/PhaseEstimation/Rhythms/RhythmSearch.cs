using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>Finds a signal's period, or that it has none, from the peaks of its autocorrelation in every octave.</summary>
internal static class RhythmSearch
{
    private const int FewestSamples = 20, ShortestPeriod = 3;
    private const double LeastRecovery = 0.08, HintTolerance = 1.45;

    // A rhythm this near to the mains, as a share, is hum unless it is this clean.
    private const double MainsTolerance = 0.005, CleanShare = 0.95;

    // Beside a rhythm of this share of its amplitude, even clean mains are hum.
    private const double LeastBesideMains = 0.1;

    /// <summary>The period in samples.</summary>
    /// <param name="trace">The signal.</param>
    /// <param name="hint">Roughly the period, in seconds.</param>
    /// <param name="warnings">Gets a warning where another reading is plausible.</param>
    /// <exception cref="UnanswerableException">No period passes the tests.</exception>
    public static double Find(Trace trace, double? hint, List<Warning> warnings)
    {
        var peaks = Peaks(trace.Values);
        if (hint / trace.Step is { } near)
            peaks.RemoveAll(peak => Math.Abs(Math.Log(peak.Period / near)) > Math.Log(HintTolerance));
        var rhythms = peaks.FindAll(peak => peak.IsRhythm(hinted: hint is not null));
        if (rhythms.Count == 0)
            throw NoRhythm(trace, hint, peaks);
        if (hint / trace.Step is { } wanted)
            return rhythms.MinBy(rhythm => Math.Abs(Math.Log(rhythm.Period / wanted)))!.Period;

        if (rhythms.Find(rhythm => IsMains(trace, rhythm)) is { } mains)
        {
            var others = rhythms.FindAll(rhythm => !IsMains(trace, rhythm) && !IsMultiple(rhythm, mains));
            if (others.Exists(other => Size(trace, other) > LeastBesideMains * mains.Amplitude))
                rhythms = others;
            else if (!rhythms.Exists(other => other.Recovery > mains.Recovery / CleanShare))
                return MainsAlone(trace, mains, warnings);
        }

        var best = rhythms[0];
        foreach (var slower in rhythms)
            best = slower != best && Outranks(trace, slower, best) ? slower : best;
        if (rhythms.Find(other => other != best && Rivals(trace, other, best)) is { } rival)
        {
            warnings.Add(new("second-rhythm", $"{trace.Signal.Name} also has a rhythm of {trace.FormatDuration(rival.Period)}, beside the "
                + $"one of {trace.FormatDuration(best.Period)} that was followed. To follow it instead, give it with --period."));
        }

        return best.Period;
    }

    /// <summary>The candidates of all octaves, shortest first.</summary>
    private static List<Candidate> Peaks(float[] values)
    {
        List<Candidate> peaks = [];
        var halved = new float[(values.Length + 1) / 2];
        ReadOnlySpan<float> current = values;
        Octave? finer = null;
        for (int decimation = 1; current.Length >= FewestSamples; decimation *= 2)
        {
            var octave = new Octave(current, decimation);
            int longest = Math.Min(Octave.LongestLag, octave.Count / 2);
            foreach (double lag in octave.Correlation.Peaks(finer is null ? ShortestPeriod : Octave.ShortestLag, longest))
            {
                // A peak on the border of two octaves is found in both.
                bool known = peaks.Count > 0 && lag * decimation < 1.1 * peaks[^1].Period;
                if (!known && octave.Correlation.Recovery(lag) > LeastRecovery)
                    peaks.Add(new(octave, finer ?? octave, lag));
            }

            finer = octave;
            current = halved.AsSpan(0, Series.Halve(current, halved));
        }

        return peaks;
    }

    /// <summary>Whether a slower rhythm, and not a faster one in the same signal, is the oscillator's.</summary>
    private static bool Outranks(Trace trace, Candidate slow, Candidate fast)
    {
        double ratio = slow.Period / fast.Period, size = Size(trace, slow) / Size(trace, fast);

        // The fast one is the spikes within a burst.
        if (Math.Abs(Math.Log(fast.BurstPeriod() / slow.Period)) < 0.3 && size > 0.1)
            return true;

        // The fast one is a harmonic or a second peak: it repeats much less well. The loops of a chaotic orbit repeat
        // poorly too, but each is a full swing that a trigger counts.
        bool loops = fast.Trial.OddShare < 0.1 && fast.Trial.Coverage > 0.9;
        if (size > 0.7 && fast.Recovery < (loops ? 0.4 : 0.7) * slow.Recovery && ratio < 8)
            return true;
        if (size > 0.7 && Math.Abs(ratio - 2) < 0.1 && slow.Recovery > 0.95 && fast.Recovery < 0.85)
            return true;

        // Otherwise they are unrelated. Wander is commoner than ripple, so the slow one must be the larger by a margin.
        return size * slow.Recovery / fast.Recovery > 1.5 * Math.Cbrt(ratio);
    }

    private static bool Rivals(Trace trace, Candidate other, Candidate best) =>
        other.Period < best.Period
            ? other.Recovery > 0.6 * best.Recovery && Size(trace, other) > 0.3 * Size(trace, best)
            : !IsMultiple(other, best) && Size(trace, other) > 1.5 * Size(trace, best);

    private static bool IsMultiple(Candidate slow, Candidate fast) =>
        slow.Period / fast.Period is var ratio and > 1.5 and < 8 && Math.Abs(ratio - Math.Round(ratio)) < 0.02 * ratio
        && slow.Amplitude < 1.3 * fast.Amplitude;

    /// <summary>The peak-to-peak range. Decimation flattens spikes, so theirs is read from the trace itself.</summary>
    private static double Size(Trace trace, Candidate rhythm)
    {
        if (!rhythm.IsSpiky)
            return rhythm.Amplitude;
        int block = (int)Math.Ceiling(rhythm.Period);
        List<double> ranges = [];
        for (long start = 0; start + block <= trace.Values.Length; start += Math.Max(block, trace.Values.Length / 64))
            ranges.AddRange(Series.BlockRanges(trace.Values.AsSpan((int)start, block), block));
        return Math.Max(rhythm.Amplitude, ranges.Count > 0 ? Statistics.Median([.. ranges]) : 0);
    }

    private static bool IsMains(Trace trace, Candidate rhythm)
    {
        const double RoughTolerance = 0.1;
        double hertz = 1 / (rhythm.Period * trace.Step);
        foreach (int mains in Hum.MainsHz)
        {
            // A short recording resolves the frequency to no better than a quarter of a cycle in its length.
            double tolerance = Math.Max(MainsTolerance, rhythm.Period / trace.Values.Length / 4);
            if (Math.Abs(hertz / mains - 1) < RoughTolerance && Math.Abs(rhythm.LinePeriod * trace.Step * mains - 1) < tolerance)
                return true;
        }

        return false;
    }

    private static double MainsAlone(Trace trace, Candidate mains, List<Warning> warnings)
    {
        string found = Invariant($"{1 / (mains.LinePeriod * trace.Step)} Hz");
        if (mains.Recovery < CleanShare)
        {
            throw new UnanswerableException($"{trace.Signal.Name} does not oscillate: it holds only noise and what seems to be mains hum, "
                + $"at {found}. Check the probe and its ground. If that is the oscillator, give its period with --period.");
        }

        warnings.Add(new("mains-frequency", $"{trace.Signal.Name} oscillates at {found}, as the mains do. Make sure that it is not hum."));
        return mains.Period;
    }

    private static UnanswerableException NoRhythm(Trace trace, double? hint, List<Candidate> peaks)
    {
        int count = trace.Values.Length;
        string name = trace.Signal.Name;
        if (count < FewestSamples)
            return new($"{name} has only {Counted(count, "sample")}. Record at least ten periods, with seven or more samples in each.");
        string searched = hint is { } seconds
            ? $"near {trace.Signal.Time.Unit.Format(seconds, 3)}"
            : $"from {trace.FormatDuration(ShortestPeriod)} to {trace.FormatDuration(count / 4.0)}";
        string nearest = peaks.MaxBy(peak => peak.Recovery) is { } best
            ? $" The nearest is {trace.FormatDuration(best.Period)}, after which the signal repeats by {Percent(best.Recovery)}."
            : "";
        return new($"{name} does not oscillate, or has too few cycles to show it: no period {searched} stands out from noise.{nearest} "
            + "Check the channel, or record ten periods or more. "
            + (hint is null
                ? "If you know the period, --period lowers the bar, at the risk of following noise."
                : "Without --period, all periods are searched."));
    }
}
