using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Links;

/// <summary>Tests all sources of one target together: first each with few harmonics, then the likely ones with many.</summary>
internal static class Screening
{
    public const int MostHarmonics = 16;

    /// <summary>Cycles for each column, so that the noise stays well determined.</summary>
    public const int CyclesPerColumn = 4;

    private const int ScreeningHarmonics = 3, FewSources = 10, Rounds = 2;

    /// <summary>Each source's evidence, null for one that was left out, and the fit that they were weighed at.</summary>
    /// <param name="views">The sources.</param>
    /// <param name="takesPart">For each, whether to fit it.</param>
    public static (LinkEvidence?[] Evidence, LinkEquations Equations) Of(Stroboscope[] views, bool[] takesPart)
    {
        var table = views[0].Target;
        int budget = (table.Count - table.Trials) / (2 * CyclesPerColumn), count = Math.Max(1, takesPart.Count(true));
        int screening = Math.Clamp(budget / count, 1, count == 1 ? MostHarmonics : ScreeningHarmonics);
        int[] orders = [.. views.Select((view, s) => takesPart[s] ? FirstOrder(view, screening) : 0)];

        // Among many sources the first harmonics find most links, at a ninth of the work. The next pass tries all harmonics.
        int[] first = count > FewSources ? [.. orders.Select(Math.Sign)] : orders;
        var equations = LinkEquations.Settle(new SourceDesign(views, first), rounds: 1);
        var evidence = Weigh(equations);
        bool[] isLikely = Array.ConvertAll(evidence, link => link is { IsLikely: true });
        if (first == orders && !isLikely.Contains(true))
            return (evidence, equations);
        (evidence, equations) = Finer(views, orders, isLikely, budget);

        // A clear link that shows only now, as one at 2:1 does, gets its finer look too.
        bool[] isNew = [.. evidence.Zip(isLikely, (link, was) => !was && link?.PValue * count <= NetworkFit.FalseLinkRate)];
        return isNew.Contains(true)
            ? Finer(views, orders, [.. isLikely.Zip(isNew, (was, now) => was || now)], budget)
            : (evidence, equations);
    }

    // The likely sources are raised, each by an equal share of what the cycles allow. They alone settle the noise.
    private static (LinkEvidence?[], LinkEquations) Finer(Stroboscope[] views, int[] orders, bool[] isLikely, int budget)
    {
        bool[] rises = [.. views.Select((view, s) => isLikely[s] && !view.IsFirstHarmonicLocked)];
        int extra = Math.Max(0, budget - orders.Sum()) / Math.Max(1, rises.Count(true));
        int[] finer = [.. orders.Select((order, s) => rises[s] ? Math.Min(MostHarmonics, order + extra) : order)];
        var likely = new SourceDesign(views, [.. finer.Select((order, s) => isLikely[s] ? order : 0)]);
        var equations = LinkEquations.Settle(likely, Rounds) with { Design = new SourceDesign(views, finer) };
        return (Weigh(equations), equations);
    }

    // A locked source keeps one harmonic, so that what reaches the target through it is not credited to a third.
    private static int FirstOrder(Stroboscope view, int screening)
    {
        if (view.Count < 2 * CyclesPerColumn)
            return 0;
        return view.IsFirstHarmonicLocked ? 1 : screening;
    }

    private static LinkEvidence?[] Weigh(LinkEquations equations)
    {
        var design = (SourceDesign)equations.Design;
        if (design.Columns == 0)
            return new LinkEvidence?[design.Orders.Count];
        var total = equations.Total();
        var all = new RidgeFit(total);
        double[][] scores = equations.BlockScores(all.Coefficients);
        return [.. design.Orders.Select((order, s) =>
            order == 0 ? null : new LinkEvidence(total, all, design.ColumnsOf(s), scores))];
    }
}
