using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows.Picking;

/// <summary>
/// A channel whose role is open: the word that selects it, its shape, and its phase or the reason why it has none.
/// </summary>
internal sealed record OpenChannel(string Word, Signal Signal, Shape Shape, Phase? Phase, string Refusal)
{
    public bool Switches => Shape is Shape.Pulses or Shape.Steps;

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
