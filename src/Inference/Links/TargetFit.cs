using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>One source's part in a target's fit.</summary>
/// <param name="Source">Its index in the ensemble.</param>
/// <param name="View">Its phase in the target's cycles.</param>
/// <param name="Link">Null for another view of the target itself, and for a source that hardly ever has a phase.</param>
internal sealed record SourceFit(int Source, Stroboscope View, LinkFit? Link)
{
    /// <summary>The link, where it may turn out to be real and so is worth a closer look.</summary>
    public LinkFit? Candidate => Link?.Evidence.PValue <= NetworkFit.FalseLinkRate ? Link : null;
}

/// <summary>The test of one link, and the posterior of its coefficients.</summary>
internal sealed record LinkFit(LinkEvidence Evidence, Posterior Posterior);

/// <summary>Fits all sources of one target together: first each with few harmonics, then the likely ones with many.</summary>
internal sealed class TargetFit
{
    private const int MostHarmonics = 16, ScreeningHarmonics = 3;

    // Cycles for each column, so that the noise stays well determined.
    private const int CyclesPerColumn = 4;

    public TargetFit(RecordedNetwork ensemble, int target, CouplingEstimator estimator)
    {
        var table = ensemble.Tables[target];
        int[] others = [.. Enumerable.Range(0, ensemble.Count).Where(i => i != target)];
        var views = Array.ConvertAll(others, source => new Stroboscope(table, ensemble.PhasesOf(source)));
        int budget = (table.Count - table.Trials) / (2 * CyclesPerColumn);
        int screening = Math.Clamp(budget / views.Length, 1, views.Length == 1 ? MostHarmonics : ScreeningHarmonics);

        int[] orders = Array.ConvertAll(views, view => FirstOrder(view, screening));
        var design = new SourceDesign(views, orders);
        var equations = Fit(design);
        var evidence = Weigh(design, equations);
        if (Finer(orders, views, evidence, budget) is { } finer)
        {
            design = new(views, finer);
            equations = Fit(design);
            evidence = Weigh(design, equations);
        }

        Sources = [.. others.Select((source, s) => new SourceFit(source, views[s], LinkOf(evidence[s], source)))];
        Outcome = new(design, equations, Sources);
        Fires = Sensitivity.Switches.AreOneFiring(ensemble.PhasesOf(target)[0]);

        LinkFit? LinkOf(LinkEvidence? link, int source)
        {
            if (link is null)
                return null;
            var choice = estimator.PriorChoice(ensemble.PhasesOf(source)[0].Waveform, link.Order);
            return new(link, new Posterior(link.Equations, choice, thorough: true));
        }
    }

    public IReadOnlyList<SourceFit> Sources { get; }

    public TargetOutcome Outcome { get; }

    /// <summary>Whether the target's waveform shows that it charges and fires.</summary>
    public bool Fires { get; }

    // A locked source keeps one harmonic, so that what reaches the target through it is not credited to a third.
    private static int FirstOrder(Stroboscope view, int screening)
    {
        if (view.Count < 2 * CyclesPerColumn || Locking.AreOneOscillator(view))
            return 0;
        return view.IsFirstHarmonicLocked ? 1 : screening;
    }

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
        return [.. design.Orders.Select((order, s) => order == 0 ? null : EvidenceOf(s))];

        LinkEvidence EvidenceOf(int s) => new(total, design.ColumnsOf(s), scores, all.NoiseVariance);
    }

    // The orders with the candidates raised, each by an equal share of what the cycles allow; null where nothing changes.
    private static int[]? Finer(int[] orders, Stroboscope[] views, LinkEvidence?[] evidence, int budget)
    {
        bool[] rises =
            [.. evidence.Zip(views, (own, view) => own?.PValue <= NetworkFit.FalseLinkRate && !view.IsFirstHarmonicLocked)];
        int extra = Math.Max(0, budget - orders.Sum()) / Math.Max(1, rises.Count(rise => rise));
        int[] finer = [.. orders.Select((order, s) => rises[s] ? Math.Min(MostHarmonics, order + extra) : order)];
        return finer.SequenceEqual(orders) ? null : finer;
    }
}
