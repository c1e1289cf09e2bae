namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>
/// ρ(τ) = 2Σxy / Σ(x² + y²) over the pairs of samples τ apart, which is 1 for an exact repeat however few the pairs.
/// </summary>
internal sealed class Autocorrelation
{
    private readonly double[] _values;

    public Autocorrelation(float[] samples, int lags)
    {
        _values = new double[lags + 1];
        for (int lag = 0; lag <= lags; lag++)
            _values[lag] = AtWholeLag(samples, lag);
    }

    /// <summary>Between whole lags, the parabola through the nearest three.</summary>
    public double At(double lag)
    {
        int nearest = Math.Clamp((int)Math.Round(lag), 1, _values.Length - 2);
        double offset = lag - nearest, before = _values[nearest - 1], here = _values[nearest], after = _values[nearest + 1];
        return Math.Min(1, here + offset * (after - before) / 2 + offset * offset * (after - 2 * here + before) / 2);
    }

    /// <summary>The lags, between whole ones, at which ρ is higher than within a fifth of the lag to each side.</summary>
    public List<double> Peaks(int shortest, int longest)
    {
        List<double> peaks = [];
        for (int lag = shortest; lag <= longest; lag++)
        {
            bool highest = true;
            for (int offset = 1; offset <= Math.Max(1, lag / 5); offset++)
                highest &= _values[lag] > _values[lag - offset] && _values[lag] >= _values[lag + offset];
            double before = _values[lag - 1], after = _values[lag + 1];
            if (highest)
                peaks.Add(lag + (after - before) / (2 * (2 * _values[lag] - before - after)));
        }

        return peaks;
    }

    /// <summary>
    /// How far ρ climbs back at a lag from its lowest point before it: 0 for not at all, 1 for an exact repeat.
    /// </summary>
    public double Recovery(double lag)
    {
        double lowest = 1;
        for (int earlier = 1; earlier < lag; earlier++)
            lowest = Math.Min(lowest, _values[earlier]);
        return lowest < 1 ? (At(lag) - lowest) / (1 - lowest) : 0;
    }

    /// <summary>Bartlett's factor 1 + 2Σρ² on the variance of ρ, were there no memory beyond a lag.</summary>
    public double Redundancy(double lag)
    {
        double sum = 1;
        for (int earlier = 1; earlier <= lag; earlier++)
            sum += 2 * _values[earlier] * _values[earlier];
        return sum;
    }

    private static double AtWholeLag(float[] samples, int lag)
    {
        double products = 0, squares = 0;
        for (int i = lag; i < samples.Length; i++)
        {
            double x = samples[i], y = samples[i - lag];
            if (!double.IsNaN(x + y))
                (products, squares) = (products + x * y, squares + x * x + y * y);
        }

        return squares > 0 ? 2 * products / squares : 0;
    }
}
