using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>Sorts a likely link's harmonics into ratios, and picks the one whose Γ is reported.</summary>
internal static class RatioChoice
{
    /// <summary>In turns a cycle. At one half, the two neighbouring ratios fit equally well.</summary>
    public const double LargestClearMismatch = 0.3;

    private const int HighestHarmonic = 8;

    // A term whose φ comes round within about four cycles averages away, if another's φ is at least three times slower.
    private const double AveragesAway = 0.22, Slower = 3;

    // χ² of a harmonic's two coefficients; noise passes it once in 3,000 tries.
    private const double ClearPower = 16;

    /// <summary>
    /// The simplest ratio, unless another's harmonics hold twice its power. Significance would not do: a high harmonic with a
    /// slow beat is very significant wherever the frequency steps. A term that averages away yields to a clear one that does not.
    /// </summary>
    public static Ratio Of(SourceFit fit)
    {
        var resonance = fit.View.Resonance;
        if (fit.Candidate is not { } link || fit.View.IsFirstHarmonicLocked)
            return resonance.Simplest;
        Ratio[] ratios = [.. RatiosOf(resonance, link).OrderByDescending(Power)];
        var strongest = Power(ratios[0]) > 2 * Power(resonance.Simplest) && fit.View.Circulates(ratios[0])
            ? ratios[0]
            : resonance.Simplest;

        // A slow modulation has no phase difference to average over, so it stands for as long as its ratio is clear.
        if (Pace(strongest) <= (strongest.SourceTurns == 0 ? LargestClearMismatch : AveragesAway))
            return strongest;
        return ratios.FirstOrDefault(ratio =>
            Slower * Pace(ratio) < Pace(strongest) && IsClear(link.Posterior, ratio) && fit.View.Circulates(ratio)) ?? strongest;

        double Power(Ratio ratio) => PowerOf(resonance, link, ratio);

        double Pace(Ratio ratio) => Math.Abs(resonance.Mismatch(ratio));
    }

    /// <summary>The clear terms that are no harmonic of the reported Γ, and are either slow or stronger than it.</summary>
    public static IEnumerable<Ratio> Others(Stroboscope view, LinkFit link, Ratio reported)
    {
        var resonance = view.Resonance;
        return from ratio in RatiosOf(resonance, link)
               let power = PowerOf(resonance, link, ratio)
               where !resonance.HarmonicsOf(reported, link.Evidence.Order).Contains(ratio.TargetTurns)
               where Math.Abs(resonance.Mismatch(ratio)) <= AveragesAway || power > PowerOf(resonance, link, reported)
               where IsClear(link.Posterior, ratio) && view.Circulates(ratio)
               orderby power descending
               select ratio;
    }

    private static IEnumerable<Ratio> RatiosOf(Resonance resonance, LinkFit link) =>
        Enumerable.Range(1, Math.Min(link.Evidence.Order, HighestHarmonic)).Select(resonance.RatioOf).Distinct();

    private static double PowerOf(Resonance resonance, LinkFit link, Ratio ratio) =>
        resonance.HarmonicsOf(ratio, link.Evidence.Order)
            .Sum(h => Math.Pow(link.Posterior.Mean[2 * h - 2], 2) + Math.Pow(link.Posterior.Mean[2 * h - 1], 2));

    private static bool IsClear(Posterior posterior, Ratio ratio) => Enumerable.Range(2 * ratio.TargetTurns - 2, 2)
        .Sum(j => Math.Pow(posterior.Mean[j], 2) / Math.Max(posterior.Variance([.. new double[j], 1]), 1e-200)) > ClearPower;
}
