using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// How fine a Z the stimulus can support. A broadband stimulus supports the finest, and the prior does the rest. Under a
/// band-limited one, fine terms can rebuild a cycle's length from the path that was laid through it, and so fit the misfit
/// with great evidence. There a finer model must earn its place by foreseeing cycles better, which that cannot fake.
/// </summary>
/// <param name="Design">The model to fit.</param>
/// <param name="Doubt">The variance of Z at each node that the next finer model would add; empty for the finest.</param>
internal sealed record Resolution(ResponseDesign Design, double[] Doubt)
{
    public const int MostHarmonics = 32;

    // A finer model must lower the squared error by this share of what is explained, and by twice its standard error.
    private const double SmallestGain = 0.01;
    private const int Blocks = 32;

    public static Resolution Choose(Experiment experiment, Func<ResponseDesign, IPriorChoice> choiceFor)
    {
        var cuts = Switches.Of(experiment.Phase, experiment.SamplesPerCycle);
        int finest = Math.Clamp((int)(experiment.SamplesPerCycle / 2), 1, MostHarmonics);
        if (experiment.Reach.IsBroadband)
            return new(new(experiment, new(finest, cuts), transient: true), []);

        int[] pilot = experiment.Table.Sample(CycleEquations.PilotCycles);
        double[] constant = NeighbourPeriods.Of(experiment.Table, pilot, []);
        double worst = 3 * Statistics.Rms([.. pilot.Select((k, i) => experiment.Table[k].Length - constant[i])]);
        double unexplained = Errors(constant).Sum();
        int[] ladder = [cuts.Count > 0 ? 0 : 1, 2, 4, 8, finest];
        int[] orders = [.. ladder.Select(order => Math.Min(order, finest)).Distinct()];
        var (chosen, _) = BestAt(orders[0], coarser: null);
        foreach (int order in orders.Skip(1))
        {
            var (best, full) = BestAt(order, chosen);
            if (best == chosen)
                return new(chosen.Design, DoubtOf(chosen, full, choiceFor(full.Design)));
            chosen = best;
        }

        return new(chosen.Design, []);

        // The best of a coarser model and this order's two; and the one of those that has the transient.
        (Candidate Best, Candidate Full) BestAt(int order, Candidate? coarser)
        {
            var plain = Try(new(experiment, new(order, cuts), transient: false));
            var full = Try(new(experiment, new(order, cuts), transient: true));
            var best = coarser is null || IsBetter(plain, coarser) ? plain : coarser;
            return (IsBetter(full, best) ? full : best, full);
        }

        // The phase equation itself errs by about (advance / π)² of what it explains, so a smaller gain shows nothing.
        bool IsBetter(Candidate finer, Candidate coarser)
        {
            double[] gains = [.. coarser.Errors.Zip(finer.Errors, (before, after) => before - after)];
            double explained = Math.Max(0, unexplained - finer.Errors.Sum());
            double advance = Math.Tau / experiment.Table.Period * Math.Sqrt(explained / pilot.Length);
            double least = explained * Math.Max(SmallestGain, Math.Pow(advance / Math.PI, 2));
            return gains.Sum() > Math.Max(least, 2 * Math.Sqrt(Blocks) * Statistics.StandardDeviation(gains));
        }

        Candidate Try(ResponseDesign design)
        {
            var choice = choiceFor(design);
            var blocks = CycleEquations.Refine(design, choice, experiment.NullNoise, CycleEquations.PilotCycles).Blocks;
            double[] coefficients = Posterior.Find(blocks, choice, thorough: false).Mean;
            return new(design, blocks, design.Basis.Combine(coefficients), Errors(design.Predict(pilot, coefficients)));
        }

        double[] Errors(double[] lengths)
        {
            var errors = new double[Blocks];
            for (int i = 0; i < pilot.Length; i++)
            {
                double miss = Math.Min(Math.Abs(experiment.Table[pilot[i]].Length - lengths[i]), worst);
                errors[i * Blocks / pilot.Length] += Math.Pow(miss, 2);
            }

            return errors;
        }
    }

    // The finer fit's own variance, and enough more that the band reaches its RMS distance from the chosen one.
    private static double[] DoubtOf(Candidate chosen, Candidate finer, IPriorChoice choice)
    {
        var posterior = Posterior.Find(finer.Equations, choice, thorough: true);
        double distance = finer.Design.Basis.Combine(posterior.Mean).Zip(chosen.Z, (a, b) => (a - b) * (a - b)).Average() / 4;
        return [.. chosen.Z.Select((_, node) => distance + posterior.Variance(finer.Design.Basis.AtNode(node)))];
    }

    private sealed record Candidate(ResponseDesign Design, BlockedEquations Equations, double[] Z, double[] Errors);
}
