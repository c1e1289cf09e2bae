using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>A trace with slow changes of its amplitude undone, so that one template fits every cycle.</summary>
/// <param name="Values">The conditioned samples.</param>
/// <param name="Mean">The level about which the amplitude changes.</param>
/// <param name="Gain">The amplitude over its mean, against position.</param>
internal sealed record EdgeSamples(float[] Values, double Mean, Polyline Gain)
{
    public Window Around(double position, double reach) => new(
        Values, Math.Max(0, (int)Math.Ceiling(position - reach)), Math.Min(Values.Length - 1, (int)(position + reach)),
        Mean, 1 / Gain.At(position));

    /// <summary>The samples from First to Last, both included.</summary>
    public readonly struct Window(float[] values, int first, int last, double mean, double scale)
    {
        public int First => first;

        public int Last => last;

        public double this[int index] => mean + scale * (values[index] - mean);
    }
}
