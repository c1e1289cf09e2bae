using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>The phase map under exponentially distributed intervals, by its transfer operator on the cells of g's grid.</summary>
internal static class PoissonImpulses
{
    /// <summary>The density has settled when one more impulse moves less than this share of it.</summary>
    private const double Settled = 1e-7;

    private const int MostIterations = 2000;

    /// <summary>g's change across a cell, the short way round.</summary>
    public static double Rise(PeriodicCurve g, int cell) => Angle.WrapSigned(g.Value[(cell + 1) % g.Count] - g.Value[cell]);

    /// <param name="g">The shift.</param>
    /// <param name="advance">The mean phase between impulses, in radians.</param>
    public static double GrowthPerImpulse(PeriodicCurve g, double advance)
    {
        int count = g.Count;
        double cell = Math.Tau / count, kept = advance / (advance + cell), moved = 1;
        double[] images = [.. Enumerable.Range(0, count).Select(i => Angle.Wrap(i * cell + g.Value[i] + Rise(g, i) / 2) / cell)];
        double[] mass = [.. Enumerable.Repeat(1.0 / count, count)], kicked = new double[count];
        for (int iteration = 0; iteration < MostIterations && moved > Settled; iteration++)
        {
            Array.Clear(kicked);
            for (int i = 0; i < count; i++)
            {
                int below = (int)images[i];
                kicked[below % count] += mass[i] * (below + 1 - images[i]);
                kicked[(below + 1) % count] += mass[i] * (images[i] - below);
            }

            // The wait is a geometric number of cells; a first lap sums what arrives from all earlier turns.
            double carried = 0;
            foreach (double each in kicked)
                carried = kept * carried + (1 - kept) * each;
            (carried, moved) = (carried / (1 - Math.Pow(kept, count)), 0);
            for (int i = 0; i < count; i++)
            {
                carried = kept * carried + (1 - kept) * kicked[i];
                (moved, mass[i]) = (moved + Math.Abs(carried - mass[i]), carried);
            }
        }

        return mass.Select((share, i) => share * Math.Log(Math.Max(Math.Abs(1 + Rise(g, i) / cell), cell * cell))).Sum();
    }
}
