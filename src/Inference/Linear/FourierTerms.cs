using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>The functions 1, √2 cos θ, √2 sin θ, √2 cos 2θ, …, each with an RMS of 1. Their count is odd.</summary>
internal static class FourierTerms
{
    public static double[] At(double phase, int count)
    {
        var terms = new double[count];
        var (sin, cos) = Math.SinCos(phase);
        (terms[0], double x, double y) = (1, Math.Sqrt(2) * cos, Math.Sqrt(2) * sin);
        for (int j = 1; j < count; j += 2)
            (terms[j], terms[j + 1], x, y) = (x, y, x * cos - y * sin, x * sin + y * cos);
        return terms;
    }

    /// <summary>A curve's coefficients.</summary>
    public static double[] Project(PeriodicCurve curve, int count)
    {
        var coefficients = new double[count];
        for (int i = 0; i < curve.Count; i++)
            Vectors.AddScaled(coefficients, curve.Value[i] / curve.Count, At(curve.PhaseOf(i), count));
        return coefficients;
    }

    public static PeriodicCurve Curve(double[] coefficients, double factor = 1)
    {
        return new(Angle.Tabulate(PeriodicCurve.DefaultGrid, Sum));

        double Sum(double phase) => factor * Vectors.Dot(coefficients, At(phase, coefficients.Length));
    }
}
