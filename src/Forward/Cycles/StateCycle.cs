using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Cycles;

/// <summary>A cycle whose variables are its whole state, so that each point near it has a phase.</summary>
/// <param name="space">Which variables are angles.</param>
/// <param name="start">A state on the cycle.</param>
/// <param name="end">The state one period later.</param>
internal abstract class StateCycle(StateSpace space, double[] start, double[] end) : Rhythm
{
    public StateSpace Space { get; } = space;

    /// <summary>Each angle's net turns in a period.</summary>
    protected int[] Windings { get; } =
        [.. space.Turns.Select((turn, i) => turn > 0 ? (int)Math.Round((end[i] - start[i]) / turn) : 0)];

    private PhaseFunction Function => field ??= new(this);

    /// <summary>Points close enough together for Newton's method to start from the nearest.</summary>
    public abstract (double[] Phases, double[][] States) Waypoints();

    public override bool Rotates(int variable) => Windings[variable] != 0;

    /// <summary>An angle a rounding error short of a whole turn counts as 0.</summary>
    public override void Fold(Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            state[i] -= Rotates(i) ? Space.Turns[i] * Math.Floor(state[i] / Space.Turns[i] + 1e-10) : 0;
    }

    public override double[] PhasesAfterKicks(int variable, double size, double[] phases, CancellationToken cancellation) =>
        Function.Over(phases.Length, 1, (k, _, state) =>
        {
            State(phases[k], state);
            Kick(state, variable, size);
        }, cancellation);

    public override PhaseReader NewReader()
    {
        var probe = Function.NewProbe();
        return (copies, copy, _) => probe.PhaseOf(copies.State.AsSpan(copy * Dimension, Dimension));
    }

    protected virtual void Kick(double[] state, int variable, double size) => state[variable] += size;
}
