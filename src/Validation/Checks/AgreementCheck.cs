using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>Do the estimators that apply give one Z, within their bands and within its own size?</summary>
internal static class AgreementCheck
{
    public static Check Of(Response response, IReadOnlyList<Response> alternatives)
    {
        Dictionary<string, double> figures = [];
        List<string> findings = [];
        bool disagree = false;
        foreach (var other in alternatives)
        {
            if (response.Verdict != Verdict.Detected || other.Verdict != Verdict.Detected)
            {
                // The direct method drops pulses and has no prior, so its silence contradicts nothing.
                disagree |= other.Verdict != response.Verdict && !(other.PulseGroups.Count > 0 && other.Verdict == Verdict.None);
                findings.Add($"{other.Title} finds {(other.Verdict == Verdict.Detected ? "a" : "no")} response");
                continue;
            }

            var difference = CurveDifference.Between(other.Model.Z, response.Model.Z);
            figures[other.Method + "Difference"] = difference.Relative;
            disagree |= difference.Matters || difference.Relative > 1;
            findings.Add($"{other.Title} differs by {Percent(difference.Relative)} (beyond the bands at "
                + $"{Percent(difference.ShareApart)} of phases)");
        }

        string found = $"Beside {response.Title}, {string.Join(", and ", findings)}.";
        string advice = response.Verdict == Verdict.Detected && figures.Count > 0
            ? "Trust only the features of Z that they share."
            : "The response is at the limit of what this recording can show.";
        string summary = disagree ? $"The estimators disagree. {found} {advice}" : found;
        return Check.Of(WarningKind.EstimatorAgreement, disagree, summary) with
        {
            Figures = figures,
        };
    }
}
