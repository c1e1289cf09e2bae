using System.Buffers;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>A Schmitt trigger, as on an oscilloscope. Levels are shares of the local range, from trough 0 to peak 1.</summary>
/// <param name="Envelope">How the signal is normalised first.</param>
/// <param name="Rising">Which edge fires it.</param>
/// <param name="Level">The level whose crossing is the event.</param>
/// <param name="Hysteresis">How far the signal must pass the level on each side.</param>
/// <param name="Rest">The share of a period for which it must have been armed, which picks the first spike of a burst.</param>
internal sealed record Trigger(Envelope Envelope, bool Rising, double Level, double Hysteresis, double Rest)
{
    private const int FewestToSkip = 48;

    // Clear of the rounding with which a sample is compared to the hysteresis.
    private const float Safely = 1.001f;

    /// <summary>The events of a whole recording, as positions. It works in chunks, which bound the memory.</summary>
    public double[] Events(float[] values)
    {
        long block = Envelope.Block, margin = Envelope.BlocksOfInfluence * block;
        int chunk = (int)Math.Min(values.Length, Math.Max(Trace.PieceSamples / block, 4 * Envelope.BlocksOfInfluence) * block);
        var chunks = Parallelism.InPieces(values.Length, chunk, (start, end) =>
        {
            int from = (int)Math.Max(0, start - margin), to = (int)Math.Min(values.Length, end + margin);
            float[] buffer = ArrayPool<float>.Shared.Rent(to - from);
            var normalised = buffer.AsSpan(0, to - from);
            Envelope.Normalise(values.AsSpan(from..to), normalised);
            var events = Fire(normalised, out _).ConvertAll(position => from + position);
            ArrayPool<float>.Shared.Return(buffer);
            return events.FindAll(position => position >= start && position < end);
        });
        return [.. chunks.SelectMany(events => events)];
    }

    /// <summary>The events in normalised samples.</summary>
    /// <param name="normalised">The output of <see cref="Envelope.Normalise"/>.</param>
    /// <param name="edgeWidth">The samples that the whole range would take at the edge's mean slope.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<double> Fire(ReadOnlySpan<float> normalised, out double edgeWidth)
    {
        List<double> events = [];
        float sign = Rising ? 1 : -1, level = (float)Level, margin = (float)Hysteresis, before = float.NaN;
        double armedAt = double.NaN, left = 0, first = double.NaN, last = 0, transits = 0;

        // Samples that only keep the trigger armed, or only keep it fired, are passed over in one search.
        bool skips = Envelope.Period > FewestToSkip;
        float arming = level - sign * Safely * margin;
        for (int i = 0; i < normalised.Length; i++)
        {
            float now = sign * (normalised[i] - level);
            if (now < -margin)
            {
                armedAt = double.IsNaN(armedAt) ? i : armedAt;
                first = double.NaN;
                if (skips && sign * (normalised[i] - arming) < 0)
                {
                    i += Beyond(normalised[i..], arming, below: Rising) - 1;
                    now = sign * (normalised[i] - level);
                }
            }
            else if (float.IsNaN(now))
            {
                armedAt = double.NaN;
            }
            else if (!double.IsNaN(armedAt))
            {
                if (before < -margin)
                    left = i - (now + margin) / (double)(now - before);
                if (before < 0 && now >= 0)
                {
                    last = i - now / (double)(now - before);
                    first = double.IsNaN(first) ? last : first;
                }

                if (now > margin)
                {
                    // Noise makes the first crossing early and the last one late by as much.
                    if (i - armedAt >= Rest * Envelope.Period)
                    {
                        events.Add((first + last) / 2);
                        transits += i - (now - margin) / (double)(now - before) - left;
                    }

                    armedAt = double.NaN;
                    if (skips)
                        i += Beyond(normalised[(i + 1)..], level, below: !Rising);
                }
            }

            before = now;
        }

        edgeWidth = events.Count == 0 ? double.PositiveInfinity : transits / events.Count / (2 * Hysteresis);
        return events;
    }

    private static int Beyond(ReadOnlySpan<float> values, float level, bool below) =>
        VectorScan.CountWithin(values, below ? float.NegativeInfinity : level, below ? level : float.PositiveInfinity);
}
