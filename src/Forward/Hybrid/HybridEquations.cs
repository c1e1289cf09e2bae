using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>The state after a reset, and its derivatives by the state before, row by row.</summary>
internal sealed record Reset(Kernel Map, Kernel Slopes);

/// <summary>A surface on which something happens.</summary>
/// <param name="Place">Where the file says so; null for a kink such as max(a, b).</param>
/// <param name="Reset">Null for a switch of the rates.</param>
internal sealed record Surface(Place? Place, Reset? Reset);

/// <summary>
/// Equations with resets and switches. Each switch's value is taken out of the formulas and made an input after the state, its
/// mode. With the modes held the rates are smooth, also a little beyond a surface, so events can be located to full accuracy.
/// </summary>
internal sealed class HybridEquations
{
    /// <summary>The share of its peak by which a variable is pushed off a state that may be unstable.</summary>
    private const double Nudge = 1e-4;

    private readonly Graph _graph;
    private readonly Dictionary<Term, Term> _held = [];
    private readonly List<Term> _branches = [], _levels = [];
    private readonly Binder _binder;

    /// <summary>The inputs that only resets change.</summary>
    private readonly bool[] _steady;

    /// <summary>The binder's lags, if it gathers any, are inputs between the state and the modes.</summary>
    public HybridEquations(OdeModel model, Graph graph, Binder binder)
    {
        (Variables, _graph, _binder) = ([.. model.Variables], graph, binder);
        Term[] plain = binder.BindFile();
        _steady = [.. plain.Concat(binder.Lags?.Select(lag => plain[lag.Variable]) ?? []).Select(rate => rate.Is(0))];
        var used = Term.Closure(plain).ToHashSet();
        HasEvents = model.File.Resets.Count > 0 || binder.Switches.Exists(entry => used.Contains(entry.Result));
        Proportional = [.. plain.Select((rate, i) => !HasEvents && rate.HasFactor(graph.Variable(i)))];
        Term[] rates = HasEvents ? Hold(plain) : plain;
        foreach (var reset in model.File.Resets)
        {
            var level = _graph.Multiply(reset.Direction, Hold([_binder.Bind(reset.Condition)])[0]);
            Add(_graph.Call(Function.Heaviside, level), level, new(reset.Condition.Place, Compile(model.File, reset)));
        }

        // A kernel needs an output, and the jump of atan2 has no surface here.
        if (Surfaces.Count == 0)
            Add(_graph.Constant(0), _graph.Constant(1), new(null, null));
        Term[] slopes = Derivatives.Jacobian(_graph, rates, Inputs);
        (Rates, Jacobian) = (new(rates), new(slopes));
        Sparsity = Sparsity.Of(slopes, Variables.Length);
        (Branches, Levels, Normals) =
            (new(_branches), new(_levels), new(Derivatives.Jacobian(_graph, [.. _levels], Inputs)));
    }

    public string[] Variables { get; }

    /// <summary>The variables and the lags.</summary>
    public int Inputs => _steady.Length;

    /// <summary>Whether the file has resets or switches. Without them its kinks are left to the step control.</summary>
    public bool HasEvents { get; }

    /// <summary>The variables whose rate is a multiple of themselves, where no event can move them.</summary>
    public bool[] Proportional { get; }

    public List<Surface> Surfaces { get; } = [];

    public Kernel Rates { get; }

    public Kernel Jacobian { get; }

    /// <summary>Of the derivatives by the present state.</summary>
    public Sparsity Sparsity { get; }

    /// <summary>The mode that each surface should have. A reset's rises from 0 to 1 where it acts.</summary>
    public Kernel Branches { get; }

    /// <summary>For each surface, a function h that is constant on it: 0, or for flr a whole number.</summary>
    public Kernel Levels { get; }

    /// <summary>∇h, surface by surface.</summary>
    public Kernel Normals { get; }

    public static HybridEquations Of(OdeModel model)
    {
        var graph = new Graph();
        return new(model, graph, new(model.File, model.ParameterValues, graph));
    }

    /// <summary>A state a little way off, in the variables that have a rate.</summary>
    public double[] Nudged(IReadOnlyList<double> state, double[] peaks)
    {
        var random = new RandomStream(0);
        return [.. state.Select((value, i) => _steady[i] ? value : value + Nudge * peaks[i] * random.Uniform())];
    }

    private Term[] Hold(Term[] terms)
    {
        foreach (var term in Term.Closure(terms).Where(term => !_held.ContainsKey(term)))
        {
            Term[] operands = Array.ConvertAll(term.Operands, operand => _held[operand]);
            var rebuilt = _graph.With(term, operands);
            var level = term.Calls(Function.Less) || term.Calls(Function.LessOrEqual) ? _graph.Subtract(operands[1], operands[0])
                : term.Calls(Function.Heaviside) || term.Calls(Function.Sign) || term.Calls(Function.Floor) ? operands[0]
                : null;

            // A sign is 0 only on its surface, where the solution does not stay unless resets alone move it.
            if (term.Calls(Function.Sign) && Term.Closure([term]).TrueForAll(IsSteady))
                level = null;
            else if (term.Calls(Function.Sign))
                rebuilt = _graph.Subtract(_graph.Multiply(2, _graph.Call(Function.Heaviside, operands[0])), _graph.Constant(1));
            _held[term] = level is null ? rebuilt
                : Add(rebuilt, level, new(_binder.Switches.Find(entry => entry.Branch == term).Call?.Place, null));
        }

        return Array.ConvertAll(terms, term => _held[term]);
    }

    private bool IsSteady(Term term) => term.Operation != Operation.Variable || _steady[(int)term.Value];

    private Term Add(Term branch, Term level, Surface surface)
    {
        _branches.Add(branch);
        _levels.Add(level);
        Surfaces.Add(surface);
        return _graph.Variable(Inputs + Surfaces.Count - 1);
    }

    /// <summary>As in XPPAUT, an assignment sees those before it.</summary>
    private Reset Compile(OdeFile file, ResetSyntax reset)
    {
        Term[] state = [.. Variables.Select((_, i) => _graph.Variable(i))];
        Dictionary<string, Term> assigned = new(Names.Comparer);
        foreach (var assignment in reset.Assignments)
        {
            int variable =
                file.VariableIndex(assignment, $"To let a reset change it, give it the equation {assignment.Name}'=0.");
            state[variable] = assigned[assignment.Name] = _binder.Bind(assignment.Formula!, assigned);
            var parts = Term.Closure([state[variable]]);
            if (parts.Exists(term => term.Operation == Operation.Variable && term.Value >= state.Length))
                throw assignment.Place.Unsupported("A delay in an assignment", "Delays may stand in the rates and conditions.");
        }

        return new(new(state), new(Derivatives.Jacobian(_graph, state, state.Length)));
    }
}
