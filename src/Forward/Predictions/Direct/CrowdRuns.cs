using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>Simulates the phase differences of copies under a common and an independent noise.</summary>
internal static class CrowdRuns
{
    public const int Bins = 32;

    private const int Copies = 6, Runs = 4, Readings = 500;

    /// <summary>The length of each run, in the times that the differences take to spread or to gather.</summary>
    private const double Mixings = 50;

    /// <summary>The first tenth of each run is left out.</summary>
    private const int Skipped = Readings / 10;

    /// <summary>A histogram needs a few times the cycles of the other checks.</summary>
    private const double Allowance = 5;

    /// <summary>Whether the differences, which mix at this rate in 1/s, can be followed for long enough.</summary>
    public static bool IsAffordable(Subject subject, Noise common, double mixingRate) =>
        Copies * Runs * Mixings / mixingRate / new NoiseSource(common, subject.Period).Step
        <= Allowance * subject.AffordableCycles * Subject.HoldsPerCycle;

    /// <summary>The density in bins centred on 2πi/<see cref="Bins"/>; null where a copy left its cycle.</summary>
    public static PeriodicCurve? Histogram(Subject subject, Noise common, double independent, double mixingRate, int seed)
    {
        var source = new NoiseSource(common, subject.Period);
        double step = source.Step, own = independent / Math.Sqrt(step);
        int holds = (int)Math.Ceiling(Mixings / mixingRate / Readings / step);
        double[] differences = [.. Parallelism.Map(Runs, run =>
        {
            var random = new RandomStream(seed, run);
            var next = source.Open(random);
            Specimen[] copies = [.. Enumerable.Range(0, Copies).Select(_ => subject.Start(Math.Tau * random.Uniform()))];
            List<double> found = [];
            for (int reading = 0; reading < Readings; reading++)
            {
                for (int k = 0; k < holds; k++)
                {
                    double level = next().Level;
                    foreach (var copy in copies)
                        copy.Hold(step, level + own * random.Normal());
                }

                double[] phases = reading < Skipped ? [] : Array.ConvertAll(copies, copy => copy.Phase());
                found.AddRange(phases.SelectMany((phase, i) => phases.Where((_, j) => j != i).Select(other => phase - other)));
            }

            return found;
        }, default).SelectMany(found => found)];
        return differences.Any(double.IsNaN) ? null : Density(differences);
    }

    public static PeriodicCurve Density(IReadOnlyCollection<double> angles)
    {
        var density = new double[Bins];
        foreach (double angle in angles)
            density[(int)Math.Round(Angle.Wrap(angle) * Bins / Math.Tau) % Bins] += Bins / Math.Tau / angles.Count;
        return new(density);
    }
}
