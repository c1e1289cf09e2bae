using System.Runtime.CompilerServices;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Small deviations from an orbit, each variable in its scale's unit: y′ = J y for a full set of vectors, or the adjoint
/// equation z′ = Jᵀz for one, in a time that runs backwards from the period.
/// </summary>
internal sealed class Linearisation(Orbit orbit, bool adjoint) : OdeSystem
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
    private readonly double[] _matrix = new double[orbit.Dimension * orbit.Dimension];

    public override int Dimension => adjoint ? _size : _size * _size;

    public override int Block => _size;

    public override double Cost => base.Cost + 2 * orbit.Field.Cost;

    public Solver Solver(double tolerance) => new(this, new(tolerance, [.. Enumerable.Repeat(Floor, Dimension)]));

    /// <summary>How far a step from this time may go, up to an end.</summary>
    public double Reach(double time, double end)
    {
        var steps = orbit.Path.Steps;
        double reach = adjoint
            ? orbit.Period - steps[Math.Max(0, orbit.Path.StepAt(orbit.Period - time) - Stride)].Start
            : steps[Math.Min(steps.Count - 1, orbit.Path.StepAt(time) + Stride - 1)].End;
        return reach > time ? Math.Min(reach, end) : end;
    }

    /// <summary>
    /// The matrices, column by column, that carry a deviation from each time to the next; null where that fails.
    /// </summary>
    public List<double[]>? Propagators(IReadOnlyList<double> times, double tolerance, Budget budget)
    {
        var solver = Solver(tolerance);
        double[] identity = [.. Enumerable.Range(0, Dimension).Select(k => k % (_size + 1) == 0 ? 1.0 : 0)];
        List<double[]> propagators = [];
        for (int k = 1; k < times.Count; k++)
        {
            solver.Start(times[k - 1], identity);
            while (solver.Time < times[k])
            {
                if (!budget.Step(solver, Reach(solver.Time, times[k])))
                    return null;
            }

            propagators.Add([.. solver.State]);
        }

        return propagators;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        Jacobian(time, state, _matrix);
        rates.Clear();
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size; j++)
            {
                double entry = _matrix[i * _size + j];
                for (int column = 0; entry != 0 && column < state.Length; column += _size)
                    rates[column + i] += entry * state[column + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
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

        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size; j++)
                jacobian[adjoint ? j * _size + i : i * _size + j] = _raw[i * _size + j] * _units[j] / _units[i];
        }
    }
}
