using System.Reflection;

namespace PhaseFit.Forward.Algebra;

/// <summary>A function that equations may call, with its derivative. These are all the code that a file can run.</summary>
internal sealed class Function
{
    public static readonly Function Exp = new(Math.Exp, (_, y) => y);
    public static readonly Function Log = new(Math.Log, (g, y) => g.Divide(1, X(y)));
    public static readonly Function Log10 = new(Math.Log10, (g, y) => g.Divide(1 / Math.Log(10), X(y)));
    public static readonly Function Sqrt = new(Math.Sqrt, (g, y) => g.Divide(0.5, y));
    public static readonly Function Sin = new(Math.Sin, (g, y) => g.Call(Cos!, X(y)));
    public static readonly Function Cos = new(Math.Cos, (g, y) => g.Negate(g.Call(Sin, X(y))));
    public static readonly Function Tan = new(Math.Tan, (g, y) => OnePlusSquare(g, y, 1));
    public static readonly Function Asin = new(Math.Asin, (g, y) => g.Divide(1, g.Call(Sqrt, OnePlusSquare(g, X(y), -1))));
    public static readonly Function Acos = new(Math.Acos, (g, y) => g.Divide(-1, g.Call(Sqrt, OnePlusSquare(g, X(y), -1))));
    public static readonly Function Atan = new(Math.Atan, (g, y) => g.Divide(1, OnePlusSquare(g, X(y), 1)));
    public static readonly Function Sinh = new(Math.Sinh, (g, y) => g.Call(Cosh!, X(y)));
    public static readonly Function Cosh = new(Math.Cosh, (g, y) => g.Call(Sinh, X(y)));
    public static readonly Function Tanh = new(Math.Tanh, (g, y) => OnePlusSquare(g, y, -1));
    public static readonly Function Erf = new(Arithmetic.Erf, (g, y) => Bell(g, X(y)));
    public static readonly Function Erfc = new(Arithmetic.Erfc, (g, y) => g.Negate(Bell(g, X(y))));
    public static readonly Function Sign = new(Arithmetic.Sign, null);
    public static readonly Function Heaviside = new(Arithmetic.Heaviside, null);
    public static readonly Function Floor = new(Math.Floor, null);
    public static readonly Function Abs = new(Math.Abs, (g, y) => g.Call(Sign, X(y)));
    public static readonly Function BernoulliSlope = new(Arithmetic.BernoulliSlope, null);
    public static readonly Function Bernoulli = new(Arithmetic.Bernoulli, (g, y) => g.Call(BernoulliSlope, X(y)));
    public static readonly Function Less = new(Arithmetic.Less, null, null);
    public static readonly Function LessOrEqual = new(Arithmetic.LessOrEqual, null, null);
    public static readonly Function Equal = new(Arithmetic.Equal, null, null);

    public static readonly Function Power = new(Math.Pow,
        (g, y) => g.Multiply(y.Operands[1], g.Power(X(y), g.Subtract(y.Operands[1], g.Constant(1)))),
        (g, y) => g.Choose(y, g.Multiply(y, g.Call(Log, X(y))), g.Constant(0)));

    public static readonly Function Atan2 = new(Math.Atan2,
        (g, y) => g.Divide(y.Operands[1], SumOfSquares(g, y)), (g, y) => g.Divide(g.Negate(X(y)), SumOfSquares(g, y)));

    private readonly Func<double, double>? _unary;
    private readonly Func<double, double, double>? _binary;
    private readonly Partial?[] _partials;

    private Function(Func<double, double> unary, Partial? slope) => (_unary, _partials) = (unary, [slope]);

    private Function(Func<double, double, double> binary, Partial? first, Partial? second) =>
        (_binary, _partials) = (binary, [first, second]);

    /// <summary>The derivative of a call by one operand; null for a function that is constant between its jumps.</summary>
    private delegate Term Partial(Graph graph, Term call);

    public int Arity => _partials.Length;

    public MethodInfo Method => _unary?.Method ?? _binary!.Method;

    public double Evaluate(double first, double second) => _unary?.Invoke(first) ?? _binary!(first, second);

    public Term Slope(Graph graph, Term call, int operand) => _partials[operand]?.Invoke(graph, call) ?? graph.Constant(0);

    private static Term X(Term call) => call.Operands[0];

    private static Term OnePlusSquare(Graph g, Term x, int sign) => g.Add(g.Constant(1), g.Multiply(sign, g.Multiply(x, x)));

    private static Term Bell(Graph g, Term x) => g.Multiply(2 / Math.Sqrt(Math.PI), g.Call(Exp, g.Negate(g.Multiply(x, x))));

    private static Term SumOfSquares(Graph g, Term call) =>
        g.Add(g.Multiply(X(call), X(call)), g.Multiply(call.Operands[1], call.Operands[1]));
}
