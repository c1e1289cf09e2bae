using System.Runtime.ExceptionServices;

namespace PhaseFit.Inference.Links;

/// <summary>Fits every target, then judges all links together so that false ones stay rare in the whole network.</summary>
internal sealed class NetworkFit
{
    /// <summary>The chance of any false link at all in a network.</summary>
    public const double FalseLinkRate = 0.005;

    private readonly Ensemble _ensemble;
    private readonly CouplingEstimator _estimator;
    private readonly TargetFit[] _targets;
    private readonly Judged[] _links;
    private readonly double _threshold;

    public NetworkFit(Ensemble ensemble, CouplingEstimator estimator)
    {
        (_ensemble, _estimator) = (ensemble, estimator);
        _targets = InParallel(ensemble.Count, target => new TargetFit(ensemble, target, estimator));
        int sources = ensemble.Count - 1;
        _links = InParallel(ensemble.Count * sources, link =>
        {
            var all = _targets[link / sources].Sources;
            var judgement = new LinkJudgement(ensemble, link / sources, all[link % sources], all);
            var estimate = judgement.Obstacle is null ? new GammaEstimate(all[link % sources], judgement.Ratio, unchecked(estimator.Seed + link)) : null;
            return new Judged(link / sources, all[link % sources], judgement, estimate);
        });
        _threshold = HolmThreshold([.. _links.Where(link => link.Estimate is not null).Select(PValueOf).Order()]);
    }

    public CouplingFit Result()
    {
        var couplings = InParallel(_links.Length, link => Describe(_links[link]));
        var detected = Enumerable.Range(0, _links.Length).Where(link => couplings[link].Verdict == Verdict.Detected).ToLookup(link => _links[link].Target);
        var nodes = _targets.Select((target, i) =>
        {
            double advance = detected[i].Sum(link => target.Outcome.MeanAdvanceOf(_links[link].Fit.Source));
            return new Node(_ensemble.Names[i], (Math.Tau - Math.Min(advance, Math.PI)) / _ensemble.Tables[i].Period, target.Outcome.Diffusion.Value);
        });
        Pair[] pairs = [.. from first in Enumerable.Range(0, _ensemble.Count)
                           from second in Enumerable.Range(first + 1, _ensemble.Count - first - 1)
                           select Summarise(IndexOf(source: first, target: second), IndexOf(source: second, target: first), couplings)];
        return new(new(nodes, detected.SelectMany(links => links).Select(link => couplings[link].Link)), couplings, pairs)
        {
            Method = _estimator.Name,
            Seed = _estimator.Seed,
            Diffusions = [.. _targets.Select(target => target.Outcome.Diffusion)],
            Warnings = [.. CouplingWarnings.Of(couplings, pairs, _ensemble.PhasesOf(0)[0].Account.TimeUnit)],
            Diagnostics = [.. _targets.Select(DiagnosticsOf)],
        };
    }

    // Each item depends on its index alone, so the numbers are the same on any number of threads.
    private static T[] InParallel<T>(int count, Func<int, T> make)
    {
        var items = new T[count];
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i => items[i] = make(i));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return items;
    }

    // Holm's step-down rule: it keeps the rate however the tests depend on each other.
    private static double HolmThreshold(double[] rising)
    {
        int accepted = rising.TakeWhile((p, rank) => p <= FalseLinkRate / (rising.Length - rank)).Count();
        return FalseLinkRate / Math.Max(1, rising.Length - accepted);
    }

    private double PValueOf(Judged link) =>
        Math.Max(link.Fit.Evidence!.PValue, _targets[link.Target].Outcome.DriftChanceOf(link.Fit.Source));

    private int IndexOf(int source, int target) => target * (_ensemble.Count - 1) + (source < target ? source : source - 1);

    private Coupling Describe(Judged judged)
    {
        var (target, fit, judgement, estimate) = judged;
        var gamma = estimate?.Gamma ?? new(new double[PeriodicCurve.DefaultGrid]);
        var link = new Link(_ensemble.Names[fit.Source], _ensemble.Names[target], gamma) { Ratio = judgement.Ratio };
        if (estimate is null)
            return new(link, Verdict.Unidentifiable, judgement.Obstacle!) { LocalSlope = judgement.LocalSlope };

        double p = PValueOf(judged);
        if (p > _threshold && fit.Evidence!.PValue <= _threshold)
        {
            return new(link with { Gamma = new(new double[gamma.Count]) }, Verdict.Unidentifiable, $"A wandering frequency of {link.Target} fits "
                + $"as well as a link from {link.Source}. Detune them, so that their phase difference turns faster, or record for longer.");
        }

        string chance = p < 1e-12 ? "p < 1e-12" : $"p = {Number(p, 2)}", bar = $"a link needs p ≤ {Number(_threshold, 2)}";
        if (p > _threshold || !_estimator.Supports(fit.Posterior!, _links.Length))
        {
            string why = p > _threshold ? $"{chance}, where {bar}" : $"{chance}, but the Bayesian evidence is too weak";
            return new(link, Verdict.None, $"The cycles of {link.Target} show no clear dependence on the phase of {link.Source} ({why}).")
            { Strength = estimate.Strength(isDetected: false), PValue = p };
        }

        var outcome = _targets[target].Outcome;
        string given = _ensemble.Count > 2 ? ", beyond what the other sources explain" : "";
        return new(link, Verdict.Detected, $"The cycles of {link.Target} follow the phase of {link.Source}{given} ({chance}).")
        {
            Strength = estimate.Strength(isDetected: true),
            PValue = p,
            Course = GainTracker.Follow(fit.View.Target, outcome.EffectOf(fit.Source)!, outcome.Residuals, gamma.Rms, fit.Evidence!.Inflation),
            Interaction = InteractionFit.Of(link, _ensemble.PhasesOf(target), _ensemble.PhasesOf(fit.Source)),
        };
    }

    // "Forward" is the link from the pair's first oscillator to its second.
    private Pair Summarise(int forward, int backward, Coupling[] couplings)
    {
        var view = _links[backward].Fit.View;
        Ratio ahead = couplings[forward].Link.Ratio, ratio = couplings[backward].Link.Ratio;
        if (couplings[forward].Verdict == Verdict.Detected && couplings[backward].Verdict != Verdict.Detected && ahead.SourceTurns > 0)
            ratio = new(ahead.SourceTurns, ahead.TargetTurns);
        else if (ratio.SourceTurns == 0)
            ratio = new(Math.Max(1, (int)Math.Round(1 / view.Resonance.SourceTurns)), 1);
        var difference = view.Difference(ratio);

        Interval? direction = null;
        if (_links[forward].Estimate is { } there && _links[backward].Estimate is { } back
            && couplings[forward].Strength is not null && couplings[backward].Strength is not null
            && (couplings[forward].Verdict == Verdict.Detected || couplings[backward].Verdict == Verdict.Detected))
        {
            // Each strength over its target's frequency. A link that was not detected may be absent, which the interval must allow.
            double scale = _links[forward].Fit.View.Target.Period / view.Target.Period;
            var drawn = Interval.OfDraws(there.Strengths.Zip(back.Strengths, Index));
            double value = Index(there.Gamma.Rms, back.Gamma.Rms);
            direction = new(
                value,
                couplings[forward].Verdict == Verdict.Detected ? Math.Min(drawn.Lower, value) : -1,
                couplings[backward].Verdict == Verdict.Detected ? Math.Max(drawn.Upper, value) : 1);

            double Index(double to, double from) => (scale * to - from) / (scale * to + from);
        }

        return new(couplings[forward].Link.Source, couplings[forward].Link.Target, ratio)
        {
            Synchronisation = difference.Synchronisation(),
            Slips = difference.Slips,
            Visits = difference.Visits,
            Direction = direction,
            IsOneOscillator = _links[forward].Judgement.IsOneOscillator || _links[backward].Judgement.IsOneOscillator,
        };
    }

    private TargetDiagnostics DiagnosticsOf(TargetFit target)
    {
        var outcome = target.Outcome;
        return new(outcome.Fit, outcome.Sampled, target.Sources.ToDictionary(
            fit => _ensemble.Names[fit.Source],
            fit => new SourceDiagnostics(fit.View, outcome.EffectOf(fit.Source) is { } all ? Array.ConvertAll(outcome.Sampled, k => all[k]) : null)));
    }

    private sealed record Judged(int Target, SourceFit Fit, LinkJudgement Judgement, GammaEstimate? Estimate);
}
