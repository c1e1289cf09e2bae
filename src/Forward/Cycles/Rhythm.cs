using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Cycles;

/// <summary>What a search learnt about a cycle, besides its curves.</summary>
/// <param name="Exponents">The real parts of the non-trivial Floquet exponents, per unit time, largest first.</param>
/// <param name="Closure">How far the cycle ends from its start, as a share of its size.</param>
/// <param name="Normalisation">The largest relative error of the adjoint's invariant, which is ω.</param>
/// <param name="Error">The worst of Z's own checks.</param>
/// <param name="Landmark">Phase 0, in words.</param>
internal sealed record Findings(double[] Exponents, double Closure, double Normalisation, double Error, string Landmark)
{
    public int Loops { get; init; } = 1;

    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>What a method can be held to.</summary>
/// <param name="Inexact">An error of Z's checks that deserves a warning.</param>
/// <param name="Wrong">One that would show in a figure.</param>
/// <param name="Average">The change at which an average over the cycle has converged, as a share of its size.</param>
internal sealed record Accuracy(double Inexact, double Wrong, double Average);

/// <summary>Copies of a system, to be started on its cycle.</summary>
/// <param name="Phases">Where each starts.</param>
/// <param name="Speeds">The factor by which the wiring hastens each.</param>
/// <param name="Wire">Joins the copies' own equations into one system.</param>
internal sealed record Copies(double[] Phases, double[] Speeds, Func<VectorField[], OdeSystem> Wire)
{
    public static Copies One(double phase) => new([phase], [1], units => units[0]);
}

/// <summary>Θ of one of some launched copies, which runs at this speed; NaN where it would not return if let go.</summary>
internal delegate double PhaseReader(IIntegrator copies, int copy, double speed);

/// <summary>
/// A stable cycle with its Z, readable at any phase: all that the kinds of system have in common, and all that phase models,
/// averages and the lab need. Any number of threads may use one.
/// </summary>
internal abstract class Rhythm
{
    public abstract SystemKind Kind { get; }

    public abstract double Period { get; }

    public abstract Scales Scales { get; }

    public abstract Findings Findings { get; }

    /// <summary>The steps that the integrator takes in one period.</summary>
    public abstract int StepsPerPeriod { get; }

    public virtual Accuracy Accuracy => new(Inexact: 1e-6, Wrong: 1e-3, Average: 1e-9);

    public virtual IReadOnlyList<double> JumpPhases => [];

    /// <summary>Whether the full equations can be launched and kicked, which a whole medium is too costly for.</summary>
    public virtual bool HasFullDynamics => true;

    public int Dimension => Scales.Sizes.Length;

    public double Omega => Math.Tau / Period;

    public abstract void State(double phase, Span<double> state);

    public abstract void Z(double phase, Span<double> z);

    /// <summary>Phases that crowd where the solution changes fast.</summary>
    public abstract double[] Mesh();

    /// <summary>Both sides of each of the <see cref="JumpPhases"/>, variable by variable.</summary>
    public virtual List<Jump> Jumps() => [];

    /// <summary>Starts the full equations of some copies, at time 0.</summary>
    public virtual IIntegrator Launch(Copies copies, Tolerance tolerance) => throw PhaseOnly();

    /// <summary>Θ after a kick at each of these phases; NaN where the system does not return.</summary>
    public virtual double[] PhasesAfterKicks(int variable, double size, double[] phases, CancellationToken cancellation) =>
        throw PhaseOnly();

    /// <summary>For one thread.</summary>
    public virtual PhaseReader NewReader() => throw PhaseOnly();

    /// <summary>The mean of Z·terms over the cycle at each phase difference 2πk/grid, and its relative error.</summary>
    public virtual (double[] Values, double Error) Average(Perturbation terms, int grid) =>
        Averaging.Refine(this, terms, grid, Ratio.OneToOne);

    public virtual bool Rotates(int variable) => false;

    /// <summary>Brings the angles that rotate into their first turn.</summary>
    public virtual void Fold(Span<double> state)
    {
    }

    /// <summary>The states, or Z, at phases 2πk/count, one after another.</summary>
    public double[] Table(int count, bool z)
    {
        var table = new double[count * Dimension];
        for (int k = 0; k < count; k++)
        {
            if (z)
                Z(Math.Tau * k / count, table.AsSpan(k * Dimension, Dimension));
            else
                State(Math.Tau * k / count, table.AsSpan(k * Dimension, Dimension));
        }

        return table;
    }

    public PeriodicCurve Column(double[] table, int variable)
    {
        var values = new double[table.Length / Dimension];
        for (int k = 0; k < values.Length; k++)
            values[k] = table[k * Dimension + variable];
        return new(values);
    }

    /// <summary>The states at some phases, one after another.</summary>
    public double[] StatesAt(params double[] phases)
    {
        var states = new double[phases.Length * Dimension];
        for (int k = 0; k < phases.Length; k++)
            State(phases[k], states.AsSpan(k * Dimension, Dimension));
        return states;
    }

    public double[] ZAt(double phase)
    {
        var z = new double[Dimension];
        Z(phase, z);
        return z;
    }

    private static InputException PhaseOnly() =>
        new("This system is followed only through its phase model. Leave out the kicks.");
}
