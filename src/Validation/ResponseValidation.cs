using PhaseFit.Inference;
using PhaseFit.Inference.Stimuli;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Validation;

/// <summary>The checks of a fitted response against the recording that it came from.</summary>
public sealed record ResponseValidation
{
    internal ResponseValidation()
    {
    }

    /// <summary>Empty where the verdict is unidentifiable, as nothing was fitted.</summary>
    public IReadOnlyList<Check> Checks { get; internal init; } = [];

    /// <summary>What the pulses do where they are too strong for a Z; else null.</summary>
    public PhaseResetting? Resetting { get; internal init; }

    /// <summary>The fits of the other estimators that apply to this stimulus.</summary>
    internal IReadOnlyList<Response> Alternatives { get; init; } = [];

    /// <summary>One for each doubtful check.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Cycles as predicted by a fit that never saw them.</summary>
    internal IReadOnlyList<HeldOutCycle> HeldOut { get; init; } = [];

    /// <summary>Of the fit's residuals, at lags of 1, 2, … cycles.</summary>
    internal IReadOnlyList<double> ResidualAutocorrelation { get; init; } = [];

    /// <summary>White residuals keep 95% of their autocorrelations within ± this.</summary>
    internal double AutocorrelationBound { get; init; }

    /// <summary>Checks a response against the trials that it was fitted to.</summary>
    public static ResponseValidation Of(Response response, IReadOnlyList<StimulusTrial> trials)
    {
        var experiment = response.Experiment is { } fitted && fitted.Trials.SequenceEqual(trials)
            ? fitted
            : new Experiment(trials, response.Experiment?.Delay ?? 0);
        var resetting = PhaseResetting.Of(experiment, LinearityCheck.LargeShift, response.Seed);
        if (response.Diagnostics is not { } diagnostics)
            return new() { Resetting = resetting, Warnings = Check.WarningsOf([LinearityCheck.Of(response, [], resetting)]) };

        var alternatives = AlternativesTo(response, experiment);
        var residuals = new ResidualCheck(diagnostics);
        Check?[] applied =
        [
            HeldOutCheck.Of(diagnostics.Cycles, response.Verdict),
            residuals.Check,
            SteadinessCheck.Of(diagnostics.Cycles, response.Verdict),
            LinearityCheck.Of(response, alternatives, resetting),
            AgreementCheck.Of(response, alternatives),
            ImpliedShiftsCheck.Of(response, experiment),
            LatencyCheck.Of(response, experiment.Phase.Account.TimeUnit),
            LimitCycleCheck.Of(trials.Select(trial => trial.Phase)),
        ];
        Check[] checks = [.. applied.OfType<Check>()];
        return new()
        {
            Checks = checks,
            Resetting = resetting,
            Alternatives = alternatives,
            Warnings = Check.WarningsOf(checks),
            HeldOut = [.. diagnostics.Cycles.Select(HeldOutCycle.Of)],
            ResidualAutocorrelation = residuals.Autocorrelation,
            AutocorrelationBound = residuals.Bound,
        };
    }

    private static List<Response> AlternativesTo(Response response, Experiment experiment)
    {
        ResponseEstimator[] estimators = [new BayesianResponse(), new RegressionResponse(), new DirectResponse()];
        List<Response> alternatives = [];
        foreach (var estimator in estimators.Where(estimator => estimator.Name != response.Method))
        {
            try
            {
                alternatives.Add((estimator with { Seed = response.Seed }).Fit(experiment));
            }
            catch (UnanswerableException)
            {
                // The direct method applies only to sparse pulses; the agreement check names the estimators that ran.
            }
        }

        return alternatives;
    }
}
