using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The responses to a stimulus: Z(θ), the pulses behind it, and its checks.</summary>
internal sealed class ResponseChapter(IReadOnlyList<CheckedResponse> responses) : Chapter
{
    public override Result AddTo(Result result, int grid) => result with
    {
        Responses = [.. responses.Select(response => new ResponseResult
        {
            Oscillator = response.Oscillator.Name,
            Stimulus = response.Fit.Stimulus,
            StimulusUnit = response.Fit.StimulusUnit,
            RestingLevel = response.Fit.RestingLevel,
            Verdict = response.Fit.Verdict,
            Reason = response.Fit.Reason,
            Estimator = response.Fit.Method,
            Omega = response.Fit.Model.Omega,
            Cycles = response.Fit.Cycles,
            Checks = response.Validation.Checks,
            Z = response.Fit.Model.Z.Resample(grid),
        })],
    };

    public override IEnumerable<Answer> Answers() =>
        responses.Take(MostShown).Select((response, i) => ResponseAnswer.For(response, Suffix(i, responses.Count)));

    public override IEnumerable<Section> Sections()
    {
        if (responses.Count > MostShown)
        {
            yield return new("All responses",
            [
                new Grid(["Channel", "Verdict", "Grounds"],
                    [.. responses.Select(response => new[] { response.Oscillator.Name, Spelling.Of(response.Fit.Verdict), response.Fit.Reason })]),
            ]);
        }

        for (int i = 0; i < Math.Min(responses.Count, MostShown); i++)
        {
            var response = responses[i];
            string suffix = Suffix(i, responses.Count), whose = responses.Count == 1 ? "" : $" of {response.Oscillator.Name}";
            yield return new($"The response{whose}", [.. ResponseFigures.Evidence(response, suffix), MethodOf(response)]);
            if (response.Validation.Checks.Count > 0)
                yield return new($"The checks{whose}", [new CheckList(response.Validation.Checks), .. CheckFigures.Of(response, suffix)]);
        }
    }

    public override IEnumerable<OutputFile> Tables(int grid) => ResponseTables.Of(responses, grid);

    private static FactList MethodOf(CheckedResponse response)
    {
        var fit = response.Fit;
        string level = $"{Number(fit.RestingLevel, 4)} {fit.StimulusUnit}".TrimEnd();
        return new(
        [
            new("Verdict", $"{Spelling.Of(fit.Verdict)}. {fit.Reason}"),
            new("Model", $"dθ/dt = ω + Z(θ)·I(t), where I is {fit.Stimulus} less its resting level of {level}. Positive Z is an advance."),
            new("Period at rest", fit.Verdict == Verdict.Unidentifiable ? "" : response.Oscillator.TimeUnit.Format(Math.Tau / fit.Model.Omega)),
            new("Estimator", $"{CheckedResponse.NameOfEstimator(fit)}, on {Counted(fit.Cycles, "cycle")}. {string.Join(' ', fit.Notes)}"),
        ]);
    }
}
