using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Links;

/// <summary>A link's Γ for one ratio, and its strength.</summary>
internal sealed class GammaEstimate
{
    private const int Draws = 400;

    // Γ has few harmonics, and a network many links, so its modes get a coarse grid.
    private const int ModePoints = 64;

    // A source moves the target's events by a(φ) without moving their phase. As φ turns, that adds δ·a′(φ) to a cycle, which no
    // data can tell from Γ. Its standard deviation is taken as this share of δ·Γ′, with δ in radians a cycle.
    // A strong link moves φ within a cycle by its own amplitude, which counts as δ does.
    // The term grows with Z's mean over its variation, which is largest in an oscillator that charges and fires.
    private const double UsualShare = 0.25, FiringShare = 0.75;

    private readonly IEnumerable<double[]> _deviations;

    public GammaEstimate(LinkFit fit, Stroboscope view, Ratio ratio, bool targetFires, int seed)
    {
        var (posterior, resonance, period) = (fit.Posterior, view.Resonance, view.Target.Period);
        int order = fit.Evidence.Order;
        double[][] weights = [.. Enumerable.Range(0, PeriodicCurve.DefaultGrid)
            .Select(i => resonance.GammaWeights(ratio, order, Math.Tau * i / PeriodicCurve.DefaultGrid))];
        double[] value = Array.ConvertAll(weights, row => Vectors.Dot(row, posterior.Mean) / period);

        // The cosine's weight at φ = 0 is the gain of a harmonic, and Γ's mean square is half the sum of its squared amplitudes.
        double[] gains = [.. weights[0].Select((_, j) => weights[0][j - j % 2] / (period * Math.Sqrt(2)))];
        double slope = Rms(posterior.Mean, j => gains[j] * (j / 2 + 1) / ratio.TargetTurns);
        double turn = double.Hypot(Math.Tau * resonance.Mismatch(ratio), Math.Sqrt(2) * Statistics.Rms(value) * period);
        double transient = ratio.SourceTurns == 0 ? 0 : (targetFires ? FiringShare : UsualShare) * turn * slope;
        double spread = posterior.Spread95;
        double[] errors = Array.ConvertAll(weights, row => Math.Sqrt(posterior.Variance(row)) / period);
        Gamma = PeriodicCurve.WithMargin(value, i => spread * double.Hypot(errors[i], transient));
        double[][] coarse = [.. weights.Where((_, i) => i % (weights.Length / ModePoints) == 0)];
        _deviations = posterior.Deviations().Select(draw => Array.ConvertAll(coarse, row => Vectors.Dot(row, draw) / period));

        var random = new Random(seed);
        double doubt = transient / Math.Max(Gamma.Rms, double.Epsilon) / Math.Sqrt(2);
        Strengths = Array.ConvertAll(posterior.Draw(Draws, random), draw =>
            Rms(draw, j => gains[j]) * Math.Exp(Normal.Sample(random, 0, Math.Min(doubt, 0.5))));
    }

    /// <summary>In rad/s.</summary>
    public PeriodicCurve Gamma { get; }

    /// <summary>Draws of Γ's RMS from the posterior, in rad/s.</summary>
    public double[] Strengths { get; }

    /// <summary>Noise alone gives every draw some strength, so without a detection only the upper bound means anything.</summary>
    public Interval Strength(bool isDetected)
    {
        var drawn = Interval.OfDraws(Strengths);
        return new(Gamma.Rms, isDetected ? Math.Min(drawn.Lower, Gamma.Rms) : 0, Math.Max(drawn.Upper, Gamma.Rms));
    }

    public PeriodicCurve[] Modes() => JointBand.Modes(Gamma, [.. _deviations], ModePoints);

    private static double Rms(double[] coefficients, Func<int, double> gain) =>
        Math.Sqrt(coefficients.Select((coefficient, j) => Math.Pow(coefficient * gain(j), 2)).Sum());
}
