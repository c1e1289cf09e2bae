using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>One source's part in a target's fit. Evidence and posterior are null for another view of the target itself.</summary>
internal sealed record SourceFit(int Source, Stroboscope View, LinkEvidence? Evidence, Posterior? Posterior)
{
    /// <summary>Whether it may turn out to be a link, and so is worth a closer look.</summary>
    public bool IsCandidate => Evidence?.PValue <= NetworkFit.FalseLinkRate;
}

/// <summary>Fits all sources of one target together: first each with few harmonics, then the likely ones with many.</summary>
internal sealed class TargetFit
{
    private const int MostHarmonics = 16, ScreeningHarmonics = 3;

    // Cycles for each column, so that the noise stays well determined.
    private const int CyclesPerColumn = 4;

    public TargetFit(Ensemble ensemble, int target, CouplingEstimator estimator)
    {
        var table = ensemble.Tables[target];
        int[] others = [.. Enumerable.Range(0, ensemble.Count).Where(i => i != target)];
        var views = Array.ConvertAll(others, source => new Stroboscope(table, ensemble.PhasesOf(source)));
        int budget = (table.Count - table.Trials) / (2 * CyclesPerColumn);
        int screening = Math.Clamp(budget / views.Length, 1, views.Length == 1 ? MostHarmonics : ScreeningHarmonics);

        // A locked source keeps one harmonic, so that what reaches the target through it is not credited to a third.
        int[] orders = Array.ConvertAll(views, view =>
            view.Count < 2 * CyclesPerColumn || Locking.AreOneOscillator(view) ? 0 : view.LockedRatio?.TargetTurns == 1 ? 1 : screening);
        var design = new SourceDesign(views, orders);
        var equations = Fit(design);
        var evidence = Weigh(design, equations);
        if (Finer(orders, views, evidence, budget) is { } finer)
        {
            design = new(views, finer);
            equations = Fit(design);
            evidence = Weigh(design, equations);
        }

        Sources = [.. others.Select((source, s) => new SourceFit(
            source, views[s], evidence[s], PosteriorOf(evidence[s], source)))];
        Outcome = new(design, equations, Sources);

        Posterior? PosteriorOf(LinkEvidence? link, int source) => link is null
            ? null
            : new(link.Equations, estimator.PriorChoice(ensemble.PhasesOf(source)[0].Waveform, link.Order), thorough: true);
    }

    public IReadOnlyList<SourceFit> Sources { get; }

    public TargetOutcome Outcome { get; }

    // It starts from white noise: a slow beat looks like drift until it has been fitted, while true drift stays in the residuals.
    private static CycleEquations Fit(SourceDesign design) => design.Columns > 0
        ? CycleEquations.Refine(design, new FlatChoice(), CycleNoise.White)
        : CycleEquations.Build(design, design.Table.Sample(int.MaxValue), [], CycleEquations.NullNoise(design.Table));

    private static LinkEvidence?[] Weigh(SourceDesign design, CycleEquations equations)
    {
        if (design.Columns == 0)
            return new LinkEvidence?[design.Orders.Count];
        var total = equations.Blocks.Total();
        var all = new RidgeFit(total, FlatChoice.PriorFor(total));
        double[][] scores = equations.Blocks.Scores(all.Coefficients);
        return [.. design.Orders.Select((order, s) => order == 0 ? null : new LinkEvidence(total, design.ColumnsOf(s), scores, all.NoiseVariance))];
    }

    // The orders with the candidates raised, each by an equal share of what the cycles allow; null where nothing changes.
    private static int[]? Finer(int[] orders, Stroboscope[] views, LinkEvidence?[] evidence, int budget)
    {
        bool[] rises = [.. evidence.Select((own, s) => own?.PValue <= NetworkFit.FalseLinkRate && views[s].LockedRatio?.TargetTurns != 1)];
        int extra = Math.Max(0, budget - orders.Sum()) / Math.Max(1, rises.Count(rise => rise));
        int[] finer = [.. orders.Select((order, s) => rises[s] ? Math.Min(MostHarmonics, order + extra) : order)];
        return finer.SequenceEqual(orders) ? null : finer;
    }
}
