using System.Numerics;

namespace PhaseFit.Forward;

/// <summary>Checks a value that a user may have typed.</summary>
internal static class Option
{
    public static T Within<T>(T value, T least, T most, string what)
        where T : INumber<T> => value >= least && value <= most
        ? value
        : throw new InputException(Invariant(
            $"{what} must be from {double.CreateChecked(least)} to {double.CreateChecked(most)}, but is {value}."));

    public static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw new InputException($"{what} must be a finite number.");
}
