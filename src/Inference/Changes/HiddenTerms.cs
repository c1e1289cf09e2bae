using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference.Changes;

/// <summary>
/// Seeks in a target's residuals what a steady Γ for each source averages away: links that change, and three-way terms. The
/// clearest is fitted and taken out before the next is sought, since either kind can pass for the other at a nearby beat.
/// </summary>
internal sealed class HiddenTerms
{
    /// <summary>The three-way terms to try grow with the cube of the oscillators.</summary>
    public const int MostOscillatorsForThreeWay = 10;

    // The chance of a false finding of each kind in a whole network.
    private const double FalseRate = NetworkFit.FalseLinkRate / 5;

    // In a long recording any drift of the frequencies changes a link a little; this share of its power is a change of a quarter.
    private const double NotableShare = 1.0 / 16;

    // A three-way term is named where it is so many times what its two sources' plain links would give.
    private const double BeyondSecondOrder = 3;

    private readonly Dictionary<int, (LinkHistory History, double PValue)> _changes = [];
    private readonly List<ThreeWayTerm> _threeWay = [];
    private double[] _expected, _residuals;

    /// <param name="network">The oscillators.</param>
    /// <param name="target">The index of the target.</param>
    /// <param name="sources">All of its sources, each as judged.</param>
    /// <param name="outcome">The fit of the steady links.</param>
    /// <param name="seed">For the intervals.</param>
    public HiddenTerms(
        RecordedNetwork network, int target, (SourceFit Fit, LinkJudgement Judgement)[] sources, TargetOutcome outcome, int seed)
    {
        _expected = outcome.Expected;
        _residuals = outcome.Residuals;
        if (network.Tables[target].IsPerfectlyRegular)
            return;
        var masked = sources.Where(source =>
            source is { Judgement.Obstacle: not null, Fit: { Link: not null, Candidate: null } });
        TakeOutMasked([.. masked.Select(source => source.Fit.View)], outcome.Noise);
        var links = sources.Where(source => source.Judgement.Obstacle is null)
            .Select(source => (source.Fit, source.Judgement.Ratio)).ToList();
        List<Combination> combinations = network.Count <= MostOscillatorsForThreeWay
            ? [.. Combination.Among([.. links.Select(link => link.Fit)])]
            : [];
        double linkTests = network.Count * (network.Count - 1), combinationTests = network.Count * combinations.Count;
        while (true)
        {
            var (link, linkChance) = Clearest(links, one => LinkHistory.PValue(one.Fit.View, one.Ratio, _residuals));
            var (combination, combinationChance) = Clearest(combinations, ChanceOf);
            bool hasLink = linkChance * linkTests <= FalseRate;
            if (combination is not null && combinationChance * combinationTests <= FalseRate
                && (!hasLink || combinationChance < linkChance))
            {
                combinations.Remove(combination);
                Take(combination, network.Names, target, outcome);
            }
            else if (hasLink)
            {
                links.Remove(link);
                Take(link.Fit, link.Ratio, linkChance, outcome, seed);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>The links that change, by their source's index, each with the chance that a steady one would seem so.</summary>
    public IReadOnlyDictionary<int, (LinkHistory History, double PValue)> Changes => _changes;

    public IReadOnlyList<ThreeWayTerm> ThreeWay => _threeWay;

    private static (T? Item, double Chance) Clearest<T>(List<T> items, Func<T, double> chance) =>
        items.Count == 0 ? (default, 1) : items.Select(item => (item, Chance: chance(item))).MinBy(tested => tested.Chance);

    // Sources that mask each other are none of them likely, yet their joint effect is in the residuals.
    private void TakeOutMasked(Stroboscope[] masked, CycleNoise noise)
    {
        if (masked.Length == 0)
            return;
        var table = masked[0].Target;
        int order = Math.Clamp(table.Count / (4 * Screening.CyclesPerColumn * masked.Length), 1, Screening.MostHarmonics / 2);
        var design = new SourceDesign(masked, Array.ConvertAll(masked, view => view.IsFirstHarmonicLocked ? 1 : order));
        var equations = new LinkEquations(design, _expected, _expected, noise);
        TakeOut(equations with { Expected = equations.Advances(new RidgeFit(equations.Total()).Coefficients) });
    }

    private void TakeOut(LinkEquations equations)
    {
        _expected = equations.Expected;
        _residuals = Whitening.Of(equations.Design.Table, equations.Noise, _expected).Residuals;
    }

    private double ChanceOf(Combination combination) =>
        Sidebands.Of(_residuals, combination.At) is [var first, ..] ? first.PValue(0, 0) : 1;

    private void Take(SourceFit source, Ratio ratio, double chance, TargetOutcome outcome, int seed)
    {
        double[]? steady = outcome.Links.GetValueOrDefault(source.Source)?.Advances;
        var history = new LinkHistory(source.View, ratio, [.. _expected.Select((all, k) => all - (steady?[k] ?? 0))], seed);
        double secondOrder = SecondOrder(outcome.Links.Keys.Where(other => other != source.Source), outcome);
        if (history.ChangingShare < NotableShare || history.Course.Peak * source.View.Target.Period < secondOrder)
            return;
        _changes[source.Source] = (history, chance);
        _expected = history.Expected;
        _residuals = history.Residuals;
    }

    private void Take(Combination combination, IReadOnlyList<string> names, int target, TargetOutcome outcome)
    {
        var table = combination.Table;
        var equations = LinkEquations.Settle(combination, rounds: 2, _expected);
        var posterior = Posterior.Find(equations.Blocked(), new FlatChoice(), thorough: false);
        TakeOut(equations);
        double advance = GammaEstimate.Rms(posterior.Mean);
        if (advance < BeyondSecondOrder * SecondOrder([combination.First.Source, combination.Second.Source], outcome))
            return;

        // Averaging over a cycle weakens the term by sinc(πδ).
        double angle = Math.PI * combination.Mismatch, gain = angle / Math.Sin(angle) / table.Period;
        double error = Math.Sqrt(posterior.Variance(Array.ConvertAll(posterior.Mean, term => term / (2 * advance))));
        int sign = combination.TargetTurns < 0 ? -1 : 1;
        _threeWay.Add(new(names[target], names[combination.First.Source], names[combination.Second.Source])
        {
            TargetMultiple = -sign * combination.TargetTurns,
            FirstMultiple = sign * combination.FirstTurns,
            SecondMultiple = sign * combination.SecondTurns,
            Strength = Interval.WithMargin(gain * advance, gain * posterior.Spread95 * error),
        });
    }

    // Plain links give further terms at second order, of about the square of their advance in radians.
    private static double SecondOrder(IEnumerable<int> sources, TargetOutcome outcome) =>
        Math.Pow(sources.Sum(source => outcome.Links.TryGetValue(source, out var link) ? Statistics.Rms(link.Advances) : 0), 2);
}
