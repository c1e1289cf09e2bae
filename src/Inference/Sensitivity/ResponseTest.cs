using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>The shuffle test of "Z is zero", tried at several resolutions since Z's is not known.</summary>
internal static class ResponseTest
{
    private static readonly int[] Orders = [0, 1, 3, 8];

    public static SensitivityBasis BasisFor(double samplesPerCycle = double.PositiveInfinity) =>
        new((int)Math.Clamp(samplesPerCycle / 2, 1, Orders[^1]), []);

    /// <summary>The cycles as foreseen if the stimulus does nothing. A fitted path would carry Z into the null.</summary>
    /// <param name="experiment">The cycles and the stimulus.</param>
    /// <param name="foreign">The advance that other stimuli give each cycle; null for none.</param>
    public static BlockedEquations NullEquations(Experiment experiment, double[]? foreign = null)
    {
        var design = new ResponseDesign(experiment, BasisFor(experiment.SamplesPerCycle), transient: false);
        var all = new Linearisation(design, experiment.Table.Sample(int.MaxValue));
        var zero = new double[design.Columns];
        if (foreign is null)
            return all.Whiten(all.Pass(zero), zero, experiment.NullNoise).Blocks;

        int[] pilot = experiment.Table.Sample(CycleEquations.PilotCycles);
        double[] residuals = Array.ConvertAll(pilot, k => experiment.Table.Advance(k) - foreign[k]);
        var noise = new NoiseFit(experiment.Table, pilot, residuals, Array.ConvertAll(residuals, _ => 1.0));
        var left = all.Pass(zero).Select(equation => equation with { Advance = equation.Advance - foreign[equation.Cycle] });
        return all.Whiten(left, zero, noise.Find(robust: false)).Blocks;
    }

    /// <param name="equations">In the columns of <see cref="BasisFor"/>.</param>
    /// <param name="seed">Of the shuffles.</param>
    public static double PValue(BlockedEquations equations, int seed)
    {
        // A prior at the detection limit gives the test its power where it is needed.
        var total = equations.Total();
        double variance = 1 / Math.Max(Enumerable.Range(0, total.Columns).Max(total.Diagonal), 1e-200);
        return SignFlipTest.PValue(equations, Orders.Select(UpTo), seed);

        double[] UpTo(int order) =>
            [.. Enumerable.Range(0, total.Columns).Select(j => SensitivityBasis.HarmonicOf(j) <= order ? variance : 0)];
    }
}
