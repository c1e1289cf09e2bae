namespace PhaseFit.PhaseEstimation.Tests.Simulation;

/// <summary>Waveforms with a range of about 1, against the phase in cycles from 0 to 1.</summary>
internal static class Shapes
{
    public static readonly Dictionary<string, Func<double, double>> ByName = new()
    {
        ["sine"] = Sine,
        ["relaxation"] = Relaxation,
        ["sawtooth"] = Sawtooth,
        ["flash"] = Flash(edge: 0.004),
        ["spike"] = Spike,
        ["narrow spike"] = u => Bump(u, 0.5, 0.003),
        ["biphasic spike"] = u => (Bump(u, 0.5, 0.004) - Bump(u, 0.51, 0.004)) / 2,
        ["ecg"] = Ecg,
        ["inverted ecg"] = u => -Ecg(u),
        ["tall t wave"] = u => Ecg(u) + 0.4 * Bump(u, 0.6, 0.05),
        ["pressure"] = u => Bump(u, 0.25, 0.08) + 0.55 * Bump(u, 0.55, 0.09),
        ["strong harmonic"] = u => (Sine(u) + 1.5 * Sine(2 * u + 0.1)) / 2.2,
        ["burst"] = u => u < 0.4 ? Bump(u / 0.08 % 1, 0.5, 0.1) : 0,
        ["long burst"] = u => u < 0.6 ? Bump(u / 0.05 % 1, 0.5, 0.12) : 0,
    };

    /// <summary>Rises through 0 at phase 0.</summary>
    public static double Sine(double u) => Math.Sin(Math.Tau * u) / 2;

    /// <summary>Rises through 0 at phase 0.</summary>
    public static double Relaxation(double u) => Math.Tanh(4 * Math.Sin(Math.Tau * u)) / 2;

    public static double Sawtooth(double u) => u;

    public static double Spike(double u) => Bump(u, 0.5, 0.025) - 0.15 * Bump(u, 0.62, 0.06);

    public static double Ecg(double u) => 0.12 * Bump(u, 0.12, 0.025) - 0.1 * Bump(u, 0.275, 0.008) + 0.8 * Bump(u, 0.3, 0.01)
        - 0.2 * Bump(u, 0.33, 0.01) + 0.25 * Bump(u, 0.6, 0.05);

    /// <summary>
    /// Lit for a fifth of the cycle. It rises through a half at phase 0, at a slope of one range in the given share.
    /// </summary>
    public static Func<double, double> Flash(double edge) =>
        u => (Math.Tanh(2 * Math.IEEERemainder(u, 1) / edge) - Math.Tanh(2 * (Math.IEEERemainder(u, 1) - 0.2) / (3 * edge))) / 2;

    private static double Bump(double u, double centre, double width) =>
        Math.Exp(-Math.Pow(Math.IEEERemainder(u - centre, 1) / width, 2) / 2);
}
