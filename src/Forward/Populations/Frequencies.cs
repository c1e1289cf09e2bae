using System.Numerics;
using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Populations;

/// <summary>
/// A population's natural frequencies, in rad/s. The nodes take evenly spaced quantiles, so the sample adds no noise of its own.
/// </summary>
public sealed class Frequencies
{
    private readonly Func<double, double> _offset;

    private Frequencies(double centre, Func<double, double> offset) => (Centre, _offset) = (Option.Finite(centre, "ω"), offset);

    internal double Centre { get; }

    /// <summary>The centres, from <see cref="Centre"/>, of equal Lorentzians that make up the density; else empty.</summary>
    internal double[] Peaks { get; private init; } = [];

    /// <summary>Of each of those.</summary>
    internal double HalfWidth { get; private init; }

    /// <summary>χ(s) = ∫ g(x) dx / (s − ix) for Re s ≥ 0, over the offsets x from the centre; null for a list.</summary>
    internal Func<Complex, Complex>? Susceptibility { get; private init; }

    /// <summary>One for each node in order, where they were given; else empty.</summary>
    internal double[] Given { get; private init; } = [];

    /// <summary>Half the range of the middle half.</summary>
    internal double Spread => (_offset(0.75) - _offset(0.25)) / 2;

    public static Frequencies Identical(double centre) => Lorentzians(centre, 0, [0]);

    public static Frequencies Lorentzian(double halfWidth, double centre) => Lorentzians(centre, Guard.Positive(halfWidth), [0]);

    /// <summary>Two equal Lorentzians, at the centre ± the offset.</summary>
    public static Frequencies Bimodal(double halfWidth, double offset, double centre) =>
        Lorentzians(centre, Guard.Positive(halfWidth), [-Guard.Positive(offset), offset]);

    public static Frequencies Gaussian(double deviation, double centre)
    {
        Guard.Positive(deviation);
        return new(centre, share => Normal.InvCDF(0, deviation, share))
        {
            Susceptibility = s => Voigt(s / deviation) / deviation,
        };
    }

    public static Frequencies Uniform(double halfWidth, double centre)
    {
        var edge = new Complex(0, Guard.Positive(halfWidth));
        return new(centre, share => halfWidth * (2 * share - 1))
        {
            Susceptibility = s => (Complex.Log(s + edge) - Complex.Log(s - edge)) / (2 * edge),
        };
    }

    /// <summary>One for each node, in the nodes' order.</summary>
    public static Frequencies Of(IEnumerable<double> values)
    {
        double[] given = [.. values.Select(value => Guard.Finite(value))], sorted = [.. given.Order()];
        double centre = Statistics.QuantileOfSorted(sorted, 0.5);
        return new(centre, share => sorted[(int)(share * sorted.Length)] - centre) { Given = given };
    }

    /// <summary>The k-th lowest of so many, less the centre.</summary>
    internal double Offset(int k, int count) => _offset((k + 0.5) / count);

    private static Frequencies Lorentzians(double centre, double halfWidth, double[] peaks) =>
        new(centre, share => peaks.Length == 1 ? halfWidth * Math.Tan(Math.PI * (share - 0.5)) : Twin(share, halfWidth, peaks[1]))
        {
            Peaks = peaks,
            HalfWidth = halfWidth,
            Susceptibility = s =>
                peaks.Select(peak => 1 / (s + new Complex(halfWidth, -peak))).Aggregate(Complex.Add) / peaks.Length,
        };

    // atan((x − a)/γ) + atan((x + a)/γ) = u is a quadratic in x, by the tangent's addition rule.
    private static double Twin(double share, double halfWidth, double offset)
    {
        var (sin, cos) = Math.SinCos(Math.Tau * (share - 0.5));
        return sin == 0 ? 0 : (double.Hypot(halfWidth, offset * sin) - halfWidth * cos) / sin;
    }

    // ∫₀^∞ exp(−t²/2 − st) dt: by Simpson's rule, or by its asymptotic series where that is within 10⁻⁵.
    private static Complex Voigt(Complex s)
    {
        const int Intervals = 160;
        const double End = 6.4, Far = 8, Step = End / Intervals;
        if (s.Magnitude > Far)
            return (1 - (1 - (3 - 15 / (s * s)) / (s * s)) / (s * s)) / s;
        var sum = Complex.One;
        for (int k = 1; k < Intervals; k++)
            sum += (k % 2 == 1 ? 4 : 2) * Complex.Exp(-k * Step * (k * Step / 2 + s));
        return sum * Step / 3;
    }
}
