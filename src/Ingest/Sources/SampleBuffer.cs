namespace PhaseFit.Ingest.Sources;

/// <summary>Keeps a channel's samples in one array.</summary>
internal sealed class SampleBuffer(int capacity, int limit, ReadLog log) : ISampleSink
{
    private double[] _samples = Reserve(capacity, log);
    private int _count;

    public Memory<double> Samples => _samples.AsMemory(0, _count);

    /// <summary>Buffers that share the limit on samples. Each has room to spare, which costs nothing until written.</summary>
    public static SampleBuffer[] Allocate(long[] expectedSamples, ReadLog log)
    {
        double total = expectedSamples.Sum(count => count + 1.0);
        if (total > 2.0 * Limits.Samples)
            throw TooMany(log);
        return Array.ConvertAll(expectedSamples, count =>
        {
            int limit = (int)(Limits.Samples * ((count + 1) / total));
            return new SampleBuffer((int)Math.Min(limit, count * 3 / 2), limit, log);
        });
    }

    public void Append(ReadOnlySpan<double> samples)
    {
        int needed = _count + samples.Length;
        if (needed > _samples.Length)
        {
            double[] larger = needed <= limit ? Reserve(Math.Min(limit, 2 * needed), log) : throw TooMany(log);
            Samples.CopyTo(larger);
            _samples = larger;
        }

        samples.CopyTo(_samples.AsSpan(_count));
        _count = needed;
    }

    private static double[] Reserve(int count, ReadLog log)
    {
        try
        {
            return LargeArray.Of<double>(count);
        }
        catch (OutOfMemoryException cause)
        {
            throw log.Error("Its samples do not fit in memory. Name only the channels that you need, or split the file.", cause);
        }
    }

    private static InputException TooMany(ReadLog log) => log.Error(Invariant(
        $"It holds more than the limit of {Limits.Samples:N0} samples. Name fewer channels, or split the file."));
}
