using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>A Γ that is linear in a fit's coefficients, with its band and its strength.</summary>
internal sealed class GammaEstimate
{
    public const int MostHarmonics = 32;

    private const int Draws = 240, Grid = PeriodicCurve.DefaultGrid;

    // The band's width and the modes change slowly with φ, and a network has many links, so they get a coarse grid.
    private const int ModePoints = 64;

    private static readonly double[][] Waves = Tabulate(Grid), CoarseWaves = Tabulate(ModePoints);

    // The links of a network share these, each from its own start. Their number is prime, so that no draw repeats another.
    private static readonly double[] Normals = [.. Normal.Samples(new Random(0), 0, 1).Take(16_381)];

    /// <param name="posterior">The fit.</param>
    /// <param name="terms">The weights that give Γ's coefficients of cos φ, sin φ, cos 2φ, … in rad/s.</param>
    /// <param name="systematic">The standard deviation of an error that the fit does not know of, in rad/s.</param>
    /// <param name="seed">For the draws of the strength.</param>
    /// <param name="rival">Another model's Γ. The standard deviation is at least the distance to it.</param>
    public GammaEstimate(Posterior posterior, double[][] terms, double systematic, int seed, PeriodicCurve? rival = null)
    {
        double[] value = Series(Apply(terms, posterior.Mean), Waves);
        int points = terms.Length <= 6 ? ModePoints / 4 : ModePoints;
        double[] errors =
            [.. Enumerable.Range(0, points).Select(i => Math.Sqrt(posterior.Variance(WeightsAt(i * Grid / points))))];
        double spread = posterior.Spread95;
        Gamma = PeriodicCurve.WithMargin(value, i =>
        {
            double error = double.Hypot(Angle.Interpolate(errors, Math.Tau * i / Grid), systematic);
            return spread * Math.Max(error, rival is null ? 0 : Math.Abs(rival.Value[i] - value[i]));
        });

        int next = new Random(seed).Next(Normals.Length);
        double blur = Math.Min(systematic / Math.Max(Gamma.Rms, double.Epsilon) / Math.Sqrt(2), 0.5);
        Strengths = Array.ConvertAll(posterior.Draw(Draws, NextNormal), draw =>
            Rms(Apply(terms, draw)) * Math.Exp(blur * NextNormal()));

        double NextNormal() => Normals[next++ % Normals.Length];

        double[] WeightsAt(int node)
        {
            var weights = new double[terms[0].Length];
            for (int j = 0; j < terms.Length; j++)
                Vectors.AddScaled(weights, Waves[j][node], terms[j]);
            return weights;
        }
    }

    /// <summary>In rad/s.</summary>
    public PeriodicCurve Gamma { get; }

    /// <summary>Draws of Γ's RMS from the posterior, in rad/s.</summary>
    public double[] Strengths { get; }

    /// <summary>The RMS of a Fourier series without a constant.</summary>
    public static double Rms(ReadOnlySpan<double> coefficients) => Math.Sqrt(Vectors.Dot(coefficients, coefficients) / 2);

    public static double[] Apply(double[][] terms, double[] coefficients)
    {
        var applied = new double[terms.Length];
        for (int j = 0; j < applied.Length; j++)
            applied[j] = Vectors.Dot(terms[j], coefficients);
        return applied;
    }

    /// <summary>Noise alone gives every draw some strength, so without a detection only the upper bound means anything.</summary>
    public Interval Strength(bool isDetected)
    {
        var drawn = Interval.OfDraws(Strengths);
        return new(Gamma.Rms, isDetected ? Math.Min(drawn.Lower, Gamma.Rms) : 0, Math.Max(drawn.Upper, Gamma.Rms));
    }

    /// <summary>The joint uncertainty, given what the estimate was made from, which it does not keep.</summary>
    public PeriodicCurve[] Modes(Posterior posterior, double[][] terms) =>
        JointBand.Modes(Gamma, [.. posterior.Deviations().Select(draw => Series(Apply(terms, draw), CoarseWaves))], ModePoints);

    private static double[] Series(double[] coefficients, double[][] waves)
    {
        var values = new double[waves[0].Length];
        for (int j = 0; j < coefficients.Length; j++)
            Vectors.AddScaled(values, coefficients[j], waves[j]);
        return values;
    }

    // cos φ, sin φ, cos 2φ, … on a grid.
    private static double[][] Tabulate(int points) => [.. Enumerable.Range(0, 2 * MostHarmonics).Select(j =>
        Angle.Tabulate(points, phase => Math.Cos((j / 2 + 1) * phase - j % 2 * Math.PI / 2)))];
}
