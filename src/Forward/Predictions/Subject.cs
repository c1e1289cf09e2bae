using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Predictions;

/// <summary>What a prediction is about: a phase model, with the equations behind it where they are known.</summary>
internal sealed record Subject(PhaseModel Model, Reduction? Reduction = null, int Input = 0)
{
    /// <summary>An input is held constant for this share of a cycle, which weakens its fifth harmonic by 0.25%.</summary>
    public const int HoldsPerCycle = 128;

    /// <summary>A transient has gone after so many relaxation times.</summary>
    private const double Relaxations = 6;

    /// <summary>Cycles of a small model that take about a second; a phase model gets ten times as many.</summary>
    private const double CheapCycles = 16_000;

    public double Period => Math.Tau / Model.Omega;

    /// <summary>The rate in 1/s at which the state returns to its cycle; infinite where it is not known.</summary>
    public double Attraction { get; private init; } = AttractionOf(Reduction);

    public double SettlingTime => Relaxations / AttractionOf(Reduction);

    /// <summary>A factor on the length of the simulations.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>
    /// The cycles that one check by simulation may take. It counts steps, so that no result depends on a clock.
    /// </summary>
    public double AffordableCycles => Effort * CheapCycles * (Reduction is not { Cycle: var cycle } ? 10
        : Math.Min(1, 2.0 * HoldsPerCycle / cycle.Orbit.Path.Steps.Count) * Math.Min(1, 4.0 / cycle.Dimension));

    public static Subject Of(Reduction reduction, string? input)
    {
        int index = reduction.Model.IndexOf(input);

        // Only smooth equations can be driven in full; for the other kinds, the phase model stands in.
        var full = reduction.Rhythm is LimitCycle ? reduction : null;
        var model = reduction.ToPhaseModel(reduction.Variables[index].Name);
        return new(model, full, index) { Attraction = AttractionOf(reduction) };
    }

    public Specimen Start(double phase)
    {
        Specimen specimen = Reduction is null ? new PhaseSpecimen(Model) : new FullSpecimen(Reduction.Cycle, Input);
        specimen.Reset(Angle.Wrap(phase));
        return specimen;
    }

    private static double AttractionOf(Reduction? reduction) =>
        reduction?.FloquetExponents is [var leading, ..] ? -leading : double.PositiveInfinity;
}
