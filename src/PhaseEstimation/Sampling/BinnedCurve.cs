using System.Runtime.CompilerServices;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>
/// The mean of scattered points in bins centred on 0, 1, 2… Each mean stands at its points' mean position, so a bin that
/// is filled unevenly, or not at all, does not bend the curve.
/// </summary>
internal sealed class BinnedCurve(int bins)
{
    private readonly Bin[] _bins = new Bin[bins];

    /// <summary>Adds a point that lies an offset of at most a half from its bin's centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int bin, double offset, double value) => _bins[bin].Add(1, offset, value, value * value);

    /// <summary>Adds all points of a curve with as many bins.</summary>
    public BinnedCurve Add(BinnedCurve other)
    {
        for (int bin = 0; bin < bins; bin++)
            _bins[bin].Add(other._bins[bin].Count, other._bins[bin].Offsets, other._bins[bin].Sum, other._bins[bin].Squares);
        return this;
    }

    public Polyline Mean(bool periodic) => Through(bin => _bins[bin].Sum / _bins[bin].Count, periodic);

    /// <summary>The standard error of the mean. A bin with a single point takes the variance pooled over all bins.</summary>
    public Polyline StandardError(bool periodic)
    {
        double squares = 0, freedom = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            if (_bins[bin].Count > 1)
                (squares, freedom) = (squares + Scatter(bin), freedom + _bins[bin].Count - 1);
        }

        double pooled = squares / Math.Max(freedom, 1);
        return Through(bin => Math.Sqrt(Variance(bin) / _bins[bin].Count), periodic);

        double Variance(int bin) => _bins[bin].Count > 1 ? Scatter(bin) / (_bins[bin].Count - 1) : pooled;
    }

    private double Scatter(int bin) => Math.Max(0, _bins[bin].Squares - _bins[bin].Sum * _bins[bin].Sum / _bins[bin].Count);

    private Polyline Through(Func<int, double> value, bool periodic)
    {
        List<double> positions = [], values = [];
        for (int bin = 0; bin < bins; bin++)
        {
            if (_bins[bin].Count == 0)
                continue;
            positions.Add(bin + _bins[bin].Offsets / _bins[bin].Count);
            values.Add(value(bin));
        }

        if (positions.Count == 0)
            return Polyline.Level(0);
        return periodic
            ? new([positions[^1] - bins, .. positions, positions[0] + bins], [values[^1], .. values, values[0]])
            : new([.. positions], [.. values]);
    }

    private struct Bin
    {
        public double Count, Offsets, Sum, Squares;

        public void Add(double count, double offsets, double sum, double squares) =>
            (Count, Offsets, Sum, Squares) = (Count + count, Offsets + offsets, Sum + sum, Squares + squares);
    }
}
