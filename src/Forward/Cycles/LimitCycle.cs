using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// A stable cycle with its Z, readable at any phase to the integrator's accuracy. Any number of threads may use one.
/// </summary>
internal sealed class LimitCycle
{
    /// <summary>Each angle's net turns in a period.</summary>
    private readonly int[] _windings;

    public LimitCycle(Orbit orbit, StateSpace space, Stability stability, Adjoint adjoint)
    {
        (Orbit, Space, Stability, Adjoint) = (orbit, space, stability, adjoint);
        double[] start = orbit.At(0), end = orbit.At(orbit.Period);
        _windings = [.. space.Turns.Select((turn, i) => turn > 0 ? (int)Math.Round((end[i] - start[i]) / turn) : 0)];
        Origin = PhaseOrigin.Of(orbit, space, _windings);
    }

    public Orbit Orbit { get; }

    public StateSpace Space { get; }

    public Stability Stability { get; }

    public Adjoint Adjoint { get; }

    public PhaseOrigin Origin { get; }

    public int Dimension => Orbit.Dimension;

    public double Period => Orbit.Period;

    public double Omega => Math.Tau / Period;

    public bool Rotates(int variable) => _windings[variable] != 0;

    public double PhaseAt(double time) => Angle.Wrap(Omega * (time - Origin.Time));

    public void State(double phase, Span<double> state)
    {
        Orbit.Path.At(TimeAt(phase), state);
        Fold(state);
    }

    public void Z(double phase, Span<double> z) => Adjoint.At(TimeAt(phase), z);

    /// <summary>
    /// Brings the angles that rotate into their first turn; one a rounding error short of a whole turn counts as 0.
    /// </summary>
    public void Fold(Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            state[i] -= Rotates(i) ? Space.Turns[i] * Math.Floor(state[i] / Space.Turns[i] + 1e-10) : 0;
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

    private double TimeAt(double phase) => Angle.Wrap(phase + Omega * Origin.Time) / Omega;
}
