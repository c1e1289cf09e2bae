using MathNet.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>What a target's cycles say about one source once all the other sources have explained what they can.</summary>
internal sealed class LinkEvidence
{
    private static readonly int[] TestedOrders = [1, 3, 8];

    // The design effect is itself estimated from 64 blocks in 6 columns, which caps the test's degrees of freedom.
    private const int MostFreedom = 380, InflationColumns = 6;

    private readonly double[] _ownPower;

    /// <param name="total">The equations of all sources.</param>
    /// <param name="own">This source's columns.</param>
    /// <param name="blockScores">The blocks' scores under the least-squares fit of all sources.</param>
    /// <param name="noiseVariance">That fit's σ².</param>
    public LinkEvidence(NormalEquations total, Range own, double[][] blockScores, double noiseVariance)
    {
        double[] flat = FlatChoice.PriorFor(total);
        var partial = total.PartialOut(own, flat);
        int first = own.Start.Value;
        _ownPower = [.. Enumerable.Range(first, partial.Columns).Select(total.Diagonal)];

        // Residuals need not be white at this link's beat frequency, as with a chaotic target; so each link has its own effect.
        int end = first + Math.Min(InflationColumns, partial.Columns);
        double[] lowest = [.. flat.Select((variance, j) => j >= first && j < end ? variance : 0)];
        Inflation = BlockedEquations.Inflation(blockScores, new(total, lowest), noiseVariance);
        Equations = partial.Weighted(1 / Inflation);

        int[] orders = [.. TestedOrders.Select(order => Math.Min(order, Order)).Distinct()];
        PValue = Math.Min(1, orders.Length * orders.Min(order => Test(partial, order)));
    }

    /// <summary>In this source's columns alone, and weighed down by the design effect.</summary>
    public NormalEquations Equations { get; }

    public int Order => Equations.Columns / 2;

    public double Inflation { get; }

    /// <summary>Of "this source does nothing", by the best of three resolutions with Bonferroni's correction.</summary>
    public double PValue { get; }

    /// <summary>The share of a harmonic's variation that no other source mimics.</summary>
    public double OwnShare(int harmonic) =>
        Inflation * (Equations.Diagonal(2 * harmonic - 2) + Equations.Diagonal(2 * harmonic - 1))
        / Math.Max(_ownPower[2 * harmonic - 2] + _ownPower[2 * harmonic - 1], 1e-200);

    // The F test; its upper tail is the incomplete beta function I_{d₂/(d₂ + d₁F)}(d₂/2, d₁/2), exact however small.
    private double Test(NormalEquations partial, int order)
    {
        double flat = RidgeFit.Flat(partial), terms = 2 * order;
        double[] prior = [.. Enumerable.Range(0, partial.Columns).Select(j => j < terms ? flat : 0)];
        double misfit = RidgeFit.Assess(partial, prior).Misfit;
        double rows = Math.Max(1, partial.Rows - terms), freedom = Math.Min(rows, MostFreedom);
        double ratio = Math.Max(0, partial.SumOfSquares - misfit) / terms / (Inflation * misfit / rows);
        return SpecialFunctions.BetaRegularized(freedom / 2, terms / 2, freedom / (freedom + terms * ratio));
    }
}
