using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Algebra;

/// <summary>Terms compiled to one straight run of machine code, which any number of threads may call.</summary>
internal sealed class Kernel
{
    /// <summary>Each operation takes a local variable, and a method may have 65,535.</summary>
    private const int MostOperations = 60_000;

    private readonly Body _body;
    private readonly int _inputs;

    /// <exception cref="Exception">The refusal of the first unsupported term that the outputs depend on.</exception>
    public Kernel(IReadOnlyList<Term> outputs)
    {
        var terms = Term.Closure(outputs);
        RefuseUnsupported(terms);
        (Outputs, Operations) = (outputs.Count, terms.Count(term => !term.IsConstant));
        if (Operations > MostOperations)
            throw Graph.TooLarge();
        _inputs = 1 + (int)terms.Max(term => term.Operation == Operation.Variable ? term.Value : 0);
        _body = Compile(terms, outputs);
    }

    private delegate void Body(ref readonly double inputs, ref double outputs);

    public int Outputs { get; }

    public int Operations { get; }

    /// <summary>What no rewriting of the file could mend comes first.</summary>
    public static void RefuseUnsupported(List<Term> terms)
    {
        if (terms.Select(term => term.Detail).OfType<Exception>().MinBy(reason => reason is InputException) is { } refusal)
            throw refusal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        // The compiled code checks no bounds, so these slices do.
        outputs = outputs[..Outputs];
        outputs.Clear();
        _body(in inputs[.._inputs][0], ref outputs[0]);
    }

    private static Body Compile(List<Term> terms, IReadOnlyList<Term> outputs)
    {
        LookupTable[] tables = [.. terms.Select(term => term.Detail).OfType<LookupTable>().Distinct()];
        var vector = typeof(double).MakeByRefType();
        var method = new DynamicMethod("Equations", null, [typeof(LookupTable[]), vector, vector], typeof(Kernel).Module, true);
        var code = method.GetILGenerator();
        Dictionary<Term, LocalBuilder> locals = [];
        foreach (var term in terms.Where(term => !term.IsConstant))
        {
            if (term.Detail is LookupTable table)
            {
                code.Emit(OpCodes.Ldarg_0);
                code.Emit(OpCodes.Ldc_I4, Array.IndexOf(tables, table));
                code.Emit(OpCodes.Ldelem_Ref);
            }

            Array.ForEach(term.Operands, Load);
            Apply(code, term);
            code.Emit(OpCodes.Stloc, locals[term] = code.DeclareLocal(typeof(double)));
        }

        for (int i = 0; i < outputs.Count; i++)
        {
            if (outputs[i].Is(0))
                continue;
            Address(code, OpCodes.Ldarg_2, i);
            Load(outputs[i]);
            code.Emit(OpCodes.Stind_R8);
        }

        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<Body>(tables);

        void Load(Term term)
        {
            if (term.IsConstant)
                code.Emit(OpCodes.Ldc_R8, term.Value);
            else
                code.Emit(OpCodes.Ldloc, locals[term]);
        }
    }

    private static void Apply(ILGenerator code, Term term)
    {
        var callee = term.Operation switch
        {
            Operation.Call => ((Function)term.Detail!).Method,
            Operation.Choose => typeof(Arithmetic).GetMethod(nameof(Arithmetic.Choose)),
            Operation.Lookup => typeof(LookupTable).GetMethod(nameof(LookupTable.At)),
            Operation.LookupSlope => typeof(LookupTable).GetMethod(nameof(LookupTable.Slope)),
            _ => null,
        };
        if (callee is not null)
        {
            code.Emit(OpCodes.Call, callee);
            return;
        }

        if (term.Operation == Operation.Variable)
            Address(code, OpCodes.Ldarg_1, (int)term.Value);
        code.Emit(term.Operation switch
        {
            Operation.Variable => OpCodes.Ldind_R8,
            Operation.Add => OpCodes.Add,
            Operation.Subtract => OpCodes.Sub,
            Operation.Multiply => OpCodes.Mul,
            Operation.Divide => OpCodes.Div,
            _ => OpCodes.Neg,
        });
    }

    private static void Address(ILGenerator code, OpCode vector, int index)
    {
        code.Emit(vector);
        code.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        code.Emit(OpCodes.Add);
    }
}
