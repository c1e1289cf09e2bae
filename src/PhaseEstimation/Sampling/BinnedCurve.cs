namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>
/// The mean of scattered points in bins centred on 0, 1, 2… Each mean stands at its points' mean position, so a bin that
/// is filled unevenly, or not at all, does not bend the curve.
/// </summary>
internal sealed class BinnedCurve(int bins)
{
    private readonly double[] _counts = new double[bins], _offsets = new double[bins];
    private readonly double[] _sums = new double[bins], _squares = new double[bins];

    /// <summary>Adds a point that lies an offset of at most a half from its bin's centre.</summary>
    public void Add(int bin, double offset, double value)
    {
        _counts[bin]++;
        _offsets[bin] += offset;
        _sums[bin] += value;
        _squares[bin] += value * value;
    }

    public Polyline Mean(bool periodic) => Through(bin => _sums[bin] / _counts[bin], periodic);

    /// <summary>The standard error of the mean. A bin with a single point takes the variance pooled over all bins.</summary>
    public Polyline StandardError(bool periodic)
    {
        double squares = 0, freedom = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            if (_counts[bin] > 1)
                (squares, freedom) = (squares + Scatter(bin), freedom + _counts[bin] - 1);
        }

        double pooled = squares / Math.Max(freedom, 1);
        return Through(bin => Math.Sqrt(Variance(bin) / _counts[bin]), periodic);

        double Variance(int bin) => _counts[bin] > 1 ? Scatter(bin) / (_counts[bin] - 1) : pooled;
    }

    private double Scatter(int bin) => Math.Max(0, _squares[bin] - _sums[bin] * _sums[bin] / _counts[bin]);

    private Polyline Through(Func<int, double> value, bool periodic)
    {
        List<double> positions = [], values = [];
        for (int bin = 0; bin < bins; bin++)
        {
            if (_counts[bin] == 0)
                continue;
            positions.Add(bin + _offsets[bin] / _counts[bin]);
            values.Add(value(bin));
        }

        if (positions.Count == 0)
            return Polyline.Level(0);
        return periodic
            ? new([positions[^1] - bins, .. positions, positions[0] + bins], [values[^1], .. values, values[0]])
            : new([.. positions], [.. values]);
    }
}
