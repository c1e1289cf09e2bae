using PhaseFit.Inference;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The findings that no Γ holds: terms at other ratios, three-way terms, and how locks are held.</summary>
internal static class BeyondGamma
{
    private const int MostRows = 12;

    public static IEnumerable<Block> Of(CheckedNetwork network)
    {
        string strength = $"Strength ({network.RateUnit})";
        string[][] ratios = [.. from coupling in network.Detected
                                from term in coupling.OtherRatios
                                select new[] { Arrow(coupling), term.Ratio.ToString(), network.Rate(term.Strength) }];
        if (ratios.Length > 0)
        {
            yield return new Paragraph("Γ is the term of a link that survives averaging. These terms are clear too, but "
                + "each goes with another phase difference." + Rest(ratios));
            yield return new Grid(["Link", "Other ratio", strength], [.. ratios.Take(MostRows)]);
        }

        string[][] threeWay =
            [.. network.Fit.ThreeWayTerms.Select(term => new[] { term.Target, term.Formula, network.Rate(term.Strength) })];
        if (threeWay.Length > 0)
        {
            yield return new Paragraph("These targets follow two sources together, which no Γ can show." + Rest(threeWay));
            yield return new Grid(["Target", "Follows", strength], [.. threeWay.Take(MostRows)]);
        }

        string[][] locks = [.. from coupling in network.Unidentifiable
                               where coupling.Correction is not null
                               select new[]
                               {
                                   Arrow(coupling), Share(coupling.Correction!.Value), network.Rate(coupling.LocalSlope!.Value),
                               }];
        if (locks.Length > 0)
        {
            yield return new Paragraph("A locked pair shows no Γ, but its fluctuations show how much of a departure from "
                + "the lock each target takes back in one cycle." + Rest(locks));
            yield return new Grid(["Link", "Correction", $"Slope of Γ (1/{network.TimeUnit.Symbol})"], [.. locks.Take(MostRows)]);
        }
    }

    /// <summary>"45% (38% to 52%)".</summary>
    public static string Share(Interval share) => $"{Whole(share.Value)} ({Whole(share.Lower)} to {Whole(share.Upper)})";

    // To a tenth of a percent, so that a clock's correction reads as zero.
    private static string Whole(double share) => Percent(Math.Round(share, 3));

    private static string Arrow(Coupling coupling) => PlainText.Unbroken(coupling.Link.Arrow);

    private static string Rest(string[][] rows) => rows.Length > MostRows ? " result.json has them all." : "";
}
