using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Inference.Cycles;

/// <summary>
/// The Kalman filter of <see cref="CycleNoise"/>, with the state (drift, its slope, timing error). Its gains do not depend on
/// the data, so the same steps whiten every column of a row, and generalised least squares costs time linear in the cycles.
/// </summary>
internal sealed class WhiteningFilter(CycleTable table, CycleNoise noise, int width)
{
    // Each trial's frequency is free: its first cycle only sets the drift's level.
    private const double Unknown = 1e9;

    // So many outliers in a row, or one after the single cycle that set the level, mean that the level itself is wrong.
    private const int DoubtsToMove = 3;

    private readonly double[] _level = new double[width], _slope = new double[width], _timing = new double[width];

    // The state's covariance: l is the level, s the slope and e the timing error.
    private double _ll, _ls, _le, _ss, _se, _ee;
    private int _last = -1, _doubts;

    /// <summary>The variance of the last row's innovation, in units of σ².</summary>
    public double Variance { get; private set; }

    /// <summary>Whether the last row was discounted as an outlier.</summary>
    public bool WasOutlier { get; private set; }

    /// <summary>
    /// Replaces cycle k's row by its standardised innovation; false for a trial's first cycle, which has none. The row's last
    /// entry must be the residual of the current fit, by which outliers are told.
    /// </summary>
    /// <param name="k">The cycle; they come in rising order.</param>
    /// <param name="energy">The input's energy in the cycle over its mean.</param>
    /// <param name="row">The values to whiten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Whiten(int k, double energy, Span<double> row)
    {
        bool starts = _last < 0 || table.TrialOf(k) != table.TrialOf(_last);
        if (starts || k != _last + 1)
            Restart();
        else if (!table.Follows(k))
            Bridge((table[k].Start - table[_last].End) / table.LocalPeriod(k));
        bool informs = _ll < Unknown;
        _last = k;

        // The observation is level + h·e + η + ε, and η also enters the next e.
        double memory = noise.Memory, h = memory - 1;
        double ps = _ls + h * _se, pe = _le + h * _ee;
        double variance = _ll + h * _le + h * pe + noise.Timing + 1 + noise.Driven * (energy - 1);
        double surprise = (row[^1] - _level[^1] - h * _timing[^1]) / noise.OutlierSize;
        WasOutlier = informs && surprise * surprise > variance;
        _doubts = !informs ? DoubtsToMove - 1 : WasOutlier ? _doubts + 1 : 0;
        if (_doubts >= DoubtsToMove)
            _ll += surprise * surprise - variance;
        if (WasOutlier)
            variance = surprise * surprise;
        Variance = variance;

        double cl = _ll + h * _le + ps, ce = memory * pe + noise.Timing;
        double gl = cl / variance, gs = ps / variance, ge = ce / variance, scale = 1 / Math.Sqrt(variance);
        for (int j = row.Length < Vector<double>.Count ? 0 : UpdateVectors(row, gl, gs, ge, scale); j < row.Length; j++)
        {
            double innovation = row[j] - _level[j] - h * _timing[j];
            _level[j] += _slope[j] + gl * innovation;
            _slope[j] += gs * innovation;
            _timing[j] = memory * _timing[j] + ge * innovation;
            row[j] = innovation * scale;
        }

        _ll += 2 * _ls + _ss + noise.Wander - gl * cl;
        _ls += _ss - gl * ps;
        _le = memory * (_le + _se) - gl * ce;
        _ss += noise.Bend - gs * ps;
        _se = memory * _se - gs * ce;
        _ee = memory * memory * _ee + noise.Timing - ge * ce;
        return informs;
    }

    // The same steps on whole vectors of a row; gives the number of entries that are done.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int UpdateVectors(Span<double> row, double gl, double gs, double ge, double scale)
    {
        var values = MemoryMarshal.Cast<double, Vector<double>>(row);
        var level = MemoryMarshal.Cast<double, Vector<double>>(_level.AsSpan());
        var slope = MemoryMarshal.Cast<double, Vector<double>>(_slope.AsSpan());
        var timing = MemoryMarshal.Cast<double, Vector<double>>(_timing.AsSpan());
        double memory = noise.Memory, h = memory - 1;
        for (int j = 0; j < values.Length; j++)
        {
            var innovation = values[j] - level[j] - h * timing[j];
            level[j] += slope[j] + gl * innovation;
            slope[j] += gs * innovation;
            timing[j] = memory * timing[j] + ge * innovation;
            values[j] = innovation * scale;
        }

        return values.Length * Vector<double>.Count;
    }

    private void Restart()
    {
        Array.Clear(_level);
        Array.Clear(_slope);
        (_ll, _ls, _ss) = (Unknown, 0, noise.Bend * table.Count / table.Trials);
        ForgetTiming();
    }

    private void Bridge(double cycles)
    {
        _ll += Math.Min(Unknown, cycles * (noise.Wander + cycles * (_ss + cycles * noise.Bend)));
        _ss += cycles * noise.Bend;
        ForgetTiming();
    }

    private void ForgetTiming()
    {
        Array.Clear(_timing);
        (_le, _se, _ee) = (0, 0, noise.Timing / (1 - noise.Memory * noise.Memory));
    }
}
