using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Picks the stimulus and the oscillators of a recording, and fits Z(θ) for each oscillator. Without a stimulus it fits
/// the couplings between several, or gives the phase of one. The result's picks say what it chose and why.
/// </summary>
public sealed record AnalysisJob(string Path) : RecordingJob
{
    /// <summary>The stimulus's channel. Null picks it by its name, or else by its data.</summary>
    public string? Stimulus { get; init; }

    /// <summary>Couplings are fitted by regression if this is one, and else by the Bayesian fit, with the same seed.</summary>
    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "analyze";

    internal override IReadOnlyList<string> Inputs => [Path];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var (oscillators, stimulus, isGuess, roles) = new ChannelPicker(this, log).Pick();
        log.Options.Add(this, roles, events: null);
        var phases = new PhaseChapter(oscillators);
        if (stimulus is null)
            return oscillators.Count > 1 ? Couple(oscillators, log) ?? [phases] : [phases];

        List<CheckedResponse> responses = [];
        foreach (var oscillator in oscillators)
        {
            string? subject = oscillators.Count > 1 ? oscillator.Name : null;
            try
            {
                var response = Fitting.Of(oscillator, [new(oscillator.Trials[0].Phase, stimulus)], Estimator, log, subject);
                responses.Add(response with { IsStimulusGuessed = isGuess });
            }
            catch (UnanswerableException refusal) when (isGuess || responses.Count > 0 || oscillator != oscillators[^1])
            {
                log.Warn([new("no-fit", $"No response of {oscillator.Name} was fitted. {refusal.Message}")]);
            }
        }

        return responses.Count == 0 ? [phases] : [phases, new ResponseChapter(responses)];
    }

    // Null where the oscillators are too many or their cycles too few; their phases are still an answer.
    private Chapter[]? Couple(IReadOnlyList<Oscillator> oscillators, JobLog log)
    {
        CouplingEstimator estimator = Estimator is RegressionResponse ? new RegressionCoupling() : new BayesianCoupling();
        try
        {
            return Fitting.Couplings(oscillators, estimator with { Seed = Estimator.Seed }, new(), log);
        }
        catch (Exception refusal) when (refusal is UnanswerableException or InputException)
        {
            log.Warn([new("no-fit", $"No coupling was fitted. {refusal.Message}")]);
            return null;
        }
    }
}
