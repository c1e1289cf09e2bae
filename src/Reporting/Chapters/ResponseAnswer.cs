using PhaseFit.Core.Numerics;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Page;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>Puts a response into plain words, claiming no more than its band and its checks allow.</summary>
internal static class ResponseAnswer
{
    public static Answer For(CheckedResponse response, string suffix)
    {
        var fit = response.Fit;
        string name = response.Oscillator.Called;
        int doubts = Count(CheckOutcome.Doubtful), passes = Count(CheckOutcome.Passed);
        Fact[] facts = [.. PhaseChapter.KeyFacts(response.Oscillator)];
        if (response is { LeadsWithResetting: true, Validation.Resetting: { } resetting })
            return OfResetting(response, resetting, suffix, facts);
        if (fit.Verdict == Verdict.Unidentifiable)
        {
            return new(Tone.Doubt, "Cannot tell", $"This recording cannot show how {name} responds to {fit.Stimulus}.",
                fit.Reason, ExposureFigure.Of(response, suffix), facts);
        }

        if (doubts + passes > 0)
            facts = [.. facts, new("Checks passed", Invariant($"{passes} of {passes + doubts}"))];
        if (fit.Verdict == Verdict.None)
        {
            string headline = doubts == 0
                ? $"There is no sign that {name} responds to {fit.Stimulus}."
                : $"No lasting response of {name} to {fit.Stimulus} could be shown.";
            return new(doubts == 0
                ? Tone.Nothing
                : Tone.Doubt, "No response found" + (doubts == 0 ? "" : ", with doubts"), headline,
                $"{fit.Reason} {Bound(response)}".TrimEnd(), ResponseFigures.Z(response, suffix), facts);
        }

        var grave = fit.Warnings.Concat(response.Validation.Warnings)
            .FirstOrDefault(warning => WarningKind.BearingOf(warning) == Bearing.Undermines);
        if (grave is not null)
        {
            return new(Tone.Doubt, "Response detected, but not its shape", $"The cycles of {name} change with {fit.Stimulus}.",
                $"Do not rely on the curve. {grave.Message}", ResponseFigures.Z(response, suffix), facts);
        }

        string caution = doubts == 0 ? "" : $" Take the curve with care: {Counted(doubts, "check")} raised doubts.";
        if (response.IsStimulusGuessed)
            caution += $" This holds only if {fit.Stimulus} is the stimulus, which was guessed from its data.";
        string reservation = (doubts, response.IsStimulusGuessed) switch
        {
            ( > 0, _) => ", with doubts",
            (_, true) => ", to a guessed stimulus",
            _ => "",
        };
        return new(caution.Length == 0 ? Tone.Finding : Tone.Doubt, "Response detected" + reservation,
            $"The phase of {name} responds to {fit.Stimulus}.", Shape(response) + caution,
            ResponseFigures.Z(response, suffix), facts);

        int Count(CheckOutcome outcome) => response.Validation.Checks.Count(check => check.Outcome == outcome);
    }

    private static Answer OfResetting(CheckedResponse response, PhaseResetting resetting, string suffix, Fact[] facts)
    {
        var (verdict, meaning) = resetting.Type switch
        {
            0 => ("Resetting of type 0", "They send it to much the same part of its cycle, wherever they meet it."),
            1 => ("Resetting of type 1", "The new phase still goes round once as the old one does."),
            _ => ("Strong resetting", "The pulses leave open whether the resetting is of type 1 or 0."),
        };
        return new(Tone.Doubt, verdict, $"The pulses of {response.Fit.Stimulus} reset {response.Oscillator.Called}.",
            $"{meaning} They are too strong for a Z, so the phase transition curve is the answer. "
            + $"Phase 0 is {response.Oscillator.Account.Origin}.", ResettingFigure.Of(response, resetting, suffix), facts);
    }

    private static string Shape(CheckedResponse response)
    {
        var z = response.Fit.Model.Z;
        string? advance = Peak(z, 1, response.ZScale), delay = Peak(z, -1, response.ZScale);
        string effect = (advance, delay) switch
        {
            (null, null) => "The band holds zero at every phase, so the shape of Z is uncertain.",
            (_, null) => $"A positive stimulus advances the cycle, most {advance}; at no phase is there a clear delay.",
            (null, _) => $"A positive stimulus delays the cycle, most {delay}; at no phase is there a clear advance.",
            _ => $"A positive stimulus advances the cycle most {advance}, and delays it most {delay}.",
        };
        return $"{effect} Z is in {response.ZUnit}, and phase 0 is {response.Oscillator.Account.Origin}. {response.Fit.Caveat}"
            .TrimEnd();
    }

    /// <summary>Where Z is largest with this sign, among the phases at which the band excludes zero; else null.</summary>
    private static string? Peak(PeriodicCurve z, int sign, double scale)
    {
        var nearEdge = !z.HasBand ? z.Value : sign > 0 ? z.Lower : z.Upper;
        int best = -1;
        for (int i = 0; i < z.Count; i++)
        {
            if (sign * nearEdge[i] > 0 && (best < 0 || sign * z.Value[i] > sign * z.Value[best]))
                best = i;
        }

        if (best < 0)
            return null;
        string size = PlainText.WithMargin(scale * z.Value[best], z.HasBand ? scale * (z.Upper[best] - z.Lower[best]) / 2 : 0);
        string place = Invariant($"θ = {z.PhaseOf(best) / Math.PI:0.0#}π");
        return $"near {PlainText.Unbroken(place)} ({PlainText.Unbroken($"Z = {size}")})";
    }

    private static string Bound(CheckedResponse response)
    {
        var z = response.Fit.Model.Z;
        if (!z.HasBand)
            return "";
        double[] reach = [.. z.Upper.Zip(z.Lower, (upper, lower) => response.ZScale * Math.Max(upper, -lower))];
        return $"The 95% band keeps within ±{Number(Statistics.Median(reach), 2)} {response.ZUnit} at half of the phases, "
            + $"and within ±{Number(reach.Max(), 2)} at all.";
    }
}
