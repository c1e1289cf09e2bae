using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Amplitude;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward;

/// <summary>
/// Adds the slowest amplitude ψ to the phase: θ′ = ω + (Z + ψ Z₁)·p and ψ′ = λψ + (I + ψ I₁)·p. It tries these equations, and the
/// phase alone, against the full model.
/// </summary>
public sealed record AmplitudeMethod
{
    private const int Onsets = 32, BurstCycles = 2, TablePoints = 1024, FewestSteps = 32;
    private const double StepTolerance = 1e-9;

    /// <summary>Over two periods this sine is orthogonal to every harmonic of Z, so its whole shift is of second order.</summary>
    private const double FrequencyRatio = 1.5;

    /// <summary>In radians a cycle: what the default burst would shift at resonance. The amplitude then stays moderate.</summary>
    private const double UsualShift = 0.6;

    /// <summary>The variable to whose rate the trial's stimulus is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>The amplitude of that stimulus, three cycles of a sine in two periods; null suits it to the model.</summary>
    public double? Burst { get; init => field = value is { } size ? Option.Finite(size, "The burst") : null; }

    /// <exception cref="UnanswerableException">The model is not smooth, or has no single slowest amplitude.</exception>
    public PhaseAmplitude Reduce(Reduction reduction, CancellationToken cancellation = default)
    {
        var (cycle, grid, input) = (reduction.Cycle, reduction.Grid, reduction.Model.IndexOf(Input));
        var isostable = new Isostable(cycle, new(cancellation));
        return new(
            isostable.Exponent, reduction.Variables[isostable.Unit].Name,
            [.. reduction.Variables.Select((variable, i) => new AmplitudeVariable(
                variable.Name, isostable.Direction.Curve(i, grid), isostable.Response.Curve(i, grid),
                isostable.ZSlope.Curve(i, grid), isostable.ResponseSlope.Curve(i, grid)))],
            Try(cycle, isostable, input, cancellation));
    }

    private BurstTrial Try(LimitCycle cycle, Isostable isostable, int input, CancellationToken cancellation)
    {
        double[] z = Angle.Tabulate(TablePoints, phase => cycle.ZAt(phase)[input]), zSlope = Table(isostable.ZSlope);
        double[] response = Table(isostable.Response), responseSlope = Table(isostable.ResponseSlope);
        double size = Burst ?? Strength.Radians(UsualShift).Resolve(Statistics.Rms(z) * cycle.Period / Math.Sqrt(2));
        double omega = cycle.Omega, duration = BurstCycles * cycle.Period;
        var phases = new PhaseFunction(cycle);
        double[][] shifts = Parallelism.Map<double[]>(Onsets, k =>
        {
            double onset = Math.Tau * k / Onsets;
            double[] full = End(cycle.StatesAt(onset), cycle.Scales.Sizes, (time, state, rates) =>
            {
                cycle.Orbit.Field.Rates(0, state, rates);
                rates[input] += size * Math.Sin(FrequencyRatio * omega * time);
            });

            // The phase alone, then the phase with its amplitude.
            double[] reduced = End([onset, onset, 0], [1, 1, cycle.Scales.Sizes[isostable.Unit]], (time, state, rates) =>
            {
                var (push, phase, psi) = (size * Math.Sin(FrequencyRatio * omega * time), state[1], state[2]);
                rates[0] = omega + push * Cubic.Periodic(z, state[0]);
                rates[1] = omega + push * (Cubic.Periodic(z, phase) + psi * Cubic.Periodic(zSlope, phase));
                rates[2] = isostable.Exponent * psi
                    + push * (Cubic.Periodic(response, phase) + psi * Cubic.Periodic(responseSlope, phase));
            });
            double[] ends = [phases.NewProbe().PhaseOf(full), reduced[0], reduced[1]];
            return Array.ConvertAll(ends, phase => Angle.WrapSigned(phase - onset));
        }, cancellation);
        return Array.Exists(shifts, shift => double.IsNaN(shift[0]))
            ? throw TooStrong()
            : new(cycle.Orbit.Field.Variables[input], size, Column(0), Column(1), Column(2));

        double[] Table(PeriodicSolution solution) => [.. solution.Curve(input, TablePoints).Value];

        PeriodicCurve Column(int which) => new(Array.ConvertAll(shifts, shift => shift[which]));

        double[] End(double[] start, double[] sizes, TimedRates rates) =>
            new DelegateSystem(sizes, rates).From(start, StepTolerance) is var solver
                && new Budget(cancellation).Advance(solver, duration, cycle.Period / FewestSteps)
                ? solver.State
                : throw TooStrong();

        UnanswerableException TooStrong() =>
            new(Invariant($"A burst of {size} drives the model off its cycle. Give a weaker one."));
    }
}

/// <summary>A cycle's slowest isostable coordinate ψ.</summary>
/// <param name="Exponent">λ, per unit time.</param>
/// <param name="Unit">The variable whose deviation at phase 0 is ψ.</param>
/// <param name="Variables">In the model's order.</param>
/// <param name="Trial">The equations against the full model.</param>
public sealed record PhaseAmplitude(double Exponent, string Unit, IReadOnlyList<AmplitudeVariable> Variables, BurstTrial Trial);

/// <summary>One variable's part in the phase-amplitude equations.</summary>
/// <param name="Name">As the model spells it.</param>
/// <param name="Direction">g: its deviation per unit of ψ.</param>
/// <param name="Response">I: the change of ψ per unit of a small kick to it.</param>
/// <param name="ZSlope">Z₁: the change of its Z per unit of ψ.</param>
/// <param name="ResponseSlope">I₁: the change of I per unit of ψ.</param>
public sealed record AmplitudeVariable(
    string Name, PeriodicCurve Direction, PeriodicCurve Response, PeriodicCurve ZSlope, PeriodicCurve ResponseSlope);

/// <summary>The lasting shift in radians after a burst, against the phase at its onset, by three models.</summary>
public sealed record BurstTrial(string Variable, double Size, PeriodicCurve Full, PeriodicCurve PhaseOnly,
    PeriodicCurve WithAmplitude)
{
    /// <summary>RMS, in radians.</summary>
    public double PhaseOnlyError => ErrorOf(PhaseOnly);

    /// <summary>RMS, in radians.</summary>
    public double WithAmplitudeError => ErrorOf(WithAmplitude);

    private double ErrorOf(PeriodicCurve shift) =>
        Statistics.Rms([.. shift.Value.Zip(Full.Value, (a, b) => Angle.WrapSigned(a - b))]);
}
