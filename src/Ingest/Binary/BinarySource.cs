using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Binary;

/// <summary>What all binary formats share: distinct names, a given rate, missing samples and progress.</summary>
internal sealed class BinarySource : IRecordingSource
{
    private const int MostChannelsNamed = 5;

    private readonly Contents _contents;
    private readonly StoredChannel[] _channels;
    private readonly ReadOptions _options;
    private readonly ReadLog _log;

    public BinarySource(Contents contents, ReadOptions options, ReadLog log)
    {
        (_contents, _options, _log) = (contents, options, log);
        _channels = [.. contents.Channels.Where(channel => channel.Count > 0)];
        if (_channels.Length == 0 && contents.Channels.Count > 0)
            throw log.Error($"This {contents.Format} file holds no samples. Check that the recording or the copy finished.");
        if (_channels.Length < contents.Channels.Count)
            log.Note($"Left out {Counted(contents.Channels.Count - _channels.Length, "channel")} without samples.");
        if (_channels.SelectMany(channel => channel.Segments).FirstOrDefault(IsImpossible) is { } wrong)
            throw log.Damaged($"{contents.Format} header", Invariant($"it gives {wrong.RateHz ?? 0} Hz from {wrong.Start} s"));
        Channels = Labels.MakeDistinct(_channels.Select(channel => channel.Label), log);
    }

    public string Format => _contents.Format;

    public IReadOnlyList<ChannelLabel> Channels { get; }

    public double? Origin => _contents.Origin;

    public long ExpectedSamples(int channel) => _channels[channel].Count;

    public Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        var timings = AtGivenRate(Array.ConvertAll(channels, i => _channels[i].Segments));
        double total = channels.Sum(ExpectedSamples), done = 0, reported = 0;
        FiniteSink[] checks = [.. sinks.Select((sink, i) => new FiniteSink(sink, ExpectedSamples(channels[i]), Advance))];
        var slots = Enumerable.Range(0, channels.Length).ToLookup(i => Channels[channels[i]].Fault is null);
        foreach (int i in slots[false])
        {
            sinks[i].AppendMissing(ExpectedSamples(channels[i]));
            _log.Warn(WarningKind.SkippedChannel, $"{Channels[channels[i]].Fault!.Message} Its samples count as missing.");
        }

        foreach (var together in slots[true].GroupBy(i => _channels[channels[i]].Store))
            together.Key.Read(together.Select(i => (_channels[channels[i]].Index, (ISampleSink)checks[i])));

        string[] gaps =
        [
            .. channels.Zip(checks).Where(pair => pair.Second.Missing > 0)
                .Select(pair => Invariant($"{pair.Second.Missing:N0} in {ReadLog.Quote(Channels[pair.First].Name)}")),
        ];
        if (gaps.Length > 0)
        {
            int more = gaps.Length - MostChannelsNamed;
            _log.Warn(WarningKind.MissingSamples, $"Samples are missing: {string.Join("; ", gaps.Take(MostChannelsNamed))}"
                + (more > 0 ? $"; and some in {Counted(more, "more channel")}." : "."));
        }

        return timings;

        void Advance(int samples)
        {
            if ((done += samples) / total >= reported + 0.01)
                progress?.Report(reported = Math.Min(1, done / total));
        }
    }

    public IEnumerable<Mark> ReadMarks() => _contents.ReadMarks()
        .Select(mark => _channels is [var first, ..] ? mark with { Time = Retimed(mark.Time, first.Segments[0]) } : mark);

    private static bool IsImpossible(Timing timing) => timing.RateHz is { } rate
        && !(rate is > 1e-30 and < 1e30 && Math.Abs(timing.Start) < 1e30);

    /// <summary>A given rate stretches the file's whole clock, so that events and segments keep their samples.</summary>
    private double Retimed(double time, Timing first) =>
        first.Start + (time - first.Start) * first.RateHz / _options.RateHz ?? time;

    private Timing[][] AtGivenRate(Timing[][] timings)
    {
        if (_options.RateHz is not { } rate)
            return timings;
        double[] own = [.. timings.Select(Timing.MeanRate).OfType<double>()];
        if (own.Length > 0 && own.Max() > own.Min() * (1 + Timing.RateTolerance))
        {
            throw _log.Error($"Its channels have their own rates, from {Number(own.Min(), 6)} to {Number(own.Max(), 6)} Hz. "
                + "Leave out --rate, or name only channels of one rate.");
        }

        if (own.Length > 0 && Math.Abs(own[0] / rate - 1) > Timing.RateTolerance)
        {
            _log.Warn(WarningKind.RateOverridesTime,
                $"The file gives {Number(own[0], 6)} Hz. The samples are taken at the given {Number(rate, 6)} Hz.");
        }

        return Array.ConvertAll(timings, segments => Array.ConvertAll(segments, segment =>
            Timing.Uniform(segment.Count, rate, Retimed(segment.Start, segments[0]), _options.TimeUnit)));
    }

    /// <summary>Counts missing samples, and makes an infinite one missing, and drops the padding after the last time.</summary>
    private sealed class FiniteSink(ISampleSink sink, long remaining, Action<int> advance) : ISampleSink
    {
        private double[] _mended = [];

        public long Missing { get; private set; }

        public void Append(ReadOnlySpan<double> samples)
        {
            samples = samples[..(int)Math.Min(samples.Length, remaining)];
            remaining -= samples.Length;
            sink.Append(AreFinite(samples) ? samples : Mend(samples));
            advance(samples.Length);
        }

        // Zero times a finite number is zero, and times any other NaN.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static bool AreFinite(ReadOnlySpan<double> samples)
        {
            var vectors = MemoryMarshal.Cast<double, Vector<double>>(samples);
            var bits = Vector<double>.Zero;
            foreach (var vector in vectors)
                bits |= vector * Vector<double>.Zero;
            double sum = Vector.Sum(bits);
            foreach (double sample in samples[(vectors.Length * Vector<double>.Count)..])
                sum += 0 * sample;
            return sum == 0;
        }

        private Span<double> Mend(ReadOnlySpan<double> samples)
        {
            if (_mended.Length < samples.Length)
                _mended = new double[samples.Length];
            for (int i = 0; i < samples.Length; i++)
            {
                bool finite = double.IsFinite(samples[i]);
                (_mended[i], Missing) = (finite ? samples[i] : double.NaN, Missing + (finite ? 0 : 1));
            }

            return _mended.AsSpan(0, samples.Length);
        }
    }
}
