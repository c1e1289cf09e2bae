using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Picking;

/// <summary>
/// A channel whose role is open: the word that selects it, its shape, and its phase or the reason why it has none.
/// </summary>
internal sealed record OpenChannel(string Word, Signal Signal, Shape Shape, Phase? Phase, string Refusal)
{
    public bool Switches => Shape is Shape.Pulses or Shape.Steps;

    /// <summary>Short channels are taken side by side. A long one uses all cores by itself, and much memory.</summary>
    public static List<OpenChannel> OfEach(
        IReadOnlyList<(string Word, Signal Signal)> channels, PhaseEstimator method, Signal? stimulus, JobLog log)
    {
        const int LongChannel = 1 << 18;
        var progress = log.ProgressOf("Looking at the channels");
        int threads = channels.Any(channel => channel.Signal.Time.Count > LongChannel) ? 1 : Environment.ProcessorCount;
        int started = 0;
        return [.. Parallelism.Map(channels.Count, threads, i =>
        {
            progress.Report((Interlocked.Increment(ref started) - 1.0) / channels.Count);
            return Of(channels[i].Word, channels[i].Signal, method, stimulus);
        }, CancellationToken.None)];
    }

    public static OpenChannel Of(string word, Signal signal, PhaseEstimator method, Signal? stimulus)
    {
        LargeArray.ReclaimAfter(signal.Time.Count);
        var shape = ChannelShape.Of(signal);
        try
        {
            return shape == Shape.Constant
                ? new(word, signal, shape, null, $"{signal.Name} is constant.")
                : new(word, signal, shape, method.Estimate(signal, stimulus), "");
        }
        catch (UnanswerableException refusal)
        {
            return new(word, signal, shape, null, refusal.Message);
        }
    }
}
