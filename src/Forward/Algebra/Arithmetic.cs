using MathNet.Numerics;

namespace PhaseFit.Forward.Algebra;

/// <summary>The functions that compiled equations call and <see cref="Math"/> lacks. Truth is 1 and falsehood 0.</summary>
internal static class Arithmetic
{
    /// <summary>Below this the series of x/(eˣ − 1) is good to 1e-16, and above it the closed form to 1e-14.</summary>
    private const double SeriesRadius = 0.25;

    public static double Heaviside(double x) => x < 0 ? 0 : 1;

    public static double Sign(double x) => x > 0 ? 1 : x < 0 ? -1 : 0;

    public static double Less(double a, double b) => a < b ? 1 : 0;

    public static double LessOrEqual(double a, double b) => a <= b ? 1 : 0;

    public static double Equal(double a, double b) => a == b ? 1 : 0;

    public static double Choose(double condition, double then, double otherwise) => condition != 0 ? then : otherwise;

    public static double Erf(double x) => SpecialFunctions.Erf(x);

    public static double Erfc(double x) => SpecialFunctions.Erfc(x);

    /// <summary>x/(eˣ − 1), the generating function of the Bernoulli numbers.</summary>
    public static double Bernoulli(double x)
    {
        if (Math.Abs(x) >= SeriesRadius)
            return x / (Math.Exp(x) - 1);
        double s = x * x;
        return 1 - x / 2 + s * (1.0 / 12 + s * (-1.0 / 720 + s * (1.0 / 30240 + s * (-1.0 / 1209600 + s / 47900160))));
    }

    public static double BernoulliSlope(double x)
    {
        if (Math.Abs(x) >= SeriesRadius)
            return (1 - x - Bernoulli(x)) / (Math.Exp(x) - 1);
        double s = x * x;
        return -0.5 + x * (1.0 / 6 + s * (-1.0 / 180 + s * (1.0 / 5040 + s * (-1.0 / 151200 + s / 4790016))));
    }
}
