using PhaseFit.Inference;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Validation;

/// <summary>The checks of a network that cost time, and so run only on request.</summary>
public sealed record ExtraChecks
{
    internal const int FewestSurrogates = 19, MostSurrogates = 100_000;

    /// <summary>The number of surrogates to hold each detected link against, from 19 to 100,000; null for none.</summary>
    public int? Surrogates
    {
        get;
        init => field = value is null or (>= FewestSurrogates and <= MostSurrogates)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Surrogates), value, "Must be from 19 to 100,000.");
    }

    /// <summary>Whether boosted trees look for structure that the model missed. It takes about a second a target.</summary>
    public bool Trees { get; init; }
}

/// <summary>The checks of a fitted network against the recording that it came from.</summary>
public sealed record CouplingValidation
{
    internal CouplingValidation()
    {
    }

    public IReadOnlyList<Check> Checks { get; internal init; } = [];

    /// <summary>One for each doubtful check.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The driven oscillators' cycles, as predicted by a fit that never saw them.</summary>
    internal IReadOnlyList<HeldOutCycle> HeldOut { get; init; } = [];

    /// <summary>For each linked pair, the share of simulated cycles at each phase difference.</summary>
    internal IReadOnlyDictionary<Pair, double[]> SimulatedVisits { get; init; } = new Dictionary<Pair, double[]>();

    public static CouplingValidation Of(CouplingFit fit, ExtraChecks? extra = null)
    {
        List<Check> checks = [];

        // The mean Γ of a link that averages away is not expected to predict anything.
        HashSet<string> targets = [.. from coupling in fit.Couplings
                                      where coupling is { Verdict: Verdict.Detected, AveragesAway: false }
                                      select coupling.Link.Target];
        var driven = fit.Diagnostics.Where((_, i) => targets.Contains(fit.Model.Nodes[i].Name))
            .Select(target => target.Fit).ToList();
        var together = driven.Count == 0 ? null : Together(driven);
        var simulation = driven.Count == 0 ? null : new SimulationCheck(fit);
        if (together is not null)
        {
            checks.AddRange([HeldOutCheck.Of(together.Cycles, Verdict.Detected), new ResidualCheck(together).Check]);
            checks.Add(simulation!.Check);
        }

        if (fit.Model.Links.Count > 0 || fit.Trials.Any(trial => trial.Leaks.Count > 0))
            checks.Add(LeakCheck.Of(fit));
        if (extra?.Surrogates is { } surrogates)
            checks.Add(SurrogateCheck.Of(fit, surrogates));
        if (extra is { Trees: true })
            checks.Add(TreeCheck.Of(fit));
        return new()
        {
            Checks = checks,
            Warnings = Check.WarningsOf(checks),
            HeldOut = [.. together?.Cycles.Select(HeldOutCycle.Of) ?? []],
            SimulatedVisits = simulation?.Visits ?? [],
        };
    }

    // Each target's trials get numbers of their own, so that no lag reaches from one target into the next.
    private static FitDiagnostics Together(List<FitDiagnostics> targets)
    {
        int trials = targets.Max(target => target.Cycles[^1].Trial) + 1;
        return new(
            [.. targets.SelectMany((target, i) =>
                target.Cycles.Select(cycle => cycle with { Trial = i * trials + cycle.Trial }))],
            targets.Max(target => target.Inflation),
            targets.Average(target => target.OutlierShare));
    }
}
