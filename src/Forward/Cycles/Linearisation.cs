using System.Runtime.CompilerServices;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Small deviations from an orbit, each variable in its scale's unit: y′ = J y for some vectors, or the adjoint equation
/// z′ = Jᵀz, in a time that runs backwards from the period.
/// </summary>
internal sealed class Linearisation(Orbit orbit, bool adjoint, int vectors = 1) : OdeSystem
{
    /// <summary>Deviations start at size 1, and their errors are relative down to this size.</summary>
    private const double Floor = 1e-3;

    /// <summary>The orbit's steps that one step may span. More could miss the narrow spike of J at a steep switch.</summary>
    private const int Stride = 3;

    private readonly int _size = orbit.Dimension;
    private readonly bool _unitsChange = orbit.Scales.Relative.Contains(true);
    private readonly double[] _state = new double[orbit.Dimension], _rates = new double[orbit.Dimension];
    private readonly double[] _units = new double[orbit.Dimension];
    private readonly double[] _raw = new double[orbit.Dimension * orbit.Dimension];
    private readonly (int Row, int Column)[] _entries = (orbit.Field.Sparsity ?? new(orbit.Dimension, (_, _) => true)).Entries;

    public override int Dimension => vectors * _size;

    public override int Block => _size;

    public override Sparsity? Sparsity => adjoint ? orbit.Field.Sparsity?.Transposed : orbit.Field.Sparsity;

    public override double Cost => base.Cost + 2 * orbit.Field.Cost;

    /// <summary>
    /// The matrices, column by column, that carry a deviation from each time to the next; null where that fails.
    /// </summary>
    public static List<double[]>? Propagators(Orbit orbit, IReadOnlyList<double> times, double tolerance, Budget budget)
    {
        var equation = new Linearisation(orbit, adjoint: false, orbit.Dimension);
        var solver = equation.Solver(tolerance);
        double[] identity = [.. Enumerable.Range(0, equation.Dimension).Select(k => k % (orbit.Dimension + 1) == 0 ? 1.0 : 0)];
        List<double[]> propagators = [];
        for (int k = 1; k < times.Count; k++)
        {
            solver.Start(times[k - 1], identity);
            if (!equation.Advance(solver, times[k], budget))
                return null;
            propagators.Add([.. solver.State]);
        }

        return propagators;
    }

    /// <summary>Carries a vector along the whole orbit, and stores its steps in the path if there is one.</summary>
    /// <exception cref="UnanswerableException">It cannot be followed within the budget.</exception>
    public double[] Carry(double[] vector, double tolerance, Budget budget, Trajectory? path = null)
    {
        var solver = Solver(tolerance);
        solver.Start(0, vector);
        return Advance(solver, orbit.Period, budget, path) ? solver.State : throw NoCycle.TooHard(budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        MoveTo(time);
        rates.Clear();
        foreach (var (i, j) in _entries)
        {
            double entry = Entry(i, j);
            var (to, from) = adjoint ? (j, i) : (i, j);
            for (int first = 0; entry != 0 && first < state.Length; first += _size)
                rates[first + to] += entry * state[first + from];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        MoveTo(time);
        jacobian.Clear();
        foreach (var (i, j) in _entries)
            jacobian[adjoint ? j * _size + i : i * _size + j] = Entry(i, j);
    }

    private Solver Solver(double tolerance) => new(this, new(tolerance, [.. Enumerable.Repeat(Floor, Dimension)]));

    private bool Advance(Solver solver, double end, Budget budget, Trajectory? path = null)
    {
        while (solver.Time < end)
        {
            if (!budget.Step(solver, Reach(solver.Time, end)))
                return false;
            path?.Add(solver.Curve());
        }

        return true;
    }

    /// <summary>How far a step from this time may go, up to an end.</summary>
    private double Reach(double time, double end)
    {
        var steps = orbit.Path.Steps;
        double reach = adjoint
            ? orbit.Period - steps[Math.Max(0, orbit.Path.StepAt(orbit.Period - time) - Stride)].Start
            : steps[Math.Min(steps.Count - 1, orbit.Path.StepAt(time) + Stride - 1)].End;
        return reach > time ? Math.Min(reach, end) : end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTo(double time)
    {
        orbit.Path.At(adjoint ? orbit.Period - time : time, _state);
        orbit.Field.Jacobian(0, _state, _raw);
        if (_unitsChange)
            orbit.Field.Rates(0, _state, _rates);
        for (int i = 0; i < _size; i++)
        {
            // A unit that is the variable itself changes too: (δx/x)′ = δx′/x − (F/x)(δx/x).
            _units[i] = orbit.Scales.Unit(i, _state[i]);
            _raw[i * _size + i] -= orbit.Scales.Relative[i] ? _rates[i] / _state[i] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Entry(int i, int j) => _raw[i * _size + j] * _units[j] / _units[i];
}
