using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Sets a fit beside the cycles that it should explain.</summary>
internal static class Diagnosis
{
    /// <param name="experiment">The data.</param>
    /// <param name="design">Regressors for the posterior's coefficients.</param>
    /// <param name="posterior">The fit.</param>
    /// <param name="blocks">Its equations.</param>
    /// <param name="foldOf">The fold of the fit's rows that holds a cycle.</param>
    public static CycleOutcome[] Of(
        Experiment experiment, ResponseDesign design, Posterior posterior, BlockedEquations blocks, Func<int, int> foldOf)
    {
        var table = experiment.Table;
        int[] cycles = table.Sample(CycleEquations.PilotCycles);
        var folds = Enumerable.Range(0, BlockedEquations.Folds);
        double[][] heldOut = [.. folds.Select(fold => design.Predict(cycles, posterior.MeanWithout(blocks, fold)))];
        double[] constant = NeighbourPeriods.Of(table, cycles, []);
        double[] shifts = [.. design.Rows(cycles, posterior.Mean).Select(ShiftOf)];
        var noise = CycleEquations.Residuals(design, cycles, posterior.Mean);
        double[] residuals = noise.Whiten(noise.Find(robust: true));
        return [.. cycles.Select(OutcomeOf)];

        double ShiftOf(double[] row) => Vectors.Dot(row.AsSpan(0, design.Basis.Columns), posterior.Mean);

        CycleOutcome OutcomeOf(int k, int i)
        {
            double strength = Math.Sqrt(experiment.Energy(k));
            return new(table.TrialOf(k), table[k], heldOut[foldOf(k)][i], constant[i], shifts[i], strength, residuals[i]);
        }
    }
}
