using PhaseFit.Inference;
using PhaseFit.Inference.Stimuli;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;

namespace PhaseFit.Workflows.Steps;

/// <summary>Fits a response or a network, and checks it.</summary>
internal static class Fitting
{
    /// <summary>The subject tells this oscillator's steps and warnings from another's.</summary>
    public static CheckedResponse Of(
        Oscillator oscillator, IReadOnlyList<StimulusTrial> trials, ResponseEstimator estimator,
        JobLog log, string? subject = null) =>
        Of(oscillator, new Experiment(trials, estimator.StimulusDelay), estimator, log, subject);

    /// <summary>One response for each stimulus, given the trials of each.</summary>
    public static CheckedResponse[] Together(
        Oscillator oscillator, IReadOnlyList<IReadOnlyList<StimulusTrial>> stimuli, ResponseEstimator estimator, JobLog log) =>
        stimuli is [var only]
            ? [Of(oscillator, only, estimator, log)]
            : Array.ConvertAll(Experiment.Together(stimuli, estimator.StimulusDelay),
                experiment => Of(oscillator, experiment, estimator, log, experiment.Trials[0].Stimulus.Name));

    private static CheckedResponse Of(
        Oscillator oscillator, Experiment experiment, ResponseEstimator estimator, JobLog log, string? subject)
    {
        string whose = subject is null ? "" : $" {(subject == oscillator.Name ? "of" : "to")} {subject}";
        log.Step($"Fitting the response{whose}");
        var fit = estimator.Fit(experiment);
        var trials = experiment.Trials;
        log.Step($"Checking the response{whose}");
        var validation = ResponseValidation.Of(fit, trials);
        string lead = subject is null ? "" : $"{subject}: ";
        var warnings = fit.Warnings.Concat(validation.Warnings);
        log.Warn(warnings.Select(warning => warning with { Message = lead + warning.Message }), subject);
        log.Options.Add(estimator);
        return new(oscillator, fit, validation, trials);
    }

    /// <summary>The chapters of oscillators that share their trials.</summary>
    public static Chapter[] Couplings(IReadOnlyList<Oscillator> oscillators, CouplingEstimator estimator,
        ExtraChecks checks, JobLog log)
    {
        var progress = log.ProgressOf("Fitting the couplings");
        progress.Report(0);
        var fit = estimator.Fit([.. oscillators[0].Trials.Select((_, i) => TrialAt(i))], progress);
        log.Step("Checking the couplings");
        var validation = CouplingValidation.Of(fit, checks);
        log.Warn(fit.Warnings.Concat(validation.Warnings));
        log.Options.Add(estimator, checks);
        return [new PhaseChapter(oscillators) { Shown = 2 }, new CouplingChapter(new(oscillators, fit, validation))];

        CouplingTrial TrialAt(int i) => new([.. oscillators.Select(each => each.Trials[i].Phase)])
        {
            Leaks = [.. oscillators.SelectMany(each => each.Trials[i].Leaks)],
        };
    }
}
