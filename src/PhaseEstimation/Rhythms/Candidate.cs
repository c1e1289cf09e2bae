using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>A peak of the autocorrelation, with the evidence that it is a rhythm and not an accident of noise.</summary>
internal sealed class Candidate
{
    // Evidence counts at about e^−14, which leaves room for the many periods and triggers that are tried.
    private const double LeastSurprise = 14, LeastScore = 4.5;

    // The user's hint names the period beforehand, so less evidence will do.
    private const double LeastHintedScore = 3;

    private readonly Octave _octave, _finer;
    private readonly double _lag, _skewness, _kurtosis;
    private readonly double[] _ranges;
    private TriggerTrial? _trial;
    private SpectralLine? _line;

    /// <param name="octave">Where the peak was found.</param>
    /// <param name="finer">The same signal at up to twice the rate, on which cycles are counted.</param>
    /// <param name="lag">The peak, in the octave's samples.</param>
    public Candidate(Octave octave, Octave finer, double lag)
    {
        (_octave, _finer, _lag) = (octave, finer, lag);
        Recovery = octave.Correlation.Recovery(lag);
        (_skewness, _kurtosis) = Shape(finer.Levelled);
        _ranges = Series.BlockRanges(finer.Levelled, (int)Math.Ceiling(FinerLag));
    }

    /// <summary>In the trace's samples.</summary>
    public double Period => _lag * _octave.Decimation;

    /// <summary>How fully the signal repeats after one period, from 0 to 1.</summary>
    public double Recovery { get; }

    /// <summary>The mean peak-to-peak range of a cycle.</summary>
    public double Amplitude => Statistics.Mean(_ranges);

    /// <summary>Whether brief events stand far out of the rest, as they never do in Gaussian noise.</summary>
    public bool IsSpiky => _kurtosis > 4.5 || Math.Abs(_skewness) > 1;

    public TriggerTrial Trial => _trial ??= TriggerSearch.Best(
        Series.Excerpts(_finer.Raw, pieces: 4, length: (int)(64 * FinerLag)), FinerLag);

    public SpectralLine Line => _line ??= SpectralLine.Near(_octave.Levelled, _lag);

    /// <summary>The period of the spectral line, in the trace's samples.</summary>
    public double LinePeriod => Line.Period * _octave.Decimation;

    private double FinerLag => Period / _finer.Decimation;

    private double Cycles => _octave.Count / _lag;

    /// <summary>Whether any one of five tests passes. Filtered Gaussian noise passes none unless its band is narrow.</summary>
    public bool IsRhythm(bool hinted) => RisesAndFalls()
        && (RepeatsExactly() || (hinted && CombScore() > LeastHintedScore) || (!IsGaussian() && CombScore() > LeastScore)
            || HasLine() || KeepsTime());

    /// <summary>The mean time from one silence to the next, in the trace's samples; infinite where there are hardly any.</summary>
    public double BurstPeriod()
    {
        const double Silent = 0.3;
        double loud = Statistics.Quantile(_ranges, 0.9);
        int silences = 0;
        for (int b = 1; b < _ranges.Length; b++)
            silences += _ranges[b] < Silent * loud && _ranges[b - 1] >= Silent * loud ? 1 : 0;
        return _ranges.Length * Math.Ceiling(FinerLag) * _finer.Decimation / silences;
    }

    /// <summary>The steps of a quantised ramp repeat too, but they are no larger than the trend's rise in one period.</summary>
    private bool RisesAndFalls() => Amplitude > 1.25 * _octave.TrendSlope() * _lag;

    /// <summary>Fisher's z of ρ(T), with two independent values a cycle: the test for a recording of a few cycles.</summary>
    private bool RepeatsExactly()
    {
        const double Exact = 0.9, LeastZ = 6;
        double correlation = Math.Min(_octave.Correlation.At(_lag), 0.9999);
        return correlation > Exact && Math.Atanh(correlation) * Math.Sqrt(2 * (Cycles - 1)) > LeastZ
            && _octave.Correlation.At(_lag / 2) < correlation / 2 && (Cycles < 20 || !IsGaussian());
    }

    /// <summary>ρ(T) + ρ(2T) − ρ(T/2) − ρ(3T/2) in standard errors. It is 0 for white noise and negative for red.</summary>
    private double CombScore()
    {
        const double LeastComb = 0.3;
        var rho = _octave.Correlation;
        double comb = rho.At(_lag) + rho.At(2 * _lag) - rho.At(_lag / 2) - rho.At(1.5 * _lag);
        return comb < LeastComb ? 0 : comb / (2 * Math.Sqrt(rho.Redundancy(_lag / 2) / _octave.Count));
    }

    /// <summary>A limit cycle is lopsided, or steadier in amplitude than noise, whose kurtosis is 3 where a sine's is 1.5.</summary>
    private bool IsGaussian()
    {
        const double LeastSkewness = 0.3, LeastFlatness = 0.5, Errors = 3;
        double independent = _octave.Count / _octave.Correlation.Redundancy(LongestMemory);
        return Math.Abs(_skewness) < Math.Max(LeastSkewness, Errors * Math.Sqrt(6 / independent) / 2)
            && 3 - _kurtosis < Math.Max(LeastFlatness, Errors * Math.Sqrt(24 / independent) / 2);
    }

    private double LongestMemory => 2 * _lag;

    private bool HasLine()
    {
        const double LeastShare = 0.1;
        return Line.Surprise > LeastSurprise && Line.Share > LeastShare;
    }

    /// <summary>
    /// Whether more neighbouring cycles agree in length than in noise. Within a small tolerance δ, a share of about 6δ do
    /// so in band-pass noise, and δ/2 among random spikes.
    /// </summary>
    private bool KeepsTime()
    {
        const double LeastCoverage = 0.3, MostOdd = 0.3, BandNoise = 6, RandomSpikes = 0.8;
        if (Trial.Coverage < LeastCoverage || Trial.OddShare > MostOdd)
            return false;
        return Surprise(0.01, BandNoise) > LeastSurprise || Surprise(0.04, BandNoise) > LeastSurprise
            || (IsSpiky && (Surprise(0.1, RandomSpikes) > LeastSurprise || Surprise(0.4, RandomSpikes) > LeastSurprise));

        // Chernoff's bound on the binomial tail.
        double Surprise(double tolerance, double chancePerTolerance)
        {
            double count = Trial.Changes.Count, chance = chancePerTolerance * tolerance;
            double share = Math.Min(Trial.Changes.FindAll(change => change < tolerance).Count / count, 1 - 1e-9);
            return share > Math.Max(chance, 0.4)
                ? count * (share * Math.Log(share / chance) + (1 - share) * Math.Log((1 - share) / (1 - chance)))
                : 0;
        }
    }

    private static (double Skewness, double Kurtosis) Shape(float[] levelled)
    {
        double count = 0, second = 0, third = 0, fourth = 0;
        foreach (double x in levelled)
        {
            if (!double.IsNaN(x))
                (count, second, third, fourth) = (count + 1, second + x * x, third + x * x * x, fourth + x * x * x * x);
        }

        return (third / count / Math.Pow(second / count, 1.5), fourth * count / (second * second));
    }
}
