using System.Collections.Immutable;
using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Validation;

/// <summary>A fitted curve with the modes of its joint uncertainty; without any, its error is taken to be smooth.</summary>
internal sealed record BandedCurve(PeriodicCurve Curve, IReadOnlyList<PeriodicCurve> Modes)
{
    /// <summary>The curve f(θ + shift).</summary>
    public BandedCurve Moved(double shift)
    {
        return shift == 0 ? this : new(
            new(Table(Curve.Value), Table(Curve.Lower), Table(Curve.Upper)),
            [.. Modes.Select(mode => mode.Moved(mode.Count, shift))]);

        double[] Table(ImmutableArray<double> values) =>
            Angle.Tabulate(values.Length, phase => Angle.Interpolate(values.AsSpan(), phase + shift));
    }
}

/// <summary>The difference of two curves that were fitted to separate data, and the chance that it is only their error.</summary>
internal sealed record CurveContrast(PeriodicCurve Difference, double PValue)
{
    private const int Draws = 1999, Points = 64;

    /// <summary>
    /// The test holds Σ (difference / its deviation)² over the phases against the same sum for draws of the joint error. The
    /// draws serve as a quadrature, so their seed is fixed.
    /// </summary>
    public static CurveContrast Between(BandedCurve later, BandedCurve first)
    {
        PeriodicCurve one = later.Curve.Resample(first.Curve.Count), other = first.Curve;
        var difference = PeriodicCurve.WithMargin([.. one.Value.Zip(other.Value, (a, b) => a - b)],
            i => double.Hypot(one.Upper[i] - one.Lower[i], other.Upper[i] - other.Lower[i]) / 2);
        var coarse = difference.Resample(Points);
        double[] weights = [.. coarse.Upper.Zip(coarse.Lower, (high, low) => high > low ? 1 / (high - low) : 0)];
        double[][] modes = [.. ModesOf(later).Concat(ModesOf(first)).Select(Weighed)];
        double observed = Statistics.Rms(Weighed(coarse));
        var random = new Random(0);
        var draw = new double[Points];
        int asLarge = 0;
        for (int i = 0; i < Draws; i++)
        {
            Array.Clear(draw);
            foreach (double[] mode in modes)
                Vectors.AddScaled(draw, Normal.Sample(random, 0, 1), mode);
            asLarge += Statistics.Rms(draw) >= observed ? 1 : 0;
        }

        return new(difference, (asLarge + 1.0) / (Draws + 1));

        double[] Weighed(PeriodicCurve curve) => [.. curve.Resample(Points).Value.Zip(weights, (a, b) => a * b)];
    }

    private static IReadOnlyList<PeriodicCurve> ModesOf(BandedCurve curve) =>
        curve.Modes.Count > 0 ? curve.Modes : JointBand.Modes(curve.Curve, [], Points);
}
