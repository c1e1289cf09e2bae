using System.Numerics;

namespace PhaseFit.Forward.Numerics;

/// <summary>A real periodic function as c_0 + Σ 2 Re(c_n e^(inθ)); an array holds c_0, c_1, ….</summary>
internal static class Harmonics
{
    /// <summary>Enough for a feature a five-hundredth of a cycle wide.</summary>
    public const int Most = 256;

    public static Complex[] Of(PeriodicCurve curve, int most = Most)
    {
        var values = curve.Value.AsSpan();
        var roots = Roots(values.Length);
        var terms = new Complex[Math.Min(most, (values.Length - 1) / 2) + 1];
        for (int n = 0; n < terms.Length; n++)
        {
            double real = 0, imaginary = 0;
            for (int i = 0, k = 0; i < values.Length; i++, k = k + n < values.Length ? k + n : k + n - values.Length)
                (real, imaginary) = (real + values[i] * roots[k].Real, imaginary - values[i] * roots[k].Imaginary);
            terms[n] = new(real / values.Length, imaginary / values.Length);
        }

        return terms;
    }

    /// <summary>The fewest terms, two at least, that leave out an RMS below this share of the varying part's.</summary>
    public static Complex[] Trimmed(Complex[] terms, double share)
    {
        double allowed = share * share * terms.Skip(1).Sum(Power);
        int count = terms.Length;
        while (count > 2 && (allowed -= Power(terms[count - 1])) >= 0)
            count--;
        return terms[..count];
    }

    public static PeriodicCurve Curve(Complex[] terms, int count)
    {
        var roots = Roots(count);
        var values = new double[count];
        for (int n = 0; n < terms.Length; n++)
        {
            var term = n == 0 ? terms[0] : 2 * terms[n];
            for (int i = 0; i < count && term != Complex.Zero; i++)
                values[i] += (term * roots[n * i % count]).Real;
        }

        return new(values);
    }

    public static double Power(Complex term) => term.Real * term.Real + term.Imaginary * term.Imaginary;

    private static Complex[] Roots(int count)
    {
        var roots = new Complex[count];
        for (int k = 0; k < count; k++)
            roots[k] = Complex.FromPolarCoordinates(1, Math.Tau * k / count);
        return roots;
    }
}
