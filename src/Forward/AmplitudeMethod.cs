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
        var isostable = new Isostable(cycle, reduction.Budget(cancellation));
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
public sealed record PhaseAmplitude
{
    internal PhaseAmplitude(double exponent, string unit, IReadOnlyList<AmplitudeVariable> variables, BurstTrial trial) =>
        (Exponent, Unit, Variables, Trial) = (exponent, unit, variables, trial);

    /// <summary>λ, per unit time.</summary>
    public double Exponent { get; }

    /// <summary>The variable whose deviation at phase 0 is ψ.</summary>
    public string Unit { get; }

    /// <summary>In the model's order.</summary>
    public IReadOnlyList<AmplitudeVariable> Variables { get; }

    /// <summary>The equations against the full model.</summary>
    public BurstTrial Trial { get; }
}

/// <summary>One variable's part in the phase-amplitude equations.</summary>
public sealed record AmplitudeVariable
{
    internal AmplitudeVariable(
        string name, PeriodicCurve direction, PeriodicCurve response, PeriodicCurve zSlope, PeriodicCurve responseSlope) =>
        (Name, Direction, Response, ZSlope, ResponseSlope) = (name, direction, response, zSlope, responseSlope);

    /// <summary>As the model spells it.</summary>
    public string Name { get; }

    /// <summary>g: its deviation per unit of ψ.</summary>
    public PeriodicCurve Direction { get; }

    /// <summary>I: the change of ψ per unit of a small kick to it.</summary>
    public PeriodicCurve Response { get; }

    /// <summary>Z₁: the change of its Z per unit of ψ.</summary>
    public PeriodicCurve ZSlope { get; }

    /// <summary>I₁: the change of I per unit of ψ.</summary>
    public PeriodicCurve ResponseSlope { get; }
}

/// <summary>The lasting shift in radians after a burst, against the phase at its onset, by three models.</summary>
public sealed record BurstTrial
{
    internal BurstTrial(string variable, double size, PeriodicCurve full, PeriodicCurve phaseOnly, PeriodicCurve withAmplitude) =>
        (Variable, Size, Full, PhaseOnly, WithAmplitude) = (variable, size, full, phaseOnly, withAmplitude);

    public string Variable { get; }

    public double Size { get; }

    public PeriodicCurve Full { get; }

    public PeriodicCurve PhaseOnly { get; }

    public PeriodicCurve WithAmplitude { get; }

    /// <summary>RMS, in radians.</summary>
    public double PhaseOnlyError => ErrorOf(PhaseOnly);

    /// <summary>RMS, in radians.</summary>
    public double WithAmplitudeError => ErrorOf(WithAmplitude);

    private double ErrorOf(PeriodicCurve shift) =>
        Statistics.Rms([.. shift.Value.Zip(Full.Value, (a, b) => Angle.WrapSigned(a - b))]);
}
