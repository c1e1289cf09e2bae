using PhaseFit.Forward.Predictions;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The responses to a stimulus: Z(θ), the pulses behind it, and its checks.</summary>
internal sealed class ResponseChapter(IReadOnlyList<CheckedResponse> responses) : Chapter
{
    private readonly double?[] _largestAreas = [.. responses.Select(LargestArea)];

    private bool AreSeveralStimuli => responses.Any(response => response.Fit.Stimulus != responses[0].Fit.Stimulus);

    public override Result AddTo(Result result, int grid) => result with
    {
        Responses = [.. responses.Select((response, i) => new ResponseResult
        {
            Oscillator = response.Oscillator.Name,
            Stimulus = response.Fit.Stimulus,
            StimulusUnit = response.Fit.StimulusUnit,
            RestingLevel = response.Fit.RestingLevel,
            Verdict = response.Fit.Verdict,
            Reason = response.Fit.Reason,
            Origin = response.Fit.Origin,
            PValue = response.Fit.PValue,
            Log10BayesFactor = response.Fit.Log10BayesFactor,
            Estimator = response.Fit.Method,
            Omega = response.Fit.Model.Omega,
            OmegaInterval = response.Fit.OmegaInterval,
            Resetting = response.Validation.Resetting,
            Cycles = response.Fit.Cycles,
            Checks = response.Validation.Checks,
            Z = response.Fit.Model.Z.Resample(grid),
            Modes = response.Fit.Model.Modes,
            LargestArea = _largestAreas[i],
        })],
    };

    public override IEnumerable<Answer> Answers() =>
        responses.Take(MostShown).Select((response, i) => ResponseAnswer.For(response, Suffix(i, responses.Count)));

    public override IEnumerable<Section> Sections()
    {
        if (responses.Count > MostShown)
        {
            var rows = responses.Select(each => new[] { NameOf(each), Spelling.Of(each.Fit.Verdict), each.Fit.Reason });
            yield return new("All responses", [new Grid(["Channel", "Verdict", "Grounds"], [.. rows])]);
        }

        for (int i = 0; i < Math.Min(responses.Count, MostShown); i++)
        {
            var response = responses[i];
            string suffix = Suffix(i, responses.Count), whose = responses.Count == 1 ? "" : Whose(response);
            yield return new($"The response{whose}", [.. ResponseFigures.Evidence(response, suffix), MethodOf(response)]);
            string ofWhat = AreSeveralStimuli ? $" of the response{whose}" : whose;
            if (response.Validation.Checks is { Count: > 0 } checks)
                yield return new($"The checks{ofWhat}", [new CheckList(checks), .. CheckFigures.Of(response, suffix)]);
            foreach (var section in FitOutlook.Of(response, _largestAreas[i], whose))
                yield return section;
        }
    }

    public override IEnumerable<OutputFile> Tables(int grid) => ResponseTables.Of(responses, grid);

    private string NameOf(CheckedResponse response) => AreSeveralStimuli ? response.Fit.Stimulus : response.Oscillator.Name;

    private string Whose(CheckedResponse response) => $" {(AreSeveralStimuli ? "to" : "of")} {NameOf(response)}";

    private static FactList MethodOf(CheckedResponse response)
    {
        var fit = response.Fit;
        var (omega, unit) = (fit.OmegaInterval, response.Oscillator.PeriodUnit);
        double margin = Math.Tau * (omega.Upper - omega.Value) / (omega.Value * omega.Value);
        string period = $"{PlainText.WithMargin(Math.Tau / omega.Value / unit.Seconds, margin / unit.Seconds)} {unit.Symbol}";
        string level = $"{Number(fit.RestingLevel, 4)} {fit.StimulusUnit}".TrimEnd();
        return new(
        [
            new("Verdict", $"{PlainText.Capitalised(Spelling.Of(fit.Verdict))}. {fit.Reason}"),
            new("Model", $"dθ/dt = ω + Z(θ)·I(t), where I is {fit.Stimulus} less its resting level of {level}."),
            new("Period at rest", fit.Verdict == Verdict.Unidentifiable ? "" : period),
            new("Estimator", $"{CheckedResponse.NameOfEstimator(fit)}. {string.Join(' ', fit.Notes)}"),
        ]);
    }

    /// <summary>Over all trials; null without a detected response.</summary>
    private static double? LargestArea(CheckedResponse response) =>
        response.Fit is { Verdict: Verdict.Detected } fit && response.Trials.Count > 0
            ? response.Trials.Max(trial => trial.Stimulus.PulseList?.LargestSize
                ?? InputSize.LargestArea(trial.Stimulus, fit.RestingLevel, fit.Model.Omega))
            : null;
}
