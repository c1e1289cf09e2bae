namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>Tests that a candidate is a rhythm. Filtered Gaussian noise passes none of them unless its band is narrow.</summary>
internal static class Evidence
{
    // Chances of about e^−14 and 4.8 standard errors, which leave room for the many periods and triggers that are tried.
    private const double LeastSurprise = 14, LeastScore = 4.8;

    // The user's hint names the period beforehand, so less evidence will do.
    private const double LeastHintedScore = 2.5;

    // With fewer cycles, the standard error of a correlation is itself too uncertain.
    private const int FewestForComb = 15;

    /// <summary>Any one test will do. The steps of a quantised ramp repeat too, but they never go back down.</summary>
    public static bool ShowsRhythm(Candidate candidate, bool hinted) =>
        (RepeatsExactly(candidate) || CorrelatesAgain(candidate, hinted) || HasLine(candidate) || KeepsTime(candidate)
            || SwingsSteadily(candidate))
        && candidate.Swing > 0;

    /// <summary>Whether a rhythm rests on a correlation alone, and one that lopsided noise now and then reaches.</summary>
    public static bool IsWeak(Candidate rhythm)
    {
        const double StrongScore = 5.8;
        return CombScore(rhythm) < StrongScore && !RepeatsExactly(rhythm) && !HasLine(rhythm) && !KeepsTime(rhythm)
            && !SwingsSteadily(rhythm);
    }

    /// <summary>Two weaker signs together, for a series too short to give a strong one.</summary>
    public static bool SuggestsRhythm(Candidate candidate)
    {
        const double WeakScore = 2.2, WeakSurprise = 2.8, LeastShare = 0.15;
        return candidate.Cycles >= FewestForComb && CombScore(candidate) > WeakScore && candidate.Swing > 0
            && SpectralLine.Near(candidate.Octave, candidate.Lag) is { Surprise: > WeakSurprise, Share: > LeastShare };
    }

    /// <summary>ρ(T) + ρ(2T) − ρ(T/2) − ρ(3T/2) in standard errors. It is 0 for white noise and negative for red.</summary>
    public static double CombScore(Candidate candidate)
    {
        // Taking out the trend leaves red noise with a small comb of its own, but with no positive correlation.
        const double LeastComb = 0.3, LeastCorrelation = 0.08;
        var (rho, lag) = (candidate.Octave.Correlation, candidate.Lag);
        double teeth = rho.At(lag) + rho.At(2 * lag), comb = teeth - rho.At(lag / 2) - rho.At(1.5 * lag);
        return comb < LeastComb || Math.Max(teeth, rho.At(lag)) < 2 * LeastCorrelation
            ? 0
            : comb / (2 * Math.Sqrt(rho.Redundancy(lag / 2) / candidate.Octave.Count));
    }

    /// <summary>Fisher's z of ρ(T), with two independent values a cycle: the test for a recording of a few cycles.</summary>
    private static bool RepeatsExactly(Candidate candidate)
    {
        const double Exact = 0.9, LeastZ = 6;
        var rho = candidate.Octave.Correlation;
        double correlation = Math.Min(rho.At(candidate.Lag), 0.9999);
        return correlation > Exact && Math.Atanh(correlation) * Math.Sqrt(2 * (candidate.Cycles - 1)) > LeastZ
            && rho.At(candidate.Lag / 2) < 0.85 * correlation;
    }

    private static bool CorrelatesAgain(Candidate candidate, bool hinted) => hinted
        ? CombScore(candidate) > LeastHintedScore
        : CombScore(candidate) > LeastScore && candidate.Cycles >= FewestForComb && !IsGaussian(candidate);

    /// <summary>
    /// A limit cycle is lopsided, or steadier in amplitude than noise, whose kurtosis is 3 where a sine's is 1.5.
    /// </summary>
    private static bool IsGaussian(Candidate candidate)
    {
        // Higher moments of a correlated series err about half as much as its count of independent values suggests.
        const double LeastSkewness = 0.3, LeastFlatness = 0.5, Errors = 3.5 / 2;
        double independent = candidate.Octave.Count / candidate.Octave.Correlation.Redundancy(2 * candidate.Lag);
        return Math.Abs(candidate.Skewness) < Math.Max(LeastSkewness, Errors * Math.Sqrt(6 / independent))
            && 3 - candidate.Kurtosis < Math.Max(LeastFlatness, Errors * Math.Sqrt(24 / independent));
    }

    /// <summary>A dozen full swings in a row, of like size and like length. The envelope of noise collapses sooner.</summary>
    private static bool SwingsSteadily(Candidate candidate)
    {
        const double FewestCycles = 12, SteadyKurtosis = 1.95, SteadyScatter = 0.13;
        return candidate.Cycles >= FewestCycles && candidate.Kurtosis < SteadyKurtosis && CombScore(candidate) > LeastHintedScore
            && candidate.Trial is { OddShare: 0, Coverage: > 0.9, Scatter: < SteadyScatter };
    }

    private static bool HasLine(Candidate candidate)
    {
        const double LeastShare = 0.1;
        var line = SpectralLine.Near(candidate.Octave, candidate.Lag);
        return line.Surprise > LeastSurprise && line.Share > LeastShare;
    }

    /// <summary>
    /// Whether more neighbouring cycles agree in length than in noise. Within a small tolerance δ, a share of up to 6δ do
    /// so in band-pass noise, and up to 0.8δ among random spikes.
    /// </summary>
    private static bool KeepsTime(Candidate candidate)
    {
        const double LeastCoverage = 0.3, MostOdd = 0.3, LeastAgreeing = 0.4, BandNoise = 6, RandomSpikes = 0.8;
        var trial = candidate.Trial;
        if (trial.Coverage < LeastCoverage || trial.OddShare > MostOdd)
            return false;
        return Agree(0.01, BandNoise) || Agree(0.04, BandNoise)
            || (candidate.IsSpiky && (Agree(0.02, RandomSpikes) || Agree(0.1, RandomSpikes) || Agree(0.4, RandomSpikes))
                && candidate.IsCounted);

        // Chernoff's bound on the binomial tail.
        bool Agree(double tolerance, double chancePerTolerance)
        {
            double count = trial.Changes.Count, chance = chancePerTolerance * tolerance;
            double share = Math.Min(trial.Changes.FindAll(change => change < tolerance).Count / count, 1 - 1e-9);
            double divergence = share * Math.Log(share / chance) + (1 - share) * Math.Log((1 - share) / (1 - chance));
            return share > Math.Max(chance, LeastAgreeing) && count * divergence > LeastSurprise;
        }
    }
}
