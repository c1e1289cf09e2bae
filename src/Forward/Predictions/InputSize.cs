using System.Globalization;

namespace PhaseFit.Forward.Predictions;

/// <summary>How large an experiment's input was, and how large a predicted one may be.</summary>
internal static class InputSize
{
    /// <summary>The window of <see cref="LargestArea"/>, in cycles.</summary>
    public const double AreaWindow = 0.25;

    /// <summary>The amplitude of a sine that is weak for this oscillator and within its experiment, to one digit.</summary>
    public static double WeakAmplitude(PhaseModel model, double attraction, double? largestArea)
    {
        // The sine then moves the phase at about 3% of its own speed.
        const double Share = 0.04;
        double covered = largestArea / (AreaWindow * Math.Tau / model.Omega) ?? double.PositiveInfinity;
        return OneDigit(Math.Min(covered, Share * Math.Min(model.Omega, attraction) / model.Z.Rms));
    }

    /// <summary>
    /// How far a stimulus may have moved the fitted ω at second order, as a standard deviation in rad/s. No phase model tells
    /// that from ω itself. It is about the variance that the stimulus adds to the phase in unit time, and a noise's largest area
    /// is about twice the standard deviation of a cycle's.
    /// </summary>
    public static double SecondOrderShift(double omega, PeriodicCurve z, double largestArea) =>
        Math.Pow(largestArea / 2 * z.Rms, 2) * omega / Math.Tau;

    public static double OneDigit(double value) => double.Parse(Invariant($"{value:E0}"), CultureInfo.InvariantCulture);

    /// <summary>The largest |∫ I dt| within the window, where I is the stimulus less its resting level.</summary>
    public static double LargestArea(Signal stimulus, double restingLevel, double omega)
    {
        var values = stimulus.Values;
        double rate = stimulus.Time.RateHz, sum = 0, largest = 0;
        int window = (int)Math.Max(1, Math.Round(AreaWindow * Math.Tau / omega * rate));
        for (int i = 0; i < values.Length; i++)
        {
            sum += Input(values[i]) - (i < window ? 0 : Input(values[i - window]));
            largest = Math.Max(largest, Math.Abs(sum));
        }

        return largest / rate;

        double Input(double value) => double.IsNaN(value) ? 0 : value - restingLevel;
    }
}
