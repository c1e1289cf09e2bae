using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Amplitude;

/// <summary>A smooth cycle's F, Z and derivatives at one phase. It is one thread's working memory.</summary>
internal sealed class CyclePoint(LimitCycle cycle)
{
    /// <summary>In ranges: about ε^(1/3), the best step for a central difference of the exact Jacobian.</summary>
    private const double Difference = 1e-5;

    private readonly VectorField _field = cycle.Orbit.Field;
    private readonly int _size = cycle.Dimension;
    private readonly double[] _state = new double[cycle.Dimension], _moved = new double[cycle.Dimension];
    private readonly double[] _jacobian = new double[cycle.Dimension * cycle.Dimension];
    private readonly double[] _nearby = new double[cycle.Dimension * cycle.Dimension];

    public double Phase { get; private set; } = double.NaN;

    public double[] F { get; } = new double[cycle.Dimension];

    public double[] Z { get; } = new double[cycle.Dimension];

    public CyclePoint At(double phase)
    {
        if (phase == Phase)
            return this;
        cycle.State(Phase = phase, _state);
        cycle.Z(phase, Z);
        _field.Rates(0, _state, F);
        _field.Jacobian(0, _state, _jacobian);
        return this;
    }

    /// <summary>(J v)_i.</summary>
    public double Pushed(ReadOnlySpan<double> vector, int i) => Vectors.Dot(_jacobian.AsSpan(i * _size, _size), vector);

    /// <summary>(Jᵀc)_j.</summary>
    public double Pulled(ReadOnlySpan<double> covector, int j) => Column(_jacobian, covector, j);

    /// <summary>c·J v.</summary>
    public double Between(ReadOnlySpan<double> covector, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int i = 0; i < _size; i++)
            sum += covector[i] * Pushed(vector, i);
        return sum;
    }

    /// <summary>Writes Σ_k c_k ∇²F_k v, the change of Jᵀc along a direction v.</summary>
    public void Bend(ReadOnlySpan<double> covector, ReadOnlySpan<double> direction, Span<double> result)
    {
        double length = double.Epsilon;
        for (int i = 0; i < _size; i++)
            length = Math.Max(length, Math.Abs(direction[i]) / cycle.Scales.Ranges[i]);
        result.Clear();
        foreach (double step in (ReadOnlySpan<double>)[Difference, -Difference])
        {
            for (int i = 0; i < _size; i++)
                _moved[i] = _state[i] + step * (direction[i] / length);
            _field.Jacobian(0, _moved, _nearby);
            for (int j = 0; j < _size; j++)
                result[j] += Column(_nearby, covector, j) * length / (2 * step);
        }
    }

    private double Column(double[] matrix, ReadOnlySpan<double> covector, int j)
    {
        double sum = 0;
        for (int i = 0; i < _size; i++)
            sum += covector[i] * matrix[i * _size + j];
        return sum;
    }
}
