using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Stimuli;

/// <summary>How far a stimulus goes along with the others that were given beside it.</summary>
internal static class Confounding
{
    private const int Bins = 24, OwnHarmonics = 1, OtherHarmonics = 3;

    /// <summary>
    /// The share of the stimulus's variation from cycle to cycle, in its mean and first harmonic, that the others do not
    /// explain. It is 1 for independent stimuli, and 0 for a copy.
    /// </summary>
    public static double OwnShare(Experiment experiment)
    {
        int[] cycles = experiment.Table.Sample(CycleEquations.PilotCycles);
        Memory<double>[] others = [.. experiment.Others.SelectMany(other => Exposures(other, cycles, OtherHarmonics))];
        double whole = 0, left = 0;
        foreach (var own in Exposures(experiment, cycles, OwnHarmonics))
        {
            var equations = NormalEquations.OfColumns([.. others, own]);
            whole += equations.SumOfSquares;
            left += new RidgeFit(equations).Misfit;
        }

        return left / whole;
    }

    // ∫ f I dt in each cycle, centred, for each Fourier term f. The stimulus's unit is divided out.
    private static IEnumerable<Memory<double>> Exposures(Experiment experiment, int[] cycles, int harmonics)
    {
        double[][] slices = Array.ConvertAll(cycles, k =>
        {
            var areas = new double[Bins];
            experiment.Slice(k, areas);
            return areas;
        });
        double size = Math.Max(Math.Sqrt(slices.Sum(areas => Vectors.Dot(areas, areas))), 1e-200);
        for (int column = 0; column < SensitivityBasis.FourierColumns(harmonics); column++)
        {
            int harmonic = SensitivityBasis.HarmonicOf(column);
            double[] wave = Angle.Tabulate(Bins, phase => Math.Cos(harmonic * phase - column % 2 * Math.PI / 2) / size);
            yield return Vectors.Centred(Array.ConvertAll(slices, areas => Vectors.Dot(areas, wave)));
        }
    }
}
