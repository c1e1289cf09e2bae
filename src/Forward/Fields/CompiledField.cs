using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Fields;

/// <summary>The equations of a file, with their exact Jacobian.</summary>
internal sealed class CompiledField : VectorField
{
    /// <summary>A smaller jump, as a share of the rate, is rounding or a guard such as if(abs(x)&lt;1e-6).</summary>
    private const double SmallestJump = 1e-8;

    /// <summary>Enough to bring two states to neighbouring doubles.</summary>
    private const int Halvings = 60;

    private readonly Kernel _rates, _jacobian;
    private readonly Kernel? _branches;
    private readonly CallSyntax[] _switches;
    private readonly bool[] _proportional;

    /// <exception cref="UnanswerableException">The rates depend on time.</exception>
    public CompiledField(OdeFile file, IReadOnlyList<double> parameters)
        : base([.. file[Role.Variable].Select(variable => variable.Name)])
    {
        var graph = new Graph();
        var binder = new Binder(file, parameters, graph);
        Term[] rates = binder.BindFile();
        _rates = new(rates);
        Term[] slopes = Derivatives.Jacobian(graph, rates, Dimension);
        _jacobian = new(slopes);
        Sparsity = Sparsity.Of(slopes, Dimension);
        _proportional = [.. rates.Select((rate, i) => rate.HasFactor(graph.Variable(i)))];

        var used = Term.Closure(rates).ToHashSet();
        var switches = binder.Switches.Where(entry => used.Contains(entry.Result)).DistinctBy(entry => entry.Branch).ToList();
        _switches = [.. switches.Select(entry => entry.Call)];
        _branches = switches.Count == 0 ? null : new([.. switches.Select(entry => entry.Branch)]);
    }

    public override double Cost => base.Cost + 2 * _rates.Operations;

    public override Sparsity Sparsity { get; }

    public override bool IsProportional(int variable) => _proportional[variable];

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) => _rates.Evaluate(state, rates);

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
        _jacobian.Evaluate(state, jacobian);

    public override CallSyntax? JumpBetween(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double[] typicalRates)
    {
        if (_branches is null)
            return null;
        double[] before = new double[_switches.Length], after = new double[_switches.Length];
        _branches.Evaluate(from, before);
        _branches.Evaluate(to, after);
        for (int k = 0; k < _switches.Length; k++)
        {
            if (!before[k].Equals(after[k]) && Jumps(k, before[k], from.ToArray(), to.ToArray(), typicalRates))
                return _switches[k];
        }

        return null;
    }

    /// <summary>Closes in on a switch from both sides and compares the rates there.</summary>
    private bool Jumps(int which, double branch, double[] near, double[] far, double[] typicalRates)
    {
        double[] middle = new double[Dimension], branches = new double[_switches.Length];
        for (int k = 0; k < Halvings; k++)
        {
            for (int i = 0; i < Dimension; i++)
                middle[i] = (near[i] + far[i]) / 2;
            _branches!.Evaluate(middle, branches);
            middle.CopyTo(branches[which].Equals(branch) ? near : far, 0);
        }

        double[] first = RatesAt(near), second = RatesAt(far);
        return Enumerable.Range(0, Dimension)
            .Any(i => Math.Abs(first[i] - second[i]) > SmallestJump * (typicalRates[i] + Math.Abs(first[i])));
    }
}
