using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>Straight lines through points whose positions rise, level beyond the first and the last.</summary>
internal sealed class Polyline(double[] positions, double[] values)
{
    public double[] Positions => positions;

    public double[] Values => values;

    public static Polyline Level(double value) => new([0], [value]);

    public double At(double position)
    {
        int below = Sorted.LastAtOrBelow<double>(positions, position);
        if (below < 0 || below == positions.Length - 1)
            return values[Math.Max(below, 0)];
        double share = (position - positions[below]) / (positions[below + 1] - positions[below]);
        return double.Lerp(values[below], values[below + 1], share);
    }

    /// <summary>The same lines, with the first and the last carried on straight for a distance.</summary>
    public Polyline Extended(double distance)
    {
        if (positions.Length < 2)
            return this;
        double before = values[0] - distance * (values[1] - values[0]) / (positions[1] - positions[0]);
        double after = values[^1] + distance * (values[^1] - values[^2]) / (positions[^1] - positions[^2]);
        return new([positions[0] - distance, .. positions, positions[^1] + distance], [before, .. values, after]);
    }

    /// <summary>Subtracts the value at i from sample i.</summary>
    public void SubtractFrom(Span<float> samples) => Apply(samples, divide: false);

    /// <summary>Divides sample i by the value at i.</summary>
    public void DivideInto(Span<float> samples) => Apply(samples, divide: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Span<float> samples, bool divide)
    {
        for (int next = 0, i = 0; next <= positions.Length; next++)
        {
            int from = Math.Max(next - 1, 0), to = Math.Min(next, positions.Length - 1);
            int end = next == positions.Length ? samples.Length : (int)Math.Min(Math.Ceiling(positions[next]), samples.Length);
            double slope = to > from ? (values[to] - values[from]) / (positions[to] - positions[from]) : 0;
            var ramp = new Vector<double>(values[from] + slope * (i - positions[from])) + slope * Vector<double>.Indices;
            var rise = new Vector<double>(slope * Vector<double>.Count);
            for (; i <= end - Vector<float>.Count; i += Vector<float>.Count, ramp += rise + rise)
            {
                Vector.Widen(new Vector<float>(samples[i..]), out var first, out var second);
                var later = ramp + rise;
                (divide ? Vector.Narrow(first / ramp, second / later) : Vector.Narrow(first - ramp, second - later))
                    .CopyTo(samples[i..]);
            }

            for (double value = ramp[0]; i < end; i++, value += slope)
                samples[i] = (float)(divide ? samples[i] / value : samples[i] - value);
        }
    }
}
