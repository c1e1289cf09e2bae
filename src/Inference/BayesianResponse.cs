using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Sensitivity;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>The default.</summary>
public sealed record BayesianResponse : ResponseEstimator
{
    internal override string Name => "bayes";

    internal static double Env(string name, double fallback) => Environment.GetEnvironmentVariable(name) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : fallback;

    private protected override Response Fit(Experiment experiment)
    {
        var basis = new SensitivityBasis((int)Math.Min(Env("NH", 32), experiment.SamplesPerCycle / 2), WaveformJumps.Of(experiment.Phase));
        var design = new ResponseDesign(experiment, basis);
        var chain = new PriorChain(ResponsePrior.SettingsOf(design), Seed);
        var first = CycleEquations.UnderNull(design, design.Table.Sample(CycleEquations.PilotCycles));
        double inflation = 1;
        var equations = first.Refine(design, Settle);
        Settle(equations.Blocks);
        Settle(equations.Blocks);
        var total = equations.Blocks.Total(inflation);
        var draws = chain.Run(total, new ResponsePrior(design, total), 96).Where((_, i) => i % 3 == 0).ToList();
        var fits = draws.ConvertAll(d => new RidgeFit(total, d));
        double[] mean = new double[256], square = new double[256];
        foreach (var fit in fits)
        {
            double[] z = basis.Combine(fit.Coefficients);
            for (int i = 0; i < 256; i++)
            {
                mean[i] += z[i] / fits.Count;
                square[i] += (z[i] * z[i] + fit.NoiseVariance * fit.Leverage(basis.AtNode(i))) / fits.Count;
            }
        }

        double[] half = [.. mean.Select((m, i) => Statistics.Normal95 * Math.Sqrt(square[i] - m * m))];
        var curve = new PeriodicCurve(mean, [.. mean.Select((m, i) => m - half[i])], [.. mean.Select((m, i) => m + half[i])]);
        double power = total.Diagonal(1);
        string info = Invariant($"infl {inflation} free {fits[0].Freedom} out {equations.Outliers} T {equations.Noise.Timing} M {equations.Noise.Memory} D {equations.Noise.Driven} sd {equations.Noise.Deviation} cuts {string.Join(",", basis.Cuts.Select((c, i) => Invariant($"{c}:{draws.Average(d => d[basis.FirstOfCut(i)] > 0 ? 1.0 : 0)}/{draws.Average(d => d[basis.FirstOfCut(i) + 3] > 0 ? 1.0 : 0)}")))} tr {string.Join(",", Enumerable.Range(0, 8).Select(f => Number(draws.Average(d => d[basis.Columns + TransientBasis.Columns.ToList().FindIndex(c => c.Family == f)] * power), 1)))}");
        return new(experiment.Phase.Name, experiment.Trials[0].Stimulus.Name, new(experiment.Phase.Omega, curve), Verdict.Detected, info);

        double[] Settle(BlockedEquations blocks)
        {
            var sum = blocks.Total(inflation);
            var fit = new RidgeFit(sum, chain.Run(sum, new ResponsePrior(design, sum), 12)[^1]);
            inflation = blocks.Inflation(fit, inflation);
            return fit.Coefficients;
        }
    }
}
