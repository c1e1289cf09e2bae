using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Sets a fit beside the cycles that it should explain.</summary>
internal static class Diagnosis
{
    /// <param name="pilot">The cycles, with regressors for the posterior's coefficients.</param>
    /// <param name="posterior">The fit.</param>
    /// <param name="blocks">Its equations.</param>
    /// <param name="foldOf">The fold of the fit's rows that holds a cycle.</param>
    public static CycleOutcome[] Of(Linearisation pilot, Posterior posterior, BlockedEquations blocks, Func<int, int> foldOf)
    {
        var (experiment, basis) = (pilot.Design.Experiment, pilot.Design.Basis);
        var table = experiment.Table;
        CycleEquation[] equations = [.. pilot.Pass(posterior.Mean)];
        var folds = Enumerable.Range(0, BlockedEquations.Folds);
        double[][] heldOut = [.. folds.Select(fold => Lengths(posterior.MeanWithout(blocks, fold)))];

        // Beside other stimuli, this one must do better than they do alone.
        int own = pilot.Design.OwnColumns;
        double[] constant = pilot.Design.Others.Count == 0
            ? NeighbourPeriods.Of(table, pilot.Cycles, [])
            : Lengths([.. new double[own], .. posterior.Mean[own..]]);
        var noise = pilot.Residuals(equations, posterior.Mean);
        double[] residuals = noise.Whiten(noise.Find(robust: true));
        return [.. pilot.Cycles.Select(OutcomeOf)];

        double[] Lengths(double[] coefficients)
        {
            double[] effects = Array.ConvertAll(equations, equation => pilot.Design.Effect(equation.Regressors, coefficients));
            return [.. NeighbourPeriods.Of(table, pilot.Cycles, effects).Select((free, i) => free * (1 - effects[i] / Math.Tau))];
        }

        CycleOutcome OutcomeOf(int k, int i)
        {
            double shift = Vectors.Dot(equations[i].Regressors.AsSpan(0, basis.Columns), posterior.Mean);
            double strength = Math.Sqrt(experiment.Energy(k));
            return new(table.TrialOf(k), table[k], heldOut[foldOf(k)][i], constant[i], shift, strength, residuals[i])
            {
                Exposure = equations[i].Regressors[..SensitivityBasis.FourierColumns(Math.Min(basis.Harmonics, 3))],
            };
        }
    }
}
