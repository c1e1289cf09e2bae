using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// A stable cycle with its Z, readable at any phase to the integrator's accuracy. Any number of threads may use one.
/// </summary>
internal sealed class LimitCycle : StateCycle
{
    public LimitCycle(Orbit orbit, StateSpace space, Stability stability, Adjoint adjoint)
        : base(space, orbit.At(0), orbit.At(orbit.Period))
    {
        (Orbit, Stability, Adjoint) = (orbit, stability, adjoint);
        Origin = PhaseOrigin.Of(orbit, space, Windings);
    }

    public Orbit Orbit { get; }

    public Stability Stability { get; }

    public Adjoint Adjoint { get; }

    public PhaseOrigin Origin { get; }

    /// <summary>What the search has to say about the model.</summary>
    public List<Warning> Remarks { get; } = [];

    public override SystemKind Kind => SystemKind.Smooth;

    public override Scales Scales => Orbit.Scales;

    public override double Period => Orbit.Period;

    public override int StepsPerPeriod => Orbit.Path.Steps.Count;

    public override Findings Findings => new(Stability.Exponents, Orbit.Closure, Adjoint.Normalisation, Adjoint.Error, Landmark)
    {
        Loops = Origin.Loops,
    };

    private string Landmark => Rotates(Origin.Variable)
        ? $"the passage of {Orbit.Field.Variables[Origin.Variable]} through 0"
        : $"the {(Origin.Loops > 1 ? "highest " : "")}maximum of {Orbit.Field.Variables[Origin.Variable]}";

    public double PhaseAt(double time) => Angle.Wrap(Omega * (time - Origin.Time));

    public override void State(double phase, Span<double> state)
    {
        Orbit.Path.At(TimeAt(phase), state);
        Fold(state);
    }

    public override void Z(double phase, Span<double> z) => Adjoint.At(TimeAt(phase), z);

    public override double[] Mesh() => Array.ConvertAll(Orbit.Mesh(perStep: 1), PhaseAt);

    public override (double[] Phases, double[][] States) Waypoints() => (Mesh(), Array.ConvertAll(Orbit.Mesh(1), Orbit.At));

    public override IIntegrator Launch(Copies copies, Tolerance tolerance)
    {
        var solver = new Solver(copies.Wire([.. copies.Phases.Select(_ => Orbit.Field)]), tolerance);
        solver.Start(0, StatesAt(copies.Phases));
        return solver;
    }

    private double TimeAt(double phase) => Angle.Wrap(phase + Omega * Origin.Time) / Omega;
}
