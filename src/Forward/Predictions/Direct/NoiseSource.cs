using System.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>A noise as levels that are each held for one step: x_k = Σ a_j x_(k−j) + an innovation of mean zero.</summary>
internal sealed class NoiseSource
{
    /// <summary>A given spectrum is matched over lags of two cycles.</summary>
    private const int SpectrumLags = 2 * Subject.HoldsPerCycle;

    /// <summary>Holding levels for this share of the correlation time adds 0.5% to the power.</summary>
    private const double HoldShare = 0.25;

    /// <summary>In cycles. Faster noise is white to the oscillator, and costs too many steps.</summary>
    private const double ShortestCorrelation = 1e-3;

    private readonly Noise _noise;
    private readonly double[] _weights = [];
    private readonly double _innovation;

    public NoiseSource(Noise noise, double period)
    {
        (_noise, Step) = (noise, period / Subject.HoldsPerCycle);
        if (noise.CorrelationTime is not { } time)
        {
            (_weights, _innovation) = Levinson(Covariances(noise, Step));
        }
        else if (time == 0)
        {
            _innovation = Math.Sqrt(noise.Spectrum(0) / Step);
        }
        else
        {
            Step = time >= ShortestCorrelation * period ? Math.Min(Step, HoldShare * time) : throw new InputException(Invariant(
                $"So fast a noise is white to this oscillator. Give white noise of amplitude {Math.Sqrt(noise.Spectrum(0))}."));
            _weights = [Math.Exp(-Step / time)];
            _innovation = noise.Deviation * Math.Sqrt(1 - _weights[0] * _weights[0]);
        }
    }

    public double Step { get; }

    /// <summary>Σ_j r_j e^(ij·angle), where r_j is what a unit innovation adds to the level j steps later.</summary>
    public Complex Response(double angle) =>
        1 / _weights.Select((weight, j) => Complex.FromPolarCoordinates(weight, (j + 1) * angle)).Aggregate(Complex.One, Complex.Subtract);

    /// <summary>Each call gives the next level and its innovation.</summary>
    public Func<(double Level, double Innovation)> Open(RandomStream random)
    {
        var past = new double[_weights.Length + 1];
        past[0] = _noise.Deviation * (_noise.IsTelegraph ? 1 : random.Normal());
        return () =>
        {
            double expected = 0;
            for (int j = _weights.Length - 1; j >= 0; j--)
                expected += _weights[j] * (past[j + 1] = past[j]);
            past[0] = !_noise.IsTelegraph ? expected + _innovation * random.Normal()
                : 2 * random.Uniform() < 1 - _weights[0] ? -past[0] : past[0];
            return (past[0], past[0] - expected);
        };
    }

    // C(j·step) = (1/π) ∫ S(k) cos(kj·step) dk, up to the highest frequency that the steps can carry.
    private static double[] Covariances(Noise noise, double step)
    {
        const int Nodes = 32 * SpectrumLags;

        // A faint white floor keeps the recursion well conditioned where the spectrum is zero.
        const double Floor = 1e-7;
        double[] power = [.. Enumerable.Range(0, Nodes).Select(i => noise.Spectrum(Math.PI * (i + 0.5) / Nodes / step))];
        return [.. Enumerable.Range(0, SpectrumLags + 1).Select(lag => (lag == 0 ? 1 + Floor : 1)
            * power.Select((value, i) => value == 0 ? 0 : value * Math.Cos(Math.PI * (i + 0.5) / Nodes * lag)).Average() / step)];
    }

    // Levinson and Durbin's recursion: the autoregression that has these covariances, and its innovation's deviation.
    private static (double[] Weights, double Innovation) Levinson(double[] covariances)
    {
        double[] weights = [];
        double variance = covariances[0];
        for (int order = 1; order < covariances.Length && variance > 0; order++)
        {
            double[] before = weights;
            double reflection = (covariances[order] - before.Select((a, j) => a * covariances[order - 1 - j]).Sum()) / variance;
            weights = [.. before.Select((a, j) => a - reflection * before[^(j + 1)]), reflection];
            variance *= 1 - reflection * reflection;
        }

        return (weights, Math.Sqrt(Math.Max(0, variance)));
    }
}
