namespace PhaseFit.PhaseEstimation.Tests.Simulation;

/// <summary>Rössler's system with a = b = 0.2: period two at c = 3.5, period three at 5.3 and chaos at 5.7.</summary>
internal static class Rossler
{
    private const double Step = 0.002;
    private const int StepsPerSample = 50, Settling = 2000, Samples = 15000;

    /// <summary>One of x, y and z, and the mean time of a loop about the origin.</summary>
    public static (Signal Signal, double Period) Record(double c, int variable)
    {
        double x = 1, y = 1, z = 0, turned = 0;
        var values = new double[Samples];
        for (int i = -Settling; i < Samples; i++)
        {
            double before = Math.Atan2(y, x);
            for (int step = 0; step < StepsPerSample; step++)
            {
                x += Step * (-y - z);
                y += Step * (x + 0.2 * y);
                z += Step * (0.2 + z * (x - c));
            }

            if (i < 0)
                continue;
            values[i] = variable switch { 0 => x, 1 => y, _ => z };
            turned += Math.IEEERemainder(Math.Atan2(y, x) - before, Math.Tau);
        }

        const double Interval = Step * StepsPerSample;
        return (new("x", TimeBase.Uniform(Samples, 1 / Interval), values), Math.Tau * Samples * Interval / turned);
    }
}
