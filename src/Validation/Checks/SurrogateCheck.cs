using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// Holds links against surrogates in which the target's fluctuations come in a random order. Shifting or reordering the source
/// instead has no power for steady oscillators: the beat between the two survives it.
/// </summary>
internal static class SurrogateCheck
{
    private const double Significance = 0.05;
    private const int Harmonics = 3;

    public static Check Of(CouplingFit fit, int surrogates)
    {
        string name = WarningKind.Surrogates.Code;
        List<Link> links = [.. from coupling in fit.Couplings
                               where coupling is { Verdict: Verdict.Detected, AveragesAway: false }
                               select coupling.Link];
        if (links.Count == 0)
            return new(name, CheckOutcome.Skipped, "There is no link to hold against surrogates.");

        double[] chances = [.. links.Select((link, i) => PValue(fit, link, surrogates, unchecked(fit.Seed + i)))];
        string[] weak = [.. links.Where((_, i) => chances[i] > Significance).Select(link => link.Arrow)];
        string summary = weak.Length > 0
            ? $"More than {Percent(Significance)} of {Counted(surrogates, "surrogate")} match {Listed(weak)}. Do not rely on "
                + "such a link."
            : $"Every detected link stands out of {Counted(surrogates, "surrogate")}; the largest p is "
                + $"{Number(chances.Max(), 2)}.";
        return new(name, weak.Length > 0 ? CheckOutcome.Doubtful : CheckOutcome.Passed, summary)
        {
            Figures = new Dictionary<string, double> { ["surrogates"] = surrogates, ["largestPValue"] = chances.Max() },
        };
    }

    /// <summary>
    /// The share of surrogates that depend on the source's phase as much as the target does, once the other links are out.
    /// </summary>
    public static double PValue(CouplingFit fit, Link link, int surrogates, int seed)
    {
        var target = fit.Diagnostics[fit.Model.IndexOf(link.Target)];
        var (view, effect) = target.Sources[link.Source];
        int[] usable = [.. Enumerable.Range(0, target.Cycles.Length)
            .Where(i => !double.IsNaN(target.Fit.Cycles[i].Residual + view[target.Cycles[i]]))];
        double[] fluctuations = Array.ConvertAll(usable, i => target.Fit.Cycles[i].Residual + (effect?[i] ?? 0));
        double[][] waves = [.. Enumerable.Range(0, 2 * Harmonics).Select(term => Vectors.Centred(Array.ConvertAll(usable, i =>
            Math.Cos((term / 2 + 1) * link.Ratio.TargetTurns * view[target.Cycles[i]] + term % 2 * Math.PI / 2))))];

        var random = new Random(seed);
        double observed = Dependence(waves, fluctuations);
        int asStrong = 0;
        for (int surrogate = 0; surrogate < surrogates; surrogate++)
        {
            random.Shuffle(fluctuations);
            asStrong += Dependence(waves, fluctuations) >= observed ? 1 : 0;
        }

        return (asStrong + 1.0) / (surrogates + 1);
    }

    private static double Dependence(double[][] waves, double[] fluctuations) =>
        waves.Sum(wave => Math.Pow(Vectors.Dot(wave, fluctuations), 2));
}
