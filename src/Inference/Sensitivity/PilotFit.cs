using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Alternates between the forecasts, the noise and the coefficients on a sample of the cycles, until they agree.
/// </summary>
internal sealed class PilotFit
{
    private const int FewestRounds = 3, MostRounds = 12;

    // Without a curve nothing shows the model's discrepancy, so the first round weighs the cycles as no more than this many.
    private const double FirstRows = 256;

    // The rounds end when one would move the forecasts by less than this share of the noise.
    private const double Converged = 0.25;

    // A step is halved until the prediction error grows by no more than a change of the prior can explain.
    private const double Tolerated = 1.05, ShortestStep = 1.0 / 16;

    private CycleEquation[] _equations;

    public PilotFit(ResponseDesign design, IPriorChoice choice)
    {
        Coefficients = new double[design.Columns];
        Noise = design.Experiment.NullNoise;
        Linearisation = new(design, design.Experiment.Table.Sample(CycleEquations.PilotCycles));
        design.Experiment.ReclaimMemory();
        _equations = [.. Linearisation.Pass(Coefficients)];
        for (int round = 1; round <= MostRounds; round++)
        {
            var blocks = Linearisation.Whiten(_equations, Coefficients, Noise).Blocks;
            double[] target = round == 1
                ? new Posterior(blocks.Total(Math.Max(1, _equations.Length / FirstRows)), choice, thorough: false).Mean
                : Posterior.Find(blocks, choice, thorough: false).Mean;
            double[] step = [.. target.Zip(Coefficients, (to, from) => to - from)];
            double moved = Statistics.Rms([.. _equations.Select(equation => Vectors.Dot(step, equation.Regressors))]);
            Take(step);
            design.Experiment.ReclaimMemory();
            Noise = Linearisation.Residuals(_equations, Coefficients).Find(robust: round > 1);
            if (round >= FewestRounds && moved < Converged * Noise.Deviation)
                break;
        }
    }

    public Linearisation Linearisation { get; private set; }

    public double[] Coefficients { get; private set; }

    public CycleNoise Noise { get; private set; }

    private void Take(double[] step)
    {
        for (double share = 1; share >= ShortestStep; share /= 2)
        {
            double[] tried = [.. Coefficients.Zip(step, (from, by) => from + share * by)];
            var trial = Linearisation.Copy();
            CycleEquation[] equations = [.. trial.Pass(tried)];
            if (trial.MeanError > Tolerated * Linearisation.MeanError)
                continue;
            (Linearisation, Coefficients, _equations) = (trial, tried, equations);
            return;
        }
    }
}
