using System.Runtime.InteropServices;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Lab;

/// <summary>The full equations of coupled copies, one state after another, with an input to one variable of each.</summary>
internal sealed class EnsembleSystem(VectorField unit, ResolvedEnsemble ensemble, int input, Tolerance tolerance) : OdeSystem
{
    /// <summary>In tolerances. The Jacobian only steers the stiff method's iteration, so forward differences will do.</summary>
    private const double Difference = 3;

    private readonly int _size = unit.Dimension;
    private readonly double[] _pair = new double[2 * unit.Dimension], _terms = new double[unit.Dimension];
    private readonly double[] _point = new double[tolerance.Floors.Length];
    private readonly double[] _here = new double[tolerance.Floors.Length], _there = new double[tolerance.Floors.Length];

    public override int Dimension => _point.Length;

    /// <summary>Each member's own equations, where they keep a mode or a past.</summary>
    public VectorField[] Units { get; init; } = [.. ensemble.Members.Select(_ => unit)];

    /// <summary>Each member's input at time 0.</summary>
    public double[] Inputs { get; } = new double[ensemble.Members.Count];

    /// <summary>How fast the first member's input changes.</summary>
    public double Ramp { get; set; }

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        for (int member = 0; member < Inputs.Length; member++)
        {
            var own = state.Slice(member * _size, _size);
            var ownRates = rates.Slice(member * _size, _size);
            Units[member].Rates(time, own, ownRates);
            double speed = 1 + ensemble.Members[member].Detuning;
            foreach (ref double rate in ownRates)
                rate *= speed;
            ownRates[input] += Inputs[member];
            if (ensemble.Heterogeneities[member] is { } heterogeneity)
                Add(heterogeneity, 1, own, ownRates);
        }

        rates[input] += Ramp * time;
        foreach (var edge in CollectionsMarshal.AsSpan(ensemble.Edges))
        {
            state.Slice(edge.Target * _size, _size).CopyTo(_pair);
            state.Slice(edge.Source * _size, _size).CopyTo(_pair.AsSpan(_size));
            Add(edge.Terms, edge.Factor, _pair, rates.Slice(edge.Target * _size, _size));
        }
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        state.CopyTo(_point);
        Rates(time, state, _here);
        for (int j = 0; j < Dimension; j++)
        {
            double step = Difference * tolerance.Of(j, state[j], state[j]);
            _point[j] += step;
            Rates(time, _point, _there);
            _point[j] = state[j];
            for (int i = 0; i < Dimension; i++)
                jacobian[i * Dimension + j] = (_there[i] - _here[i]) / step;
        }
    }

    private void Add(Perturbation perturbation, double factor, ReadOnlySpan<double> states, Span<double> rates)
    {
        perturbation.Evaluate(states, _terms);
        for (int i = 0; i < _size; i++)
            rates[i] += factor * _terms[i];
    }
}
