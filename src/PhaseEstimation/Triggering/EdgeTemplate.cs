using System.Runtime.CompilerServices;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>The mean signal g(τ) against the time τ from the event, in samples, resolved more finely than the sampling.</summary>
internal sealed class EdgeTemplate
{
    private const int MostEvents = 2000, BinsPerEdge = 24, LeastPerBin = 12;
    private const double FinestBin = 0.125;

    // The window is flat but for this outer share, so that a sample entering it does not jolt the estimate.
    private const double TaperShare = 0.25;

    private readonly double[] _levels, _slopes;
    private readonly double _binsPerSample;
    private readonly int _centre;

    public EdgeTemplate(EdgeSamples samples, ReadOnlySpan<double> events, double edgeWidth, double reach)
    {
        int stride = events.Length / MostEvents + 1;
        double bin = Math.Max(Math.Max(FinestBin, edgeWidth / BinsPerEdge), Math.Min(1, (double)LeastPerBin / events.Length));
        int slopeBins = Math.Max(1, (int)Math.Round(edgeWidth / 10 / bin));
        (_binsPerSample, _centre) = (1 / bin, (int)Math.Ceiling(reach / bin) + slopeBins + 1);
        var binned = new BinnedCurve(2 * _centre + 1);
        for (int k = 0; k < events.Length; k += stride)
        {
            var near = samples.Around(events[k], _centre * bin);
            for (int i = near.First; i <= near.Last; i++)
            {
                double position = (i - events[k]) * _binsPerSample + _centre, nearest = Math.Round(position);
                if (!double.IsNaN(near[i]))
                    binned.Add((int)nearest, position - nearest, near[i]);
            }
        }

        var mean = binned.Mean(periodic: false);
        (_levels, _slopes) = (new double[2 * _centre + 1], new double[2 * _centre + 1]);
        for (int j = 0; j < _levels.Length; j++)
        {
            _levels[j] = mean.At(j);
            _slopes[j] = (mean.At(j + slopeBins) - mean.At(j - slopeBins)) / (2 * slopeBins * bin);
        }
    }

    public double LevelAtEvent => _levels[_centre];

    /// <summary>The standard error of a shift for white noise of unit size: √Σw²g′² / Σwg′².</summary>
    public double ErrorPerNoise(double reach)
    {
        double weighted = 0, squared = 0;
        for (int j = 0; j < _slopes.Length; j++)
        {
            double weight = Weight((j - _centre) / _binsPerSample, reach), information = _slopes[j] * _slopes[j] / _binsPerSample;
            weighted += weight * information;
            squared += weight * weight * information;
        }

        return Math.Sqrt(squared) / weighted;
    }

    /// <summary>One Gauss–Newton step towards the least-squares time of an event: −Σwg′(x − g) / Σwg′².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(EdgeSamples.Window near, double position, double reach)
    {
        double pull = 0, stiffness = 0;
        int first = Math.Max(near.First, (int)Math.Ceiling(position - reach));
        int last = Math.Min(near.Last, (int)(position + reach));
        for (int i = first; i <= last; i++)
        {
            double value = near[i], place = (i - position) * _binsPerSample + _centre;
            if (double.IsNaN(value))
                continue;
            int j = (int)place;
            double slope = double.Lerp(_slopes[j], _slopes[j + 1], place - j), weight = Weight(i - position, reach);
            pull += weight * slope * (value - double.Lerp(_levels[j], _levels[j + 1], place - j));
            stiffness += weight * slope * slope;
        }

        return stiffness > 0 ? -pull / stiffness : 0;
    }

    /// <summary>The τ nearest to 0 at which the template passes a level in the given direction; 0 if it never does.</summary>
    public double Crossing(double level, bool rising)
    {
        double nearest = double.PositiveInfinity;
        for (int j = 1; j < _levels.Length; j++)
        {
            double before = _levels[j - 1] - level, after = _levels[j] - level, place = j - after / (after - before) - _centre;
            if ((rising ? before < 0 && after >= 0 : before > 0 && after <= 0) && Math.Abs(place) < Math.Abs(nearest))
                nearest = place;
        }

        return double.IsFinite(nearest) ? nearest / _binsPerSample : 0;
    }

    private static double Weight(double time, double reach) =>
        Math.Abs(time) <= (1 - TaperShare) * reach ? 1 : Math.Max(0, (reach - Math.Abs(time)) / (TaperShare * reach));
}
