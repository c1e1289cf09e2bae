using PhaseFit.Forward.Predictions;
using PhaseFit.Reporting;
using PhaseFit.Validation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>A stored fit as the start of a prediction. It refuses a curve that is no finding.</summary>
internal sealed class StoredFit
{
    private readonly string _path;
    private readonly Result _fit;
    private readonly JobLog _log;

    public StoredFit(ModelJob job, JobLog log)
    {
        if (job.Parameters.Count + job.Start.Count > 0 || (job.Input ?? job.Coupling) is not null)
        {
            throw new InputException(
                $"'{job.Model}' is a fitted phase model, without variables or parameters. Leave out their options.");
        }

        log.Options.AddModel(job);
        (_path, _fit, _log) = (job.Model, Result.Read(job.Model), log);
        if (_fit.Windows.Count > 0)
            throw new InputException($"'{_path}' compares windows. Give one window's result, such as window-1-result.json.");
    }

    /// <param name="oscillator">Null is the only one with a response.</param>
    /// <param name="isWanted">Whether the measured response to impulses of an area should stand in for Z; null is never.</param>
    public Source Response(string? oscillator, Func<double, bool>? isWanted)
    {
        var responses = _fit.Responses;
        if (responses.Count == 0)
        {
            throw new UnanswerableException(_fit.Reduction is null
                ? $"'{_path}' holds no Z. Give the result of 'prc', or of 'analyze' on a recording with a stimulus."
                : $"'{_path}' is the reduction of a model. Give the model itself, which is also simulated.");
        }

        // One oscillator's responses to several stimuli go by the stimuli's names.
        bool isByStimulus = responses.Any(each => each.Stimulus != responses[0].Stimulus);
        Func<ResponseResult, string> nameOf = each => isByStimulus ? each.Stimulus : each.Oscillator;
        string[] detected = [.. responses.Where(each => each.Verdict == Verdict.Detected).Select(nameOf)];
        if (oscillator is null && detected.Length > 1)
        {
            throw new InputException($"'{_path}' holds the responses {(isByStimulus ? "to" : "of")} {Listed(detected)}. "
                + "Choose one with --oscillator.");
        }

        string name = oscillator ?? detected.FirstOrDefault() ?? nameOf(responses[0]);
        var response = responses[ChannelNames.Find([.. responses.Select(nameOf)], name)];
        _log.Options.Add("oscillator", responses.Count > 1 ? nameOf(response) : null);
        if (response.Resetting is { } strong && isWanted?.Invoke(strong.Area) == true)
            return Measured(response, new(strong.Area, strong.Shift));
        string measured = response.Resetting is null ? "" : " Without --size, 'predict impulses' takes the measured pulses.";
        Require(response.Verdict, $"the response of {response.Oscillator}", response.Reason + measured);
        Review(response.Checks, response.Modes.Count > 0 && response.OmegaInterval is not null);
        return response.Omega > 0 && response.Z.Rms > 0
            ? new(response.Oscillator, new(response.ToPhaseModel()), response.StimulusUnit, response.RestingLevel,
                response.LargestArea)
            : throw Damaged();
    }

    /// <summary>The network of some oscillators, or of all for none. A link that was not detected counts as absent.</summary>
    public NetworkModel Network(IReadOnlyList<string> oscillators, bool isOneLink = false)
    {
        var whole = Whole();
        string[] all = [.. whole.Nodes.Select(node => node.Name)];
        string[] names = oscillators.Count == 0 ? all : [.. oscillators.Select(name => all[ChannelNames.Find(all, name)])];
        if (names.Distinct().Count() < names.Length)
            throw new InputException("Name two different oscillators.");
        CouplingResult[] links = [.. _fit.Couplings.Where(link => names.Contains(link.Source) && names.Contains(link.Target))
            .Where(link => !isOneLink || link.Source == names[0])];
        var weakest = links.FirstOrDefault(link => link.Verdict == Verdict.Unidentifiable)
            ?? links.FirstOrDefault(link => link.Verdict == Verdict.Detected) ?? links.FirstOrDefault() ?? throw Damaged();
        Require(weakest.Verdict, $"the link {weakest.Source} → {weakest.Target}", weakest.Reason);
        Review(_fit.CouplingSummary!.Checks, weakest.Modes.Count > 0);
        if (!isOneLink && whole.Links.Any(link => names.Contains(link.Target) && !names.Contains(link.Source)))
        {
            _log.Warn([WarningKind.LeftOut.Raise(
                $"Other oscillators also drive {Listed(names)}, and are left out. 'network' simulates them all.")]);
        }

        return new(
            names.Select(name => whole.Nodes.First(node => node.Name == name)),
            whole.Links.Where(link => links.Any(kept => (kept.Source, kept.Target) == (link.Source, link.Target))));
    }

    /// <summary>A warning, if links are made stronger than they were measured.</summary>
    public static IEnumerable<Warning> IfScaled(double factor) => factor is >= 0 and <= 1 ? [] :
    [
        WarningKind.OutsideExperiment.Raise(
            Invariant($"The links are {factor} times as strong as they were measured. That takes Γ to grow in ")
            + "proportion, and leaves out its mean, which no fit can tell from ω and which would detune the oscillators too."),
    ];

    private static void Require(Verdict verdict, string what, string reason)
    {
        if (verdict != Verdict.Detected)
        {
            throw new UnanswerableException(
                $"Nothing can be predicted from {what}, whose verdict is '{Spelling.Of(verdict)}'. {reason}");
        }
    }

    /// <summary>It needs no Z, so neither Z's verdict nor its checks count.</summary>
    private Source Measured(ResponseResult response, MeasuredShift measured)
    {
        if (!(response.Omega > 0 && measured.Area != 0))
            throw Damaged();
        if (response.Verdict != Verdict.Detected)
        {
            _log.Warn([WarningKind.DoubtfulFit.Raise(
                "Without a Z, ω is the mean frequency under the pulses and not the free one, so the "
                + "locks may belong to a slightly different interval. Λ hardly depends on it.")]);
        }

        var perArea = measured.Shift.Moved(measured.Shift.Count, 0, 1 / measured.Area);
        var model = new PhaseModel(response.Omega, perArea) { OmegaError = response.OmegaInterval?.StandardError ?? 0 };
        return new(response.Oscillator, new(model) { Measured = measured }, response.StimulusUnit);
    }

    private NetworkModel Whole()
    {
        try
        {
            return _fit.ToNetworkModel()
                ?? throw new UnanswerableException($"'{_path}' holds no fitted coupling. Give the result of 'coupling'.");
        }
        catch (ArgumentException)
        {
            throw Damaged();
        }
    }

    private InputException Damaged() => new($"'{_path}' holds a model that is not valid. Run the analysis again.");

    private void Review(IReadOnlyList<Check> checks, bool hasModes)
    {
        string[] doubts = [.. checks.Where(check => check.Outcome == CheckOutcome.Doubtful).Select(check => check.Name)];
        if (doubts.Length > 0)
        {
            _log.Warn([WarningKind.DoubtfulFit.Raise(
                $"The fit did not pass these checks: {Listed(doubts)}. Read its report before relying on this.")]);
        }

        if (!hasModes)
        {
            _log.Warn([WarningKind.NoPosterior.Raise(
                $"'{_path}' lacks the joint errors of its fit, so the intervals are rough. Run the analysis again.")]);
        }
    }
}
