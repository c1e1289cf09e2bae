using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PhaseFit.Forward.Algebra;

namespace PhaseFit.Forward.Patterns;

/// <summary>
/// Terms evaluated in every cell, one operation at a time over a block of cells, on vectors. What depends only on the position is
/// computed once. Fields are stored variable after variable. Only one thread may use a kernel.
/// </summary>
internal sealed class FieldKernel
{
    /// <summary>Cells: a few dozen blocks of this length stay in the fastest caches.</summary>
    private const int Block = 512;

    private readonly int _cells, _variables;
    private readonly Term[] _steps, _outputs;
    private readonly double[]?[] _values;
    private readonly bool[] _isWhole;

    /// <param name="outputs">Their inputs are a state, a second state, and the coordinates.</param>
    /// <param name="variables">The length of a state.</param>
    /// <param name="coordinates">Each coordinate in every cell.</param>
    public FieldKernel(Term[] outputs, int variables, double[][] coordinates)
    {
        var terms = Term.Closure(outputs);
        Kernel.RefuseUnsupported(terms);
        (_cells, _variables, _outputs) = (coordinates[0].Length, variables, outputs);
        (_values, _isWhole) = (new double[terms[^1].Id + 1][], new bool[terms[^1].Id + 1]);
        List<Term> steps = [];
        foreach (var term in terms)
        {
            if (term.IsConstant)
            {
                Array.Fill(_values[term.Id] = new double[Block], term.Value);
            }
            else if (term.Operation == Operation.Variable)
            {
                if (term.Value >= 2 * variables)
                    (_values[term.Id], _isWhole[term.Id]) = (coordinates[(int)term.Value - 2 * variables], true);
            }
            else if (Array.TrueForAll(term.Operands, operand => operand.IsConstant || _isWhole[operand.Id]))
            {
                (_values[term.Id], _isWhole[term.Id]) = (new double[_cells], true);
                for (int start = 0; start < _cells; start += Block)
                    Apply(term, [], [], start, _values[term.Id].AsSpan(start, Math.Min(Block, _cells - start)));
            }
            else
            {
                _values[term.Id] = new double[Block];
                steps.Add(term);
            }
        }

        _steps = [.. steps];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> state, ReadOnlySpan<double> second, Span<double> outputs)
    {
        for (int start = 0; start < _cells; start += Block)
        {
            int length = Math.Min(Block, _cells - start);
            foreach (var term in _steps)
                Apply(term, state, second, start, _values[term.Id].AsSpan(0, length));
            for (int i = 0; i < _outputs.Length; i++)
                Read(_outputs[i], state, second, start)[..length].CopyTo(outputs[(i * _cells + start)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Read(Term term, ReadOnlySpan<double> state, ReadOnlySpan<double> second, int start) =>
        _values[term.Id] is { } values ? values.AsSpan(_isWhole[term.Id] ? start : 0)
        : term.Value < _variables ? state[((int)term.Value * _cells + start)..]
        : second[(((int)term.Value - _variables) * _cells + start)..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Term term, ReadOnlySpan<double> state, ReadOnlySpan<double> second, int start, Span<double> result)
    {
        var a = Read(term.Operands[0], state, second, start)[..result.Length];
        var b = Read(term.Operands[^1], state, second, start)[..result.Length];
        switch (term.Operation)
        {
            case Operation.Add:
                TensorPrimitives.Add(a, b, result);
                break;
            case Operation.Subtract:
                TensorPrimitives.Subtract(a, b, result);
                break;
            case Operation.Multiply:
                TensorPrimitives.Multiply(a, b, result);
                break;
            case Operation.Divide:
                TensorPrimitives.Divide(a, b, result);
                break;
            case Operation.Negate:
                TensorPrimitives.Negate(a, result);
                break;
            case Operation.Choose:
                var then = Read(term.Operands[1], state, second, start);
                for (int k = 0; k < result.Length; k++)
                    result[k] = Arithmetic.Choose(a[k], then[k], b[k]);
                break;
            default:
                for (int k = 0; k < result.Length; k++)
                {
                    result[k] = term.Detail is not LookupTable table ? ((Function)term.Detail!).Evaluate(a[k], b[k])
                        : term.Operation == Operation.Lookup ? table.At(a[k])
                        : table.Slope(a[k]);
                }

                break;
        }
    }
}
