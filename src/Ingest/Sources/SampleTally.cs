using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Ingest.Sources;

/// <summary>Sums a channel up without keeping its samples.</summary>
internal sealed class SampleTally : ISampleSink
{
    // A power of two, so scaling is exact; it keeps a sum of the largest doubles finite.
    private const double Scale = 1.0 / (1L << 40);

    private long _samples;
    private long _missing;
    private double _scaledSum;
    private double _minimum = double.PositiveInfinity;
    private double _maximum = double.NegativeInfinity;

    public void Append(ReadOnlySpan<double> samples)
    {
        double sum = 0;
        foreach (double sample in samples[AddWholeVectors(samples)..])
        {
            if (double.IsNaN(sample))
                _missing++;
            else
                (sum, _minimum, _maximum) = (sum + Scale * sample, Math.Min(_minimum, sample), Math.Max(_maximum, sample));
        }

        _scaledSum += sum;
        _samples += samples.Length;
    }

    public ChannelSummary Summarise(ChannelLabel label, double? rateHz)
    {
        var summary = new ChannelSummary
        {
            Name = label.Name,
            Unit = label.Unit,
            Samples = _samples,
            Missing = _missing,
            SampleRateHz = rateHz,
        };
        if (_missing == _samples)
            return summary;
        double mean = Math.Clamp(_scaledSum / (_samples - _missing) / Scale, _minimum, _maximum);
        return summary with { Mean = mean, Minimum = _minimum, Maximum = _maximum };
    }

    /// <summary>Returns how many samples it has summed: none, where one is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddWholeVectors(ReadOnlySpan<double> samples)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(samples);
        var (sum, low, high) = (Vector<double>.Zero, Vector.Create(_minimum), Vector.Create(_maximum));
        foreach (var vector in vectors)
            (sum, low, high) = (sum + Scale * vector, Vector.MinNative(low, vector), Vector.MaxNative(high, vector));
        double total = Vector.Sum(sum);
        if (double.IsNaN(total))
            return 0;
        _scaledSum += total;
        for (int i = 0; i < Vector<double>.Count; i++)
            (_minimum, _maximum) = (Math.Min(_minimum, low[i]), Math.Max(_maximum, high[i]));
        return vectors.Length * Vector<double>.Count;
    }
}
