using PhaseFit.Inference;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A fitted response, its checks, and the trials that it was fitted to.</summary>
internal sealed record CheckedResponse(
    Oscillator Oscillator, Response Fit, ResponseValidation Validation, IReadOnlyList<StimulusTrial> Trials)
{
    /// <summary>Whether only its data made the channel the stimulus.</summary>
    public bool IsStimulusGuessed { get; init; }

    /// <summary>The direct method's pulses, whether it made the fit or checked it.</summary>
    public IReadOnlyList<PulseGroup> PulseGroups =>
        Validation.Alternatives.Prepend(Fit).FirstOrDefault(fit => fit.PulseGroups.Count > 0)?.PulseGroups ?? [];

    /// <summary>Whether strong pulses leave no Z worth showing first.</summary>
    public bool LeadsWithResetting => Validation.Resetting is { } strong && (strong.Type != 1 || Fit.Verdict != Verdict.Detected);

    /// <summary>The unit of a pulse's area as it is shown, with the recording's unit of time: "µA·ms".</summary>
    public string AreaUnit => Sizes?.SizeUnit
        ?? $"{(Fit.StimulusUnit.Length == 0 ? "unit" : Fit.StimulusUnit)}·{Oscillator.TimeUnit.Symbol}";

    public string ZUnit => AreaUnit.All(char.IsLetter) ? $"rad/{AreaUnit}" : $"rad/({AreaUnit})";

    /// <summary>Takes Z from seconds to <see cref="ZUnit"/>.</summary>
    public double ZScale => Sizes is null ? Oscillator.TimeUnit.Seconds : 1;

    private PulseList? Sizes => Trials is [var first, ..] ? first.Stimulus.PulseList : null;

    public static string NameOfEstimator(Response fit) =>
        PlainText.Capitalised(fit.Title.StartsWith("the ", StringComparison.Ordinal) ? fit.Title["the ".Length..] : fit.Title);
}
