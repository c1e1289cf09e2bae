namespace PhaseFit.Core.Numerics;

/// <summary>Arithmetic on the circle, in radians.</summary>
internal static class Angle
{
    /// <summary>Into [0, 2π).</summary>
    public static double Wrap(double angle)
    {
        double wrapped = angle - Math.Tau * Math.Floor(angle / Math.Tau);
        return wrapped is < 0 or >= Math.Tau ? 0 : wrapped;
    }

    /// <summary>Into [−π, π).</summary>
    public static double WrapSigned(double angle) => Wrap(angle + Math.PI) - Math.PI;

    /// <summary>A function's values at 2πi/count.</summary>
    public static double[] Tabulate(int count, Func<double, double> function)
    {
        var table = new double[count];
        for (int i = 0; i < count; i++)
            table[i] = function(Math.Tau * i / count);
        return table;
    }

    /// <summary>
    /// The shift s at which other(θ + s) correlates best with a curve, and that correlation. With either sign allowed, a negative
    /// one is taken only where it is clearly larger, since a symmetric waveform matches its own inverse half a turn on.
    /// </summary>
    public static (double Shift, double Correlation) Align(PeriodicCurve curve, PeriodicCurve other, bool eitherSign = false)
    {
        const int Points = 512;
        const double ClearlyLarger = 0.01;
        double[] one = Standardised(curve), two = Standardised(other), matches = new double[Points];
        for (int shift = 0; shift < Points; shift++)
        {
            for (int i = 0; i < Points; i++)
                matches[shift] += one[i] * two[(i + shift) % Points] / Points;
        }

        double best = eitherSign && -matches.Min() > matches.Max() + ClearlyLarger ? matches.Min() : matches.Max();
        int at = Array.IndexOf(matches, best);

        // A parabola through the peak and its neighbours.
        double before = matches[(at + Points - 1) % Points], after = matches[(at + 1) % Points], bend = before - 2 * best + after;
        return (WrapSigned(Math.Tau * (at + (bend == 0 ? 0 : (before - after) / (2 * bend))) / Points), best);

        static double[] Standardised(PeriodicCurve curve)
        {
            double mean = curve.Mean;
            double[] values = Tabulate(Points, phase => curve.At(phase) - mean);
            double size = Statistics.Rms(values);
            return Array.ConvertAll(values, value => size > 0 ? value / size : 0);
        }
    }

    /// <summary>Linear interpolation in a periodic table of values at 2πi/n.</summary>
    public static double Interpolate(ReadOnlySpan<double> table, double angle)
    {
        double position = Wrap(angle) * (table.Length / Math.Tau);
        int below = Math.Min((int)position, table.Length - 1), above = below + 1 == table.Length ? 0 : below + 1;
        return table[below] + (position - below) * (table[above] - table[below]);
    }
}
