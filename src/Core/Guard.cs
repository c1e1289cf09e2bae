using System.Runtime.CompilerServices;

namespace PhaseFit.Core;

/// <summary>Argument checks that also reject NaN.</summary>
internal static class Guard
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number above zero.");

    public static void Rising(ReadOnlySpan<double> times, [CallerArgumentExpression(nameof(times))] string? name = null)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i]) || (i > 0 && times[i] <= times[i - 1]))
                throw new ArgumentException(Invariant($"Times must be finite and rise, but item {i} is {times[i]:R}."), name);
        }
    }
}
