using System.Runtime.CompilerServices;
using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>Hybrid equations in their present modes. Only one thread may change the modes.</summary>
internal class ModeField(HybridEquations equations) : VectorField(equations.Variables)
{
    /// <summary>Resets that set one another off this many times each will never stop.</summary>
    private const int MostCascades = 4;

    private double[] Modes { get; init; } = new double[equations.Surfaces.Count];

    public override double Cost => base.Cost + 2 * (equations.Rates.Operations + equations.Branches.Operations);

    public override Sparsity Sparsity => equations.Sparsity;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) =>
        Evaluate(equations.Rates, state, rates);

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
        Evaluate(equations.Jacobian, state, jacobian);

    /// <summary>What the surfaces are functions of, and so the state that the methods below take.</summary>
    public virtual Span<double> Inputs(double time, Span<double> state) => state;

    /// <summary>A copy that keeps these modes.</summary>
    public ModeField Frozen() => new(equations) { Modes = [.. Modes] };

    public double[] Levels(ReadOnlySpan<double> state) => Evaluate(equations.Levels, state);

    public double[] Normal(int surface, ReadOnlySpan<double> state) =>
        Evaluate(equations.Normals, state)[(surface * state.Length)..((surface + 1) * state.Length)];

    /// <summary>A surface that the state is beyond, a reset that acts for preference; −1 for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Passed(ReadOnlySpan<double> state)
    {
        Span<double> branches = stackalloc double[Modes.Length];
        Evaluate(equations.Branches, state, branches);
        int passed = -1;
        for (int k = Modes.Length - 1; k >= 0; k--)
        {
            if (Acts(k, branches[k]))
                return k;
            passed = branches[k].Equals(Modes[k]) ? passed : k;
        }

        return passed;
    }

    /// <summary>Takes the modes of a state without resetting it. Each pass settles one more level of nested switches.</summary>
    public void Adopt(ReadOnlySpan<double> state)
    {
        for (int pass = 0; pass < Modes.Length && Passed(state) >= 0; pass++)
            Evaluate(equations.Branches, state).CopyTo(Modes, 0);
    }

    /// <summary>
    /// Changes the modes and makes the resets, with those that they set off. Returns each reset with the state that it met;
    /// null where they never end.
    /// </summary>
    public List<(Reset Reset, double[] State)>? Cross(Span<double> state)
    {
        List<(Reset, double[])> made = [];
        for (int pass = 0; Passed(state) >= 0; pass++)
        {
            if (pass > MostCascades * Modes.Length)
                return null;
            double[] branches = Evaluate(equations.Branches, state);
            for (int k = 0; k < Modes.Length; k++)
            {
                if (Acts(k, branches[k]) && equations.Surfaces[k].Reset is { } reset)
                {
                    double[] met = [.. state];
                    made.Add((reset, met));
                    reset.Map.Evaluate(met, state);
                }

                Modes[k] = branches[k];
            }
        }

        return made;
    }

    private bool Acts(int surface, double branch) => branch > Modes[surface] && equations.Surfaces[surface].Reset is not null;

    private double[] Evaluate(Kernel kernel, ReadOnlySpan<double> state)
    {
        var outputs = new double[kernel.Outputs];
        Evaluate(kernel, state, outputs);
        return outputs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Kernel kernel, ReadOnlySpan<double> state, Span<double> outputs)
    {
        Span<double> inputs = stackalloc double[state.Length + Modes.Length];
        state.CopyTo(inputs);
        Modes.CopyTo(inputs[state.Length..]);
        kernel.Evaluate(inputs, outputs);
    }
}
