using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Pulses;
using PhaseFit.Inference.Sensitivity;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>
/// Least squares on all cycle lengths, for any stimulus, with no prior: an information criterion picks the terms.
/// </summary>
public sealed record RegressionResponse : ResponseEstimator
{
    // The share of the frequency that pulses may seem to supply.
    private const double MostDriven = 0.75;

    /// <summary>Makes Z a Fourier series up to this harmonic, from 1 to 32; null lets the data choose.</summary>
    public int? Harmonics
    {
        get;
        init => field = value is null or (>= 1 and <= Resolution.MostHarmonics)
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Harmonics), value, Invariant($"Must be from 1 to {Resolution.MostHarmonics}."));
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

        // Cycles between pulses tell nothing of Z, so they must not pay for terms that would thread every pulse.
        int mostTerms = Enumerable.Range(0, experiment.Table.Count).Count(k => experiment.Energy(k) > 0) / 2;
        var resolution = Harmonics is { } order
            ? new(new ResponseDesign(experiment, new(order, []), transient: true), Doubt: [])
            : Resolution.Choose(experiment, design => new OrderChoice(design.Basis, fixedOrder: false, mostTerms));
        var choice = new OrderChoice(resolution.Design.Basis, fixedOrder: Harmonics is not null, mostTerms);
        var estimate = new CycleLengthFit(experiment, resolution, choice).ToEstimate(Seed);
        if (!LeavesNoRhythm(experiment, estimate.Z))
            return estimate;

        var plain = resolution with { Design = new(experiment, resolution.Design.Basis, transient: false) };
        var warning = new Warning(
            Settling.UnsettledCode,
            "The regression cannot tell the pulses' lasting shift from their transient, so its Z holds both. "
            + "Record a few cycles after each pulse, or use the Bayesian fit.");
        return new CycleLengthFit(experiment, plain, choice).ToEstimate(Seed) with { Warnings = [warning] };
    }

    // With ω = 0 and mean(I) · mean(Z) as the whole frequency, every cycle explains its own length exactly. Least squares falls
    // into that wherever the transient can cancel the pulses themselves. The median ignores a spike at unmet phases.
    private static bool LeavesNoRhythm(Experiment experiment, PeriodicCurve z) =>
        experiment.Stimuli.Any(stimulus => stimulus.IsPulsed)
        && experiment.MeanLevel * Statistics.Median(z.Value.AsSpan()) > MostDriven * Math.Tau / experiment.Table.Period;
}
