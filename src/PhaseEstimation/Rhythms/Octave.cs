using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>Bounded excerpts of a signal at one rate, in which periods of 8 to 16 samples are sought.</summary>
internal sealed class Octave
{
    public const int ShortestLag = 8, LongestLag = 16;

    private const int Pieces = 8, PieceLength = 1023;

    // The trend is a triangular mean that leaves periods of up to 33 samples alone.
    private const int TrendReach = 16;

    // Samples beyond this many times the usual peak are cut, so that one glitch cannot outweigh the rhythm.
    private const double GlitchLimit = 1.5;

    private const int CorrelationLags = 2 * LongestLag + 3;

    // Five half-octaves reach from the longest lag down to three samples.
    private readonly List<SpectralLine>?[] _lines = new List<SpectralLine>?[5];

    public Octave(ReadOnlySpan<float> values, int decimation)
    {
        Decimation = decimation;
        Raw = Series.Excerpts(values, Pieces, PieceLength);
        Count = Series.CountPresent(Raw);
        Levelled = Trend(Raw);
        for (int i = 0; i < Raw.Length; i++)
            Levelled[i] = Raw[i] - Levelled[i];
        CutGlitches(Levelled);
        Correlation = new(Levelled, CorrelationLags);
        (Skewness, Kurtosis) = Shape(Levelled);
    }

    /// <summary>The trace's samples in one of these.</summary>
    public int Decimation { get; }

    public float[] Raw { get; }

    /// <summary>Without trend and glitches.</summary>
    public float[] Levelled { get; }

    /// <summary>The samples that are not missing.</summary>
    public int Count { get; }

    public Autocorrelation Correlation { get; }

    public double Skewness { get; }

    public double Kurtosis { get; }

    /// <summary>The strongest line with a period between two lags. Each half of an octave has a spectrum of its own.</summary>
    public SpectralLine LineBetween(double shortest, double longest)
    {
        const double Overlap = 1.01;
        var best = new SpectralLine(shortest, 0);
        for (int band = 0; band < _lines.Length; band++)
        {
            double period = LongestLag * Math.Pow(2, -0.25 - band / 2.0);
            if (period * SpectralLine.BandReach <= shortest * Overlap || period * Overlap / SpectralLine.BandReach >= longest)
                continue;
            foreach (var line in _lines[band] ??= SpectralLine.Around(Raw, period))
                best = line.Period >= shortest && line.Period <= longest && line.Evidence > best.Evidence ? line : best;
        }

        return best;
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

    /// <summary>Each run's straight line comes out first, because a moving mean is biased at the ends of a slope.</summary>
    private static float[] Trend(float[] values)
    {
        float[] lines = new float[values.Length], rest = new float[values.Length], once = new float[values.Length];
        foreach (var run in Series.Runs(values))
        {
            double centre = (run.Start + run.End - 1) / 2.0, mean = 0, moment = 0, inertia = 0;
            for (int i = run.Start; i < run.End; i++)
            {
                double offset = i - centre;
                (mean, moment, inertia) = (mean + values[i], moment + offset * values[i], inertia + offset * offset);
            }

            for (int i = run.Start; i < run.End; i++)
                lines[i] = (float)(mean / run.Length + (inertia > 0 ? moment / inertia * (i - centre) : 0));
        }

        for (int i = 0; i < values.Length; i++)
            rest[i] = values[i] - lines[i];
        Series.Smooth(rest, TrendReach, once);
        Series.Smooth(once, TrendReach, rest);
        for (int i = 0; i < values.Length; i++)
            lines[i] += rest[i];
        return lines;
    }

    private static void CutGlitches(float[] values)
    {
        float[] sizes = Array.ConvertAll(values, Math.Abs);
        List<double> peaks = [];
        for (int start = 0; start < sizes.Length; start += LongestLag)
        {
            if (VectorScan.Extremes(sizes.AsSpan(start, Math.Min(LongestLag, sizes.Length - start))).High is var peak and >= 0)
                peaks.Add(peak);
        }

        float limit = (float)(GlitchLimit * Statistics.Quantile([.. peaks], 0.8));
        for (int i = 0; i < values.Length && limit > 0; i++)
            values[i] = Math.Clamp(values[i], -limit, limit);
    }
}
