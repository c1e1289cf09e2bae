using PhaseFit.Inference.Changes;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>One source's part in a target's fit.</summary>
/// <param name="Source">Its index in the ensemble.</param>
/// <param name="View">Its phase in the target's cycles.</param>
/// <param name="Link">Null for a source that was not fitted.</param>
internal sealed record SourceFit(int Source, Stroboscope View, LinkFit? Link)
{
    /// <summary>The link, where it may turn out to be real and so is worth a closer look.</summary>
    public LinkFit? Candidate => Link is { Evidence.IsLikely: true } ? Link : null;
}

/// <summary>The test of one link, and the posterior of its free harmonics.</summary>
internal sealed record LinkFit(LinkEvidence Evidence, Posterior Posterior);

/// <summary>One link as its target's cycles show it, before the links of the network are judged together.</summary>
/// <param name="Source">Its source's index in the ensemble.</param>
/// <param name="View">The source's phase in the target's cycles.</param>
/// <param name="Judgement">Its ratio, and any obstacle.</param>
internal sealed record TestedLink(int Source, Stroboscope View, LinkJudgement Judgement)
{
    /// <summary>Null where the judgement found an obstacle.</summary>
    public LinkEstimate? Estimate { get; init; }

    /// <summary>The chance that noise would fit as well.</summary>
    public double NoiseChance { get; init; } = 1;

    /// <summary>The larger of that and the chance that drift would.</summary>
    public double PValue { get; init; } = 1;

    /// <summary>Whether the estimator's own evidence speaks for it.</summary>
    public bool IsSupported { get; init; }

    /// <summary>Null unless it is likely or changes.</summary>
    public StrengthCourse? Course { get; init; }

    /// <summary>The chance that a steady link would seem to change as much; null unless it is found to change.</summary>
    public double? ChangeChance { get; init; }
}

/// <summary>Fits all sources of one target together, and keeps little of each, since a network has thousands.</summary>
internal sealed class TargetFit
{
    public TargetFit(RecordedNetwork network, int target, CouplingEstimator estimator)
    {
        Network = network;
        Index = target;
        int[] others = [.. Enumerable.Range(0, network.Count).Where(i => i != target)];
        var views = Array.ConvertAll(others, source => network.View(source, target));
        bool isFitted = network.Shortage(target) is null;
        bool[] takesPart = Array.ConvertAll(others, source =>
            isFitted && network.Twins.StandIn(source) == source && !network.Twins.AreOne(source, target));
        var (evidence, equations) = Screening.Of(views, takesPart);

        SourceFit[] sources = [.. others.Select((source, s) => new SourceFit(source, views[s], LinkOf(evidence[s], source)))];
        Outcome = new(equations, sources);
        var judgements = Array.ConvertAll(sources, source => new LinkJudgement(network, target, source, sources));
        var hidden = new HiddenTerms(network, target, [.. sources.Zip(judgements)], Outcome, estimator.Seed);
        ThreeWay = hidden.ThreeWay;
        Links = [.. sources.Zip(judgements, (source, judgement) => Test(source, judgement, hidden, estimator))];

        LinkFit? LinkOf(LinkEvidence? link, int source)
        {
            if (link is null)
                return null;
            var choice = estimator.PriorChoice(network.LikenessOf(source), link.IsLikely);
            return new(link, new Posterior(link.Equations, choice, thorough: true));
        }
    }

    public RecordedNetwork Network { get; }

    /// <summary>The target's, in the ensemble.</summary>
    public int Index { get; }

    /// <summary>One for each other oscillator, in their order.</summary>
    public IReadOnlyList<TestedLink> Links { get; }

    public TargetOutcome Outcome { get; }

    public IReadOnlyList<ThreeWayTerm> ThreeWay { get; }

    public TestedLink From(int source) => Links[source < Index ? source : source - 1];

    private TestedLink Test(SourceFit source, LinkJudgement judgement, HiddenTerms hidden, CouplingEstimator estimator)
    {
        var tested = new TestedLink(source.Source, source.View, judgement);
        if (judgement.Obstacle is not null || source.Link is not var (evidence, posterior))
            return tested;
        int seed = unchecked(estimator.Seed + Index * Network.Count + source.Source);
        bool isSupported = evidence.IsLikely && estimator.Supports(posterior, Network.Count * (Network.Count - 1));
        var estimate = LinkEstimate.Of(source, judgement.Ratio, isSupported, this, estimator, seed);
        tested = tested with { Estimate = estimate, NoiseChance = evidence.PValue, PValue = evidence.PValue };
        if (Outcome.Links.TryGetValue(source.Source, out var outcome))
        {
            double strength = estimate.Gamma.Gamma.Rms;
            tested = tested with
            {
                PValue = Math.Max(evidence.PValue, outcome.DriftChance),
                IsSupported = isSupported,
                Course = GainTracker.Follow(source.View.Target, outcome.Effect, Outcome.Residuals, strength, evidence.Inflation),
            };
        }

        return hidden.Changes.TryGetValue(source.Source, out var change)
            ? tested with { Course = change.History.Course, ChangeChance = change.PValue }
            : tested;
    }
}
