using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Links;

/// <summary>Fits every target, then judges all links together so that false ones stay rare in the whole network.</summary>
internal sealed class NetworkFit
{
    /// <summary>The chance of any false link at all in a network.</summary>
    public const double FalseLinkRate = 0.005;

    private static readonly PeriodicCurve Blank = new(new double[PeriodicCurve.DefaultGrid]);

    private readonly RecordedNetwork _ensemble;
    private readonly CouplingEstimator _estimator;
    private readonly TargetFit[] _targets;
    private readonly double _threshold;

    /// <param name="ensemble">The oscillators.</param>
    /// <param name="estimator">Sets the priors.</param>
    /// <param name="progress">Hears the share of the targets that are fitted, from any thread.</param>
    public NetworkFit(RecordedNetwork ensemble, CouplingEstimator estimator, IProgress<double>? progress)
    {
        (_ensemble, _estimator) = (ensemble, estimator);
        int done = 0;
        _targets = InParallel(ensemble.Count, target =>
        {
            var fit = new TargetFit(ensemble, target, estimator);
            progress?.Report((double)Interlocked.Increment(ref done) / ensemble.Count);
            return fit;
        });
        var tested = StandIns.SelectMany(target => target.Links).Where(link => link.Estimate is not null);
        _threshold = HolmThreshold([.. tested.Select(link => link.PValue).Order()]);
    }

    private IEnumerable<TargetFit> StandIns => _targets.Where(target => _ensemble.Twins.StandIn(target.Index) == target.Index);

    public CouplingFit Result()
    {
        var incoming = InParallel(_ensemble.Count, target =>
            _targets[target].Links.Select(link => Describe(link.Source, target)).ToArray());
        Coupling[] couplings = [.. incoming.SelectMany(links => links)];
        var detected = couplings.Where(coupling => coupling.Verdict == Verdict.Detected).Select(coupling => coupling.Link);
        Pair[] pairs = [.. InParallel(_ensemble.Count, PairsOf).SelectMany(own => own)];
        var fit = new CouplingFit(new NetworkModel(incoming.Select(NodeOf), detected), couplings, pairs)
        {
            Method = _estimator.Name,
            Seed = _estimator.Seed,
            Trials = _ensemble.Trials,
            Diffusions = [.. _targets.Select(target => target.Outcome.Diffusion)],
            ThreeWayTerms = [.. StandIns.SelectMany(target => target.ThreeWay)],
            Diagnostics = [.. _targets.Select(target => TargetDiagnostics.Of(target, _ensemble.Names))],
        };
        return fit with { Warnings = [.. CouplingWarnings.Of(fit, _ensemble.PhasesOf(0)[0].Account.TimeUnit)] };

        Pair[] PairsOf(int first) => [.. Enumerable.Range(first + 1, _ensemble.Count - first - 1)
            .Select(second => PairSummary.Of(forward: Side(first, second), backward: Side(second, first)))];

        PairSide Side(int source, int target) => new(
            incoming[target][source < target ? source : source - 1],
            _ensemble.View(source, target),
            FitOf(source, target).From(source).Estimate?.Gamma,
            _targets[target].From(source).Judgement);
    }

    // Each item depends on its index alone, so the numbers are the same on any number of threads.
    private static T[] InParallel<T>(int count, Func<int, T> make) => Parallelism.Map(count, make, CancellationToken.None);

    // Holm's step-down rule: it keeps the rate however the tests depend on each other.
    private static double HolmThreshold(double[] rising)
    {
        int accepted = rising.TakeWhile((p, rank) => p <= FalseLinkRate / (rising.Length - rank)).Count();
        return FalseLinkRate / Math.Max(1, rising.Length - accepted);
    }

    private static string Chance(double p) => p < 1e-12 ? "p < 1e-12" : $"p = {Number(p, 2)}";

    // The fit that answers for a link: that of the channel which stands in for the target, unless the source is one of theirs.
    private TargetFit FitOf(int source, int target) =>
        _targets[_ensemble.Twins.AreOne(source, target) ? target : _ensemble.Twins.StandIn(target)];

    private Coupling Describe(int source, int target)
    {
        var fit = FitOf(source, target);
        var coupling = Describe(fit.From(source), fit.Index);
        return fit.Index == target
            ? coupling
            : Echo.Of(coupling, _ensemble.Names[target], _ensemble.View(fit.Index, target).Difference(Ratio.OneToOne).Centre);
    }

    private Coupling Describe(TestedLink tested, int target)
    {
        var (source, view, judgement) = tested;
        var link = new Link(_ensemble.Names[source], _ensemble.Names[target], Blank) { Ratio = judgement.Ratio };
        if (tested.Estimate is not { } estimate)
        {
            return new(link, Verdict.Unidentifiable, judgement.Obstacle ?? "")
            {
                LocalSlope = judgement.Lock?.LocalSlope,
                Correction = judgement.Lock?.Correction,
            };
        }

        // Rounding is no noise: it repeats, and so can beat against any source.
        if (view.Target.IsPerfectlyRegular)
            return Undetected("they all have one length", pValue: 1);
        double p = tested.PValue;
        bool isSteady = p <= _threshold && tested.IsSupported;
        if (!isSteady && tested.ChangeChance is null)
        {
            if (p > _threshold && tested.NoiseChance <= _threshold)
            {
                string reason = $"A wandering frequency of {link.Target} fits as well as a link from {link.Source}. "
                    + "Detune them, so that their phase difference turns faster, or record for longer.";
                return new(link, Verdict.Unidentifiable, reason);
            }

            return p > _threshold
                ? Undetected($"{Chance(p)}, where a link needs p ≤ {Number(_threshold, 2)}", p)
                : Undetected($"{Chance(p)}, but the Bayesian evidence is too weak", p);
        }

        double advance = Math.Max(estimate.Advance, tested.Course!.Peak * view.Target.Period);
        if (_ensemble.LeakFrom(source, target) is { } leak && leak.Explains(advance))
            return new(link, Verdict.Unidentifiable, leak.Obstacle);

        var found = link with { Gamma = estimate.Gamma.Gamma, Modes = estimate.Modes };
        string given = _ensemble.Count > 2 ? ", beyond what the other sources explain" : "";
        string grounds = isSteady
            ? $"The cycles of {link.Target} follow the phase of {link.Source}{given} ({Chance(p)})."
            : $"The cycles of {link.Target} follow the phase of {link.Source}, but in a way that changes and averages away "
                + $"({Chance(tested.ChangeChance!.Value)}).";
        return new(found, Verdict.Detected, grounds)
        {
            Strength = estimate.Gamma.Strength(isDetected: isSteady),
            PValue = isSteady ? p : tested.ChangeChance!.Value,
            AveragesAway = !isSteady,
            Mismatch = view.Resonance.Mismatch(judgement.Ratio),
            Course = tested.Course,
            OtherRatios = estimate.OtherRatios,
            Interaction = isSteady
                ? InteractionFit.Of(_ensemble.PhasesOf(target), _ensemble.PhasesOf(source), _ensemble.WaveformOf(source))
                    ?? estimate.Product
                : null,
        };

        Coupling Undetected(string why, double pValue)
        {
            string reason = $"The cycles of {link.Target} show no clear dependence on the phase of {link.Source} ({why}).";
            return new(link with { Gamma = estimate.Gamma.Gamma }, Verdict.None, reason)
            {
                Strength = estimate.Gamma.Strength(isDetected: false),
                PValue = pValue,
            };
        }
    }

    // Its own frequency is the observed one less what its detected links add on average.
    private Node NodeOf(Coupling[] incoming, int target)
    {
        var fit = _targets[_ensemble.Twins.StandIn(target)];
        double advance = _targets[target].Links.Where((_, s) => incoming[s].Verdict == Verdict.Detected)
            .Sum(link => fit.Outcome.Links.GetValueOrDefault(link.Source)?.Advances.Average() ?? 0);
        double omega = (Math.Tau - Math.Min(advance, Math.PI)) / _ensemble.Tables[target].Period;
        return new(_ensemble.Names[target], omega, _targets[target].Outcome.Diffusion.Value);
    }
}
