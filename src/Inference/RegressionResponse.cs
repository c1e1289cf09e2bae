using PhaseFit.Inference.Sensitivity;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>
/// Least squares on all cycle lengths, for any stimulus, with no prior: an information criterion picks the terms.
/// </summary>
public sealed record RegressionResponse : ResponseEstimator
{
    /// <summary>Makes Z a Fourier series up to this harmonic, from 1 to 32; null lets the data choose.</summary>
    public int? Harmonics
    {
        get;
        init => field = value is null or (>= 1 and <= SensitivityBasis.MostHarmonics)
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Harmonics), value, Invariant($"Must be from 1 to {SensitivityBasis.MostHarmonics}."));
    }

    internal override string Name => "regression";

    private protected override string Title => "the regression";

    private protected override Estimate Estimate(Experiment experiment)
    {
        int needed = 2 * SensitivityBasis.FourierColumns(Harmonics ?? 0) + experiment.Table.Trials;
        if (experiment.Table.Count < needed)
        {
            throw new UnanswerableException(
                $"{Counted(Harmonics ?? 0, "harmonic")} need {Counted(needed, "cycle")}, but there are "
                + Invariant($"{experiment.Table.Count}. Ask for fewer harmonics, or leave their number to the data."));
        }

        var basis = Harmonics is { } order ? new(order, []) : SensitivityBasis.For(experiment);
        var design = new ResponseDesign(experiment, basis, transient: true);
        return new PredictionErrorFit(design, ChoiceFor).ToEstimate(Seed);

        // Cycles between pulses tell nothing of Z, so they must not pay for terms that would thread every pulse.
        OrderChoice ChoiceFor(ResponseDesign part) => new(part.Basis, part, fixedOrder: Harmonics is not null && part == design,
            mostTerms: Enumerable.Range(0, experiment.Table.Count).Count(k => part.Experiment.Energy(k) > 0)
                / (2 + 2 * design.Others.Count));
    }
}
