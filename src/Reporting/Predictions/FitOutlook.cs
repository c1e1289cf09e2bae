using PhaseFit.Forward.Predictions;
using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>The short section of a fit's report on what the fit predicts. It simulates nothing.</summary>
internal static class FitOutlook
{
    private const string Title = "What it predicts";

    public static IEnumerable<Section> Of(CheckedResponse response, double? largestArea, string whose)
    {
        var (model, unit) = (response.Fit.Model, response.Oscillator.TimeUnit);
        if (response.Fit.Verdict != Verdict.Detected || Entrainment.IsFlat(model.Z))
            yield break;
        double amplitude = InputSize.WeakAmplitude(model, double.PositiveInfinity, largestArea);
        var sine = Forcing.Sine(amplitude);
        var reach = Entrainment.LockingRange(model, sine).Highest;
        var mean = new PhaseModel(model.Omega, new(model.Z.Value.AsSpan()));
        double best = Entrainment.LockingRange(mean, Entrainment.WidestLocking(mean, sine.Waveform.Rms)).Highest.Value;
        string level = Invariant($"{amplitude} {response.Fit.StimulusUnit}").TrimEnd();
        yield return new(whose.Length == 0 ? Title : $"The predictions{whose}",
        [
            new FactList(
            [
                new("Locking", $"A sine of amplitude {level} in place of the stimulus locks it at periods from "
                    + $"{Period(reach.Value)} to {Period(-reach.Value)}. That is within {Share(reach.Value)} of its own "
                    + $"frequency (95% interval {Share(reach.Lower)} to {Share(reach.Upper)}), and grows with the amplitude."),
                new("Best waveform", $"At the same power, the best waveform locks it within {Share(best)}."),
                new("More", $"'phasefit predict forcing {Result.FileName}' checks this by simulation. "
                    + "'predict impulses' and 'predict noise' answer for those inputs."),
            ]),
        ]);

        string Period(double detuning) => unit.Format(Math.Tau / (model.Omega + detuning));

        string Share(double detuning) => Percent(detuning / model.Omega);
    }

    public static IEnumerable<Section> Of(CouplingFit fit)
    {
        var links = fit.Model.Links;
        if (links.Count == 0 || fit.Couplings.Any(coupling => coupling.Verdict == Verdict.Unidentifiable))
            yield break;
        if (fit.Model.Nodes is not [var first, var second] || links.Any(link => link.Ratio != Ratio.OneToOne))
        {
            yield return new(Title, [new Paragraph(
                $"'phasefit network {Result.FileName} --sweep 0:10:21' simulates this network with stronger links.")]);
            yield break;
        }

        var pair = new CoupledPair(fit.Model, first.Name, second.Name);
        yield return new(Title,
        [
            new Paragraph(
                $"Without noise, {first.Name} and {second.Name} {PairChapter.Outcome(pair)}. {PairChapter.Tolerance(pair)} "
                + $"'phasefit predict pair {Result.FileName}' simulates them, with another detuning, strength or delay if "
                + "you wish."),
        ]);
    }
}
