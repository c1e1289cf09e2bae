using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>The periods that a signal may have, shortest first, in four views of it.</summary>
internal sealed class Candidates
{
    public const int FewestSamples = 20, ShortestPeriod = 3;

    public const double LeastRecovery = 0.08;

    // The 99.8% point of the curvature's size over its median is 4.6 for Gaussian noise, and far more among spikes.
    private const double SpikeQuantile = 0.998, LeastSpikiness = 7;
    private const int CurvatureReach = 3, ActivityDecimation = 4;

    private readonly Trace _trace;
    private readonly float[] _values;
    private readonly List<Octave> _octaves;

    public Candidates(Trace trace)
    {
        (_trace, _values) = (trace, trace.Values);
        _octaves = Octaves(_values, decimation: 1);
        Plain = Peaks(_octaves);
    }

    /// <summary>The peaks of the autocorrelation in every octave, from the signal as it is.</summary>
    public List<Candidate> Plain { get; }

    /// <summary>
    /// From the size of the curvature at the scale where it is spikiest. Brief spikes have little area, or none, so in the
    /// plain view a slow wave that is much lower can hide them.
    /// </summary>
    public List<Candidate> FromSpikes()
    {
        (int decimation, double most, double floor) = (0, LeastSpikiness, 0);
        foreach (var octave in _octaves)
        {
            var (spikiness, median) = Spikiness(octave.Raw);
            if (spikiness > most)
                (decimation, most, floor) = (octave.Decimation, spikiness, 2 * median);
        }

        if (decimation == 0)
            return [];
        var values = new Decimated(_trace, period: decimation, fewestPerCycle: 1).Values;

        // Both may lie in the scratch space. The writing stays behind the reading.
        var activity = _trace.Scratch.AsSpan(0, (values.Length - 2 * CurvatureReach) / ActivityDecimation);
        for (int j = 0, i = CurvatureReach; j < activity.Length; j++)
        {
            double sum = 0;
            for (int end = i + ActivityDecimation; i < end; i++)
                sum += Math.Max(0, Curvature(values, i) - floor);
            activity[j] = (float)sum;
        }

        return Peaks(Octaves(activity, decimation * ActivityDecimation));
    }

    /// <summary>
    /// The strongest spectral line in each octave of few cycles, where a trend or a changing amplitude can hide the peak of the
    /// autocorrelation.
    /// </summary>
    public List<Candidate> FromLines()
    {
        const int MostSamples = 1000;
        List<Candidate> lines = [];
        for (int o = _octaves.FindIndex(octave => octave.Count <= MostSamples); o >= 0 && o < _octaves.Count; o++)
        {
            var line = _octaves[o].LineBetween(o == 0 ? ShortestPeriod : Octave.ShortestLag, Octave.LongestLag);
            if (line.Evidence > 0)
                lines.Add(new(_values, _octaves[o], _octaves[Math.Max(0, o - 1)], line.Period));
        }

        return lines;
    }

    /// <summary>
    /// From the ranks of a short, lopsided series such as a population's size, where a few large peaks would otherwise
    /// outweigh all the other cycles.
    /// </summary>
    public List<Candidate> FromRanks()
    {
        const int MostSamples = 2000;
        const double Lopsided = 2;
        if (_values.Length > MostSamples)
            return [];
        double[] sorted = Array.ConvertAll(Array.FindAll(_values, float.IsFinite), value => (double)value);
        Array.Sort(sorted);
        double median = Statistics.QuantileOfSorted(sorted, 0.5);
        double above = Statistics.QuantileOfSorted(sorted, 0.95) - median;
        double below = median - Statistics.QuantileOfSorted(sorted, 0.05);
        return Math.Max(above, below) > Lopsided * Math.Min(above, below)
            ? Peaks(Octaves(Array.ConvertAll(_values, Rank), decimation: 1))
            : [];

        float Rank(float value) => float.IsNaN(value) ? value : Sorted.LastAtOrBelow<double>(sorted, value);
    }

    private List<Octave> Octaves(ReadOnlySpan<float> values, int decimation)
    {
        List<Octave> octaves = [];
        float[] halved = _trace.Scratch;
        for (var current = values; current.Length >= FewestSamples; decimation *= 2)
        {
            octaves.Add(new(current, decimation));
            current = halved.AsSpan(0, Series.Halve(current, halved));
        }

        return octaves;
    }

    private static double Curvature(ReadOnlySpan<float> values, int i) =>
        Math.Abs(values[i] - (values[i - CurvatureReach] + values[i + CurvatureReach]) / 2);

    /// <summary>It levels off at 50, so that in a noiseless signal the finest scale does not win by default.</summary>
    private static (double Spikiness, double Median) Spikiness(float[] values)
    {
        const int Fewest = 200;
        List<double> sizes = new(values.Length / 2);
        foreach (var run in Series.Runs(values))
        {
            for (int i = run.Start + CurvatureReach; i < run.End - CurvatureReach; i += 2)
                sizes.Add(Curvature(values, i));
        }

        double[] sorted = [.. sizes];
        Array.Sort(sorted);
        double median = Statistics.QuantileOfSorted(sorted, 0.5), top = Statistics.QuantileOfSorted(sorted, SpikeQuantile);
        return (sorted.Length < Fewest ? 0 : top / (median + top / 50), median);
    }

    private List<Candidate> Peaks(List<Octave> octaves)
    {
        List<Candidate> peaks = [];
        for (int o = 0; o < octaves.Count; o++)
        {
            var octave = octaves[o];
            int longest = Math.Min(Octave.LongestLag, octave.Count / 2);
            foreach (double lag in octave.Correlation.Peaks(o == 0 ? ShortestPeriod : Octave.ShortestLag, longest))
            {
                // A peak on the border of two octaves is found in both.
                bool known = peaks.Count > 0 && lag * octave.Decimation < 1.1 * peaks[^1].Period;
                if (!known && octave.Correlation.Recovery(lag) > LeastRecovery)
                    peaks.Add(new(_values, octave, octaves[Math.Max(0, o - 1)], lag));
            }
        }

        return peaks;
    }
}
