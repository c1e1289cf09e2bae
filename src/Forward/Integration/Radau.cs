using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Forward.Numerics;
using static PhaseFit.Forward.Integration.RadauTableau;

namespace PhaseFit.Forward.Integration;

/// <summary>
/// The implicit, L-stable Radau IIA method of order 9, for stiff systems. It solves D·rises/h = f(x + rises) by simplified Newton
/// steps, which D's eigenvectors split into three systems of the Jacobian's size.
/// </summary>
internal sealed class Radau(OdeSystem system, Tolerance tolerance) : Stepper(system, tolerance)
{
    private const int MostIterations = 12;

    /// <summary>The iteration stops at a correction of this many tolerances.</summary>
    private const double Converged = 0.03;

    /// <summary>A smaller system gains too little from its zeros to give up the choice of pivots.</summary>
    private const int FewestSparse = 12;

    private static readonly double[] CurveNodes = Nodes[..Stages];

    private readonly int _size = system.Dimension, _block = system.Block;
    private readonly IShiftedFactors[] _factors = Array.ConvertAll(Modes, _ => FactorsFor(system));
    private readonly double[] _jacobian = new double[system.Block * system.Block], _units = new double[system.Block];
    private readonly double[] _rises = new double[Stages * system.Dimension], _defects = new double[Stages * system.Dimension];
    private readonly double[] _changes = new double[Stages * system.Dimension];
    private readonly double[] _terms = new double[(Stages + 1) * system.Dimension];
    private readonly Complex[] _vector = new Complex[system.Dimension];
    private StepCurve _last;

    /// <summary>The estimate is that of the dense output, so that holds the tolerance too.</summary>
    public override int ErrorOrder => Stages + 1;

    /// <summary>Drops the last attempt, which is no guide after a jump of the state or the clock.</summary>
    public void Forget() => _last = default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(double time, double[] state, double[] rates, double step)
    {
        Factorise(time, state, step);
        Predict(time, step);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            double correction = Iterate(time, state, step);
            if (correction <= Converged || (correction >= previous && correction <= 1))
                break;
            if (!(correction < previous) || iteration == MostIterations)
                return double.NaN;
            previous = correction;
        }

        for (int i = 0; i < _size; i++)
        {
            End[i] = state[i] + _rises[(Stages - 1) * _size + i];
            _vector[i] = rates[i] - Slope(0, i) / step;
        }

        Equations.Rates(time + step, End, EndRates);
        _last = Interpolate(time, state, step);

        // The defect at the step's start, damped by (γ/h − J)⁻¹ so that stiff components do not inflate it.
        Solve(0);
        double squares = 0;
        for (int i = 0; i < _size; i++)
        {
            double error = _vector[i].Real / Tolerance.Of(i, state[i], End[i]);
            squares += double.IsFinite(EndRates[i]) ? error * error : double.NaN;
        }

        return Math.Sqrt(squares / _size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override StepCurve Interpolate(double time, double[] state, double step)
    {
        for (int i = 0; i < _size; i++)
        {
            var terms = _terms.AsSpan(i * (Stages + 1), Stages + 1);
            terms[0] = 0;
            for (int k = 0; k < Stages; k++)
                terms[k + 1] = _rises[k * _size + i];
            for (int order = 1; order <= Stages; order++)
            {
                for (int k = Stages; k >= order; k--)
                    terms[k] = (terms[k] - terms[k - 1]) / (Nodes[k] - Nodes[k - order]);
            }

            terms[0] = state[i];
        }

        return new(time, step, CurveNodes, _terms);
    }

    private static IShiftedFactors FactorsFor(OdeSystem system) =>
        system.Block >= FewestSparse && system.Sparsity is { } sparsity
            ? new SparseFactors(sparsity)
            : new LuFactors(system.Block);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise(double time, double[] state, double step)
    {
        Equations.Jacobian(time, state, _jacobian);
        for (int i = 0; i < _block; i++)
            _units[i] = Tolerance.Of(i, state[i], state[i]);
        for (int m = 0; m < Modes.Length; m++)
            _factors[m].Factorise(Modes[m].Value / step, _jacobian, _units);
        Work += 12 * _factors[0].FactorCost;
    }

    /// <summary>Starts from the last attempt's curve, where this step begins at one of its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(double time, double step)
    {
        bool continues = _last.Length > 0 && (time == _last.End || time == _last.Start) && step <= 4 * _last.Length;
        for (int k = 0; k < Stages; k++)
        {
            for (int i = 0; i < _size; i++)
                _rises[k * _size + i] = continues ? _last.At(time + Nodes[k + 1] * step, i) - _last.At(time, i) : 0;
        }

        Forget();
    }

    /// <summary>One Newton step; returns its size in tolerances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate(double time, double[] state, double step)
    {
        for (int k = 0; k < Stages; k++)
        {
            for (int i = 0; i < _size; i++)
                End[i] = state[i] + _rises[k * _size + i];
            Equations.Rates(time + Nodes[k + 1] * step, End, EndRates);
            for (int i = 0; i < _size; i++)
                _defects[k * _size + i] = EndRates[i] - Slope(k + 1, i) / step;
        }

        Array.Clear(_changes);
        for (int m = 0; m < Modes.Length; m++)
        {
            Complex[] left = Modes[m].Left, right = Modes[m].Right;
            Array.Clear(_vector);
            for (int k = 0; k < Stages; k++)
            {
                for (int i = 0; i < _size; i++)
                    _vector[i] += left[k] * _defects[k * _size + i];
            }

            Solve(m);
            for (int k = 0; k < Stages; k++)
            {
                for (int i = 0; i < _size; i++)
                    _changes[k * _size + i] += (right[k] * _vector[i]).Real;
            }
        }

        double squares = 0;
        for (int k = 0; k < Stages; k++)
        {
            for (int i = 0; i < _size; i++)
            {
                double change = _changes[k * _size + i] / Tolerance.Of(i, state[i], End[i]);
                _rises[k * _size + i] += _changes[k * _size + i];
                squares += change * change;
            }
        }

        Work += Stages * Equations.Cost + _size * (100 + 12 * _factors[0].SolveCost / _block);
        return Math.Sqrt(squares / _changes.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(int node, int variable)
    {
        double[] weights = Slopes[node];
        double sum = 0;
        for (int k = 0; k < Stages; k++)
            sum += weights[k] * _rises[k * _size + variable];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int mode)
    {
        for (int start = 0; start < _size; start += _block)
            _factors[mode].Solve(_vector.AsSpan(start, _block));
    }
}
