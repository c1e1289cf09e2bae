using System.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>
/// A noise as levels that are each held for one step: x_k = a x_(k−1) + Σ b_j w_(k−j), with innovations w of mean zero.
/// </summary>
internal sealed class NoiseSource
{
    /// <summary>A given spectrum's filter reaches eight cycles either way, and so blurs it over about ω/10.</summary>
    private const int Reach = 8 * Subject.HoldsPerCycle;

    /// <summary>Holding levels for this share of the correlation time adds 0.5% to the power.</summary>
    private const double HoldShare = 0.25;

    /// <summary>In cycles. Faster noise is white to the oscillator, and costs too many steps.</summary>
    private const double ShortestCorrelation = 1e-3;

    private readonly Noise _noise;
    private readonly double[] _taps = [1];
    private readonly double _kept, _innovation = 1;

    public NoiseSource(Noise noise, double period)
    {
        (_noise, Step) = (noise, period / Subject.HoldsPerCycle);
        if (noise.CorrelationTime is not { } time)
        {
            _taps = Filter(noise, Step);
        }
        else if (time == 0)
        {
            _innovation = Math.Sqrt(noise.Spectrum(0) / Step);
        }
        else
        {
            Step = time >= ShortestCorrelation * period ? Math.Min(Step, HoldShare * time) : throw new InputException(Invariant(
                $"So fast a noise is white to this oscillator. Give white noise of amplitude {Math.Sqrt(noise.Spectrum(0))}."));
            _kept = Math.Exp(-Step / time);
            _innovation = noise.Deviation * Math.Sqrt(1 - _kept * _kept);
        }
    }

    public double Step { get; }

    /// <summary>Σ_j r_j e^(ij·angle), where r_j is what a unit innovation adds to the level j steps later.</summary>
    public Complex Response(double angle) =>
        _taps.Select((tap, j) => Complex.FromPolarCoordinates(tap, j * angle)).Aggregate(Complex.Add)
        / (1 - Complex.FromPolarCoordinates(_kept, angle));

    /// <summary>Each call gives the next level and its innovation.</summary>
    public Func<(double Level, double Innovation)> Open(RandomStream random)
    {
        // The innovations are kept twice over, newest first, so that the last ones always lie side by side.
        double[] once = Array.ConvertAll(_taps, _ => _innovation * random.Normal()), past = [.. once, .. once];
        double level = _noise.Deviation * (_noise.IsTelegraph ? 1 : random.Normal());
        int newest = 0;
        return () =>
        {
            newest = (newest == 0 ? _taps.Length : newest) - 1;
            double innovation = past[newest] = past[newest + _taps.Length] = _noise.IsTelegraph
                ? (2 * random.Uniform() < 1 - _kept ? -level : level) - _kept * level
                : _innovation * random.Normal();
            return (level = _kept * level + Filtered(past, newest), innovation);
        };
    }

    // The inverse transform of √(S/step), up to the highest frequency that the steps can carry, under Hann's window.
    private static double[] Filter(Noise noise, double step)
    {
        const int Nodes = 4 * Reach;
        (double Angle, double Gain)[] gains = [.. Enumerable.Range(0, Nodes).Select(i => Math.PI * (i + 0.5) / Nodes)
            .Select(angle => (angle, Gain: Math.Sqrt(noise.Spectrum(angle / step) / step))).Where(node => node.Gain > 0)];
        double[] half = [.. Enumerable.Range(0, Reach).Select(lag => Math.Pow(Math.Cos(Math.PI / 2 * lag / Reach), 2)
            * gains.Sum(node => node.Gain * Math.Cos(node.Angle * lag)) / Nodes)];
        return [.. half.Skip(1).Reverse(), .. half];
    }

    private double Filtered(double[] past, int newest)
    {
        var (lanes, j) = (Vector<double>.Zero, 0);
        for (; j + Vector<double>.Count <= _taps.Length; j += Vector<double>.Count)
            lanes += new Vector<double>(_taps, j) * new Vector<double>(past, newest + j);
        double sum = Vector.Sum(lanes);
        for (; j < _taps.Length; j++)
            sum += _taps[j] * past[newest + j];
        return sum;
    }
}
