namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>
/// How strongly a candidate speaks against noise: about −ln of the chance that white or red noise shows as much at any period.
/// A spectral line serves for most rhythms. It misses a few cycles of a sharp waveform, which repeat exactly, a rhythm whose
/// rate wanders, whose neighbouring cycles agree in length or in size, and many noisy cycles, which correlate again.
/// </summary>
internal static class Evidence
{
    /// <summary>A chance of one in 300.</summary>
    public const double Enough = 5.7;

    /// <summary>Less will do where the period is named beforehand.</summary>
    public const double EnoughWithHint = 1.5;

    /// <summary>Below this, a rhythm gets a warning.</summary>
    public const double Strong = 8;

    /// <summary>The log-likelihood ratio that noise gains from the search over periods and widths, by simulation.</summary>
    public const double SearchGain = 6.3;

    // Within a small tolerance δ, a share of up to this times δ of neighbouring cycles agree by chance: in length among random
    // spikes, and in length and in size in noise of one octave.
    public const double RandomSpikes = 0.8;
    private const double BandLengths = 6, BandSizes = 2.5;

    private static readonly double[] Tolerances = [0.01, 0.02, 0.04, 0.1, 0.2, 0.4];

    /// <summary>The steps of a quantised ramp repeat too, but they never go back down.</summary>
    public static bool Reaches(Candidate candidate, double least) =>
        (OfRepetition(candidate) > least || OfCorrelation(candidate) > least || OfSizes(candidate) > least
            || candidate.Line.Evidence > least || OfLengths(candidate) > least)
        && candidate.Swing > 0;

    public static double Of(Candidate candidate) => Math.Max(candidate.Line.Evidence, OfCycles(candidate));

    /// <summary>Whether a rhythm barely stands out, or has too few cycles to be told from noise in a band.</summary>
    public static bool IsWeak(Candidate rhythm) =>
        OfCycles(rhythm) < Strong && (rhythm.Line.Evidence < Strong || rhythm.Line.MayBeBand);

    /// <summary>That more neighbours agree than by chance: Chernoff's bound on the binomial tail.</summary>
    /// <param name="changes">|ln(x₂/x₁)| for each two in a row.</param>
    /// <param name="chancePerTolerance">The share that agree in noise, over the tolerance.</param>
    public static double OfAgreement(List<double> changes, double chancePerTolerance)
    {
        const double LeastAgreeing = 0.4;
        double best = 0;
        foreach (double tolerance in Tolerances)
        {
            double chance = chancePerTolerance * tolerance;
            double share = Math.Min((double)changes.Count(change => change < tolerance) / changes.Count, 1 - 1e-9);
            if (!(share > Math.Max(chance, LeastAgreeing)))
                continue;
            double divergence = share * Math.Log(share / chance) + (1 - share) * Math.Log((1 - share) / (1 - chance));
            best = Math.Max(best, changes.Count * divergence - Math.Log(Tolerances.Length));
        }

        return best;
    }

    private static double OfCycles(Candidate candidate) =>
        new[] { OfRepetition(candidate), OfCorrelation(candidate), OfSizes(candidate), OfLengths(candidate) }.Max();

    /// <summary>Half the square of Fisher's z for ρ(T), with four independent values to three cycles.</summary>
    private static double OfRepetition(Candidate candidate)
    {
        const double Exact = 0.9, HalfwayShare = 0.85;
        var rho = candidate.Octave.Correlation;
        double correlation = Math.Min(rho.At(candidate.Lag), 0.9999), z = Math.Atanh(correlation);
        bool repeats = correlation > Exact && rho.At(candidate.Lag / 2) < HalfwayShare * correlation;
        return repeats ? z * z * (candidate.Cycles - 1) * 2 / 3 - SearchGain : 0;
    }

    /// <summary>
    /// From ρ(T) + ρ(2T) − ρ(T/2) − ρ(3T/2), which is 0 for white noise and negative for red. Noise in a band has it too, but
    /// that is Gaussian.
    /// </summary>
    private static double OfCorrelation(Candidate candidate)
    {
        // Taking out the trend leaves red noise with a small comb of its own, but with no positive correlation. With few cycles,
        // the standard error is itself too uncertain.
        const double LeastComb = 0.3, LeastCorrelation = 0.16, FewestCycles = 15;
        var (rho, lag) = (candidate.Octave.Correlation, candidate.Lag);
        double teeth = rho.At(lag) + rho.At(2 * lag), comb = teeth - rho.At(lag / 2) - rho.At(1.5 * lag);
        if (comb < LeastComb || Math.Max(teeth, rho.At(lag)) < LeastCorrelation || candidate.Cycles < FewestCycles)
            return 0;
        double variance = 4 * rho.Redundancy(lag / 2) / candidate.Octave.Count;

        // Only the periods are searched here, and no widths.
        return candidate.IsGaussian ? 0 : comb * comb / variance / 2 - SearchGain / 2;
    }

    /// <summary>What is left of a trend is as steady, but it does not turn over after half a period.</summary>
    private static double OfSizes(Candidate candidate) => candidate.Octave.Correlation.At(candidate.Lag / 2) < -0.5
        ? OfAgreement(candidate.SizeChanges, BandSizes) - SearchGain
        : 0;

    private static double OfLengths(Candidate candidate)
    {
        const double LeastCoverage = 0.3, MostOdd = 0.3;
        var trial = candidate.Trial;
        return trial.Coverage < LeastCoverage || trial.OddShare > MostOdd
            ? 0
            : OfAgreement(trial.Changes, candidate.IsSpiky && candidate.IsCounted ? RandomSpikes : BandLengths) - SearchGain;
    }
}
