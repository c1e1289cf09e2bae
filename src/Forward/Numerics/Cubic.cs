namespace PhaseFit.Forward.Numerics;

/// <summary>Interpolation through four evenly spaced points, with an error of order 4.</summary>
internal static class Cubic
{
    /// <summary>Lagrange's weights for the points at −1, 0, 1 and 2.</summary>
    public static (double, double, double, double) Weights(double s) =>
        (-s * (s - 1) * (s - 2) / 6, (s + 1) * (s - 1) * (s - 2) / 2, -(s + 1) * s * (s - 2) / 2, (s + 1) * s * (s - 1) / 6);

    /// <summary>At a position counted in points, in a table of four or more.</summary>
    public static double At(ReadOnlySpan<double> table, double position)
    {
        int k = Math.Clamp((int)position, 1, table.Length - 3);
        var (a, b, c, d) = Weights(position - k);
        return a * table[k - 1] + b * table[k] + c * table[k + 1] + d * table[k + 2];
    }

    /// <summary>At a phase, in a table of values at 2πi/n.</summary>
    public static double Periodic(ReadOnlySpan<double> table, double phase)
    {
        int n = table.Length;
        double position = Core.Numerics.Angle.Wrap(phase) * n / Math.Tau;
        int k = (int)position;
        var (a, b, c, d) = Weights(position - k);
        return a * table[(k + n - 1) % n] + b * table[k % n] + c * table[(k + 1) % n] + d * table[(k + 2) % n];
    }
}
