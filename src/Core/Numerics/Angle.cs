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

    /// <summary>Linear interpolation in a periodic table of values at 2πi/n.</summary>
    public static double Interpolate(ReadOnlySpan<double> table, double angle)
    {
        double position = Wrap(angle) * (table.Length / Math.Tau);
        int below = Math.Min((int)position, table.Length - 1), above = below + 1 == table.Length ? 0 : below + 1;
        return table[below] + (position - below) * (table[above] - table[below]);
    }
}
