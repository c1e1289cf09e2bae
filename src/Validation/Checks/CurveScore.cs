using PhaseFit.Core.Numerics;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// How a fitted curve and its band stand to an exact one on the same grid. Errors are RMS, over the RMS of a reference.
/// </summary>
/// <param name="Error">Of the difference.</param>
/// <param name="ExpectedError">Of the standard error that the band implies.</param>
/// <param name="Coverage">The share of phases at which the band holds the exact curve.</param>
internal readonly record struct CurveScore(double Error, double ExpectedError, double Coverage)
{
    // Phase reduction is a first-order theory, so a real fit misses by some percent whatever its band says.
    private const double Tolerated = 0.08;
    private const double LeastCoverage = 0.75, WidestBand = 0.3;

    /// <summary>Whether the band holds the curve, or what lies beyond the noise is too small to blame the model for.</summary>
    public bool Fits => Coverage >= LeastCoverage || Error <= double.Hypot(ExpectedError, Tolerated);

    public bool IsVague => ExpectedError > WidestBand;

    /// <summary>The fit is the reference, unless another size is given.</summary>
    public static CurveScore Of(PeriodicCurve fitted, PeriodicCurve exact, double? size = null)
    {
        double reference = Math.Max(size ?? fitted.Rms, double.Epsilon);
        double[] misses = [.. fitted.Value.Zip(exact.Value, (a, b) => a - b)];
        double[] errors = [.. fitted.Upper.Zip(fitted.Lower, (high, low) => (high - low) / (2 * Statistics.Normal95))];
        double coverage = exact.Value.Select((value, i) =>
            fitted.Lower[i] <= value && value <= fitted.Upper[i] ? 1.0 : 0).Average();
        return new(Statistics.Rms(misses) / reference, Statistics.Rms(errors) / reference, coverage);
    }
}
