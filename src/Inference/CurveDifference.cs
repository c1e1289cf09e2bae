using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference;

/// <summary>How far one banded curve lies from another on the same grid.</summary>
/// <param name="Relative">The RMS of their difference over the RMS of the reference.</param>
/// <param name="ShareApart">The share of phases at which the difference exceeds their joint 95% band.</param>
internal readonly record struct CurveDifference(double Relative, double ShareApart)
{
    /// <summary>Whether the difference is both beyond chance and large enough to change what one would conclude.</summary>
    public bool Matters => ShareApart > 0.3 && Relative > 0.2;

    public static CurveDifference Between(PeriodicCurve curve, PeriodicCurve reference)
    {
        double[] difference = [.. curve.Value.Zip(reference.Value, (a, b) => a - b)];
        int apart = difference.Where((value, i) =>
            2 * Math.Abs(value) > double.Hypot(curve.Upper[i] - curve.Lower[i], reference.Upper[i] - reference.Lower[i])).Count();
        return new(Statistics.Rms(difference) / Math.Max(reference.Rms, double.Epsilon), (double)apart / difference.Length);
    }
}
