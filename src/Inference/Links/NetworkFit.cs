using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Links;

/// <summary>Fits every target, then judges all links together so that false ones stay rare in the whole network.</summary>
internal sealed class NetworkFit
{
    /// <summary>The chance of any false link at all in a network.</summary>
    public const double FalseLinkRate = 0.005;

    private readonly RecordedNetwork _ensemble;
    private readonly CouplingEstimator _estimator;
    private readonly TargetFit[] _targets;
    private readonly Judged[] _links;
    private readonly double _threshold;

    public NetworkFit(RecordedNetwork ensemble, CouplingEstimator estimator)
    {
        (_ensemble, _estimator) = (ensemble, estimator);
        _targets = InParallel(ensemble.Count, target => new TargetFit(ensemble, target, estimator));
        _links = InParallel(ensemble.Count * (ensemble.Count - 1), Judge);
        _threshold = HolmThreshold([.. _links.Where(link => link.Estimate is not null).Select(link => link.PValue).Order()]);
    }

    public CouplingFit Result()
    {
        var couplings = InParallel(_links.Length, link => Describe(_links[link]));
        var nodes = couplings.Chunk(_ensemble.Count - 1).Select(NodeOf);
        var detected = couplings.Where(coupling => coupling.Verdict == Verdict.Detected).Select(coupling => coupling.Link);
        Pair[] pairs =
        [
            .. from first in Enumerable.Range(0, _ensemble.Count)
               from second in Enumerable.Range(first + 1, _ensemble.Count - first - 1)
               select PairSummary.Of(forward: Side(first, second), backward: Side(second, first)),
        ];
        return new(new NetworkModel(nodes, detected), couplings, pairs)
        {
            Method = _estimator.Name,
            Seed = _estimator.Seed,
            Trials = _ensemble.Trials,
            Diffusions = [.. _targets.Select(target => target.Outcome.Diffusion)],
            Warnings = [.. CouplingWarnings.Of(couplings, pairs, _ensemble.PhasesOf(0)[0].Account.TimeUnit)],
            Diagnostics = [.. _targets.Select(target => TargetDiagnostics.Of(target, _ensemble.Names))],
        };

        PairSide Side(int source, int target)
        {
            int index = target * (_ensemble.Count - 1) + (source < target ? source : source - 1);
            var link = _links[index];
            return new(couplings[index], link.Fit.View, link.Estimate, link.Judgement.IsOneOscillator);
        }
    }

    // Each item depends on its index alone, so the numbers are the same on any number of threads.
    private static T[] InParallel<T>(int count, Func<int, T> make) => Parallelism.Map(count, make, CancellationToken.None);

    // Holm's step-down rule: it keeps the rate however the tests depend on each other.
    private static double HolmThreshold(double[] rising)
    {
        int accepted = rising.TakeWhile((p, rank) => p <= FalseLinkRate / (rising.Length - rank)).Count();
        return FalseLinkRate / Math.Max(1, rising.Length - accepted);
    }

    // Links are numbered target after target.
    private Judged Judge(int index)
    {
        var (target, s) = Math.DivRem(index, _ensemble.Count - 1);
        var sources = _targets[target].Sources;
        var fit = sources[s];
        var judgement = new LinkJudgement(_ensemble, target, fit, sources);
        if (judgement.Obstacle is not null || fit.Link is not { } link)
            return new(target, fit, judgement, Estimate: null, PValue: 1);
        int seed = unchecked(_estimator.Seed + index);
        var estimate = new GammaEstimate(link, fit.View, judgement.Ratio, _targets[target].Fires, seed);
        double driftChance = _targets[target].Outcome.Links.GetValueOrDefault(fit.Source)?.DriftChance ?? 0;
        return new(target, fit, judgement, estimate, Math.Max(link.Evidence.PValue, driftChance));
    }

    private Coupling Describe(Judged judged)
    {
        var (target, (source, view, fit), judgement, estimate, p) = judged;
        var blank = new PeriodicCurve(new double[PeriodicCurve.DefaultGrid]);
        var link = new Link(_ensemble.Names[source], _ensemble.Names[target], blank) { Ratio = judgement.Ratio };
        if (estimate is null || fit is null)
            return new(link, Verdict.Unidentifiable, judgement.Obstacle ?? "") { LocalSlope = judgement.LocalSlope };

        // Rounding is no noise: it repeats, and so can beat against any source.
        if (view.Target.IsPerfectlyRegular)
            return Undetected("they all have one length", pValue: 1);
        if (p > _threshold && fit.Evidence.PValue <= _threshold)
        {
            string reason = $"A wandering frequency of {link.Target} fits as well as a link from {link.Source}. "
                + "Detune them, so that their phase difference turns faster, or record for longer.";
            return new(link, Verdict.Unidentifiable, reason);
        }

        string chance = p < 1e-12 ? "p < 1e-12" : $"p = {Number(p, 2)}";
        if (p > _threshold)
            return Undetected($"{chance}, where a link needs p ≤ {Number(_threshold, 2)}", p);
        if (!_estimator.Supports(fit.Posterior, _links.Length))
            return Undetected($"{chance}, but the Bayesian evidence is too weak", p);

        var outcome = _targets[target].Outcome;
        var found = link with { Gamma = estimate.Gamma, Modes = estimate.Modes() };
        double[] effect = outcome.Links[source].Effect;
        string given = _ensemble.Count > 2 ? ", beyond what the other sources explain" : "";
        return new(found, Verdict.Detected, $"The cycles of {link.Target} follow the phase of {link.Source}{given} ({chance}).")
        {
            Strength = estimate.Strength(isDetected: true),
            PValue = p,
            Mismatch = view.Resonance.Mismatch(judgement.Ratio),
            Course = GainTracker.Follow(view.Target, effect, outcome.Residuals, estimate.Gamma.Rms, fit.Evidence.Inflation),
            Interaction = InteractionFit.Of(found, _ensemble.PhasesOf(target), _ensemble.PhasesOf(source)),
        };

        Coupling Undetected(string why, double pValue)
        {
            string reason = $"The cycles of {link.Target} show no clear dependence on the phase of {link.Source} ({why}).";
            return new(link with { Gamma = estimate.Gamma }, Verdict.None, reason)
            {
                Strength = estimate.Strength(isDetected: false),
                PValue = pValue,
            };
        }
    }

    // Its own frequency is the observed one less what its detected links add on average.
    private Node NodeOf(Coupling[] incoming, int target)
    {
        var outcome = _targets[target].Outcome;
        double advance = _targets[target].Sources.Where((_, s) => incoming[s].Verdict == Verdict.Detected)
            .Sum(fit => outcome.Links[fit.Source].MeanAdvance);
        double omega = (Math.Tau - Math.Min(advance, Math.PI)) / _ensemble.Tables[target].Period;
        return new(_ensemble.Names[target], omega, outcome.Diffusion.Value);
    }

    // The estimate is null where the judgement found an obstacle. The p-value is the larger of those against noise and drift.
    private sealed record Judged(int Target, SourceFit Fit, LinkJudgement Judgement, GammaEstimate? Estimate, double PValue);
}
