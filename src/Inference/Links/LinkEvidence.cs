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
    /// <param name="all">Their least-squares fit.</param>
    /// <param name="own">This source's columns.</param>
    /// <param name="blockScores">The blocks' scores under that fit.</param>
    public LinkEvidence(NormalEquations total, RidgeFit all, Range own, double[][] blockScores)
    {
        var partial = Partial(total, all, own);
        int first = own.Start.Value;
        _ownPower = [.. Enumerable.Range(first, partial.Columns).Select(total.Diagonal)];

        // Residuals need not be white at this link's beat frequency, as with a chaotic target; so each link has its own effect.
        int count = Math.Min(InflationColumns, partial.Columns);
        var lowest = NormalEquations.Of(count, total.Rows, (i, j) => i < count ? total.GramRow(first + i)[first + j] : 0);
        double[][] scores = Array.ConvertAll(blockScores, score => score[first..(first + count)]);
        Inflation = BlockedEquations.Inflation(scores, new(lowest), all.NoiseVariance);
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

    /// <summary>Whether the link may turn out to be real, and so is worth a closer look.</summary>
    public bool IsLikely => PValue <= NetworkFit.FalseLinkRate;

    /// <summary>The upper tail of Fisher's F: the incomplete beta function I_{d₂/(d₂ + d₁F)}(d₂/2, d₁/2).</summary>
    public static double TailOfF(double ratio, double terms, double freedom) =>
        SpecialFunctions.BetaRegularized(freedom / 2, terms / 2, freedom / (freedom + terms * ratio));

    /// <summary>The share of a harmonic's variation that no other source mimics.</summary>
    public double OwnShare(int harmonic) =>
        Inflation * (Equations.Diagonal(2 * harmonic - 2) + Equations.Diagonal(2 * harmonic - 1))
        / Math.Max(_ownPower[2 * harmonic - 2] + _ownPower[2 * harmonic - 1], 1e-200);

    // The Schur complement S is the inverse of the source's block of A⁻¹, so one factorisation serves every source. Its moments
    // are S·c, and leaving the source out adds cᵀS·c to the misfit.
    private static NormalEquations Partial(NormalEquations total, RidgeFit all, Range own)
    {
        var (first, count) = own.GetOffsetAndLength(total.Columns);
        double[][] units = [.. Enumerable.Range(first, count).Select(all.WhitenUnit)];
        var block = NormalEquations.Of(count, rows: 0, (i, j) => i < count ? Vectors.Dot(units[i], units[j]) : 0);
        var inverse = new RidgeFit(block, [.. Enumerable.Range(0, count).Select(j => 1e13 / block.Diagonal(j))]);
        double[][] columns =
            [.. Enumerable.Range(0, count).Select(inverse.WhitenUnit), inverse.Whiten(all.Coefficients.AsSpan(own))];
        return NormalEquations.Of(count, total.Rows - (total.Columns - count), (i, j) =>
            Vectors.Dot(columns[i], columns[j]) + (j == count ? all.Misfit : 0));
    }

    private double Test(NormalEquations partial, int order)
    {
        double flat = RidgeFit.Flat(partial), terms = 2 * order;
        double[] prior = [.. Enumerable.Range(0, partial.Columns).Select(j => j < terms ? flat : 0)];
        double misfit = RidgeFit.Assess(partial, prior).Misfit;
        double rows = Math.Max(1, partial.Rows - terms);
        double ratio = Math.Max(0, partial.SumOfSquares - misfit) / terms / (Inflation * misfit / rows);
        return TailOfF(ratio, terms, Math.Min(rows, MostFreedom));
    }
}
