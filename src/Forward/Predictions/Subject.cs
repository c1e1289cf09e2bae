using System.Diagnostics.CodeAnalysis;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Predictions;

/// <summary>g(θ) as it was measured for impulses of one area, in radians.</summary>
internal sealed record MeasuredShift(double Area, PeriodicCurve Shift);

/// <summary>What a prediction is about: a phase model, with the equations behind it where they are known.</summary>
internal sealed record Subject(PhaseModel Model, Reduction? Reduction = null, int Input = 0)
{
    /// <summary>An input is held constant for this share of a cycle, which weakens its fifth harmonic by 0.25%.</summary>
    public const int HoldsPerCycle = 128;

    /// <summary>A transient has gone after so many relaxation times.</summary>
    private const double Relaxations = 6;

    /// <summary>Cycles of a small model that take about a second; a phase model gets ten times as many.</summary>
    private const double CheapCycles = 16_000;

    /// <summary>A cycle of delay equations costs about so many of others.</summary>
    private const double DelayCost = 6;

    /// <summary>Equations that afford fewer cycles, or fewer relaxation times, are simulated as their phase model.</summary>
    private const double FewestCycles = 200;

    public double Period => Math.Tau / Model.Omega;

    /// <summary>Whether the full equations are simulated, and not only the phase model.</summary>
    [MemberNotNullWhen(true, nameof(Reduction))]
    public bool IsFull => Reduction is not null;

    /// <summary>The rate in 1/s at which the state returns to its cycle; infinite where it is not known.</summary>
    public double Attraction { get; private init; } = AttractionOf(Reduction);

    public double SettlingTime => Relaxations / AttractionOf(Reduction);

    /// <summary>What an impulse does, in place of what Z would give.</summary>
    public MeasuredShift? Measured { get; init; }

    /// <summary>A factor on the length of the simulations.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>
    /// The cycles that one check by simulation may take. It counts steps, so that no result depends on a clock.
    /// </summary>
    public double AffordableCycles => Effort * CheapCycles * (Reduction is not { Rhythm: var cycle } ? 10
        : Math.Min(1, 2.0 * HoldsPerCycle / cycle.StepsPerPeriod) * Math.Min(1, 4.0 / cycle.Dimension)
            / (cycle.Kind == SystemKind.Delay ? DelayCost : 1));

    public static Subject Of(Reduction reduction, string? input)
    {
        int index = reduction.Model.IndexOf(input);
        var subject = new Subject(reduction.ToPhaseModel(reduction.Variables[index].Name), reduction, index);
        double relaxation = Math.Max(1, 1 / (subject.Attraction * subject.Period));
        bool isFull = reduction.Rhythm.HasFullDynamics && subject.AffordableCycles >= FewestCycles * relaxation;
        return isFull ? subject : subject with { Reduction = null };
    }

    public Specimen Start(double phase)
    {
        Specimen specimen = IsFull ? new FullSpecimen(Reduction.Rhythm, Input) : new PhaseSpecimen(Model, Measured);
        specimen.Reset(Angle.Wrap(phase));
        return specimen;
    }

    private static double AttractionOf(Reduction? reduction) =>
        reduction?.FloquetExponents is [var leading, ..] ? -leading : double.PositiveInfinity;
}
