using PhaseFit.Forward.Algebra;

namespace PhaseFit.Forward.Equations;

/// <summary>XPPAUT's operators and functions, as terms.</summary>
internal static class BuiltInFunctions
{
    private static readonly Dictionary<string, Function> Plain = new(Names.Comparer)
    {
        ["exp"] = Function.Exp,
        ["ln"] = Function.Log,
        ["log"] = Function.Log,
        ["log10"] = Function.Log10,
        ["sqrt"] = Function.Sqrt,
        ["sin"] = Function.Sin,
        ["cos"] = Function.Cos,
        ["tan"] = Function.Tan,
        ["asin"] = Function.Asin,
        ["acos"] = Function.Acos,
        ["atan"] = Function.Atan,
        ["atan2"] = Function.Atan2,
        ["sinh"] = Function.Sinh,
        ["cosh"] = Function.Cosh,
        ["tanh"] = Function.Tanh,
        ["erf"] = Function.Erf,
        ["erfc"] = Function.Erfc,
        ["abs"] = Function.Abs,
        ["sign"] = Function.Sign,
        ["heav"] = Function.Heaviside,
        ["flr"] = Function.Floor,
        ["<"] = Function.Less,
        ["<="] = Function.LessOrEqual,
        ["=="] = Function.Equal,
    };

    public static IEnumerable<string> Known =>
        Plain.Keys.Where(name => char.IsLetter(name[0])).Concat(["max", "min", "mod", "not", "delay", "del_shft"]);

    /// <summary>Null where no function has this name and so many arguments.</summary>
    public static Term? Apply(Graph g, CallSyntax call, Term[] arguments) => (call.Name.ToUpperInvariant(), arguments) switch
    {
        ("+", [var a, var b]) => g.Add(a, b),
        ("-", [var a, var b]) => g.Subtract(a, b),
        ("-", [var a]) => g.Negate(a),
        ("*", [var a, var b]) => Singularities.Remove(g, g.Multiply(a, b)),
        ("/", [var a, var b]) => Singularities.Remove(g, g.Divide(a, b)),
        ("^", [var a, var b]) => g.Power(a, b),
        (">", [var a, var b]) => g.Call(Function.Less, b, a),
        (">=", [var a, var b]) => g.Call(Function.LessOrEqual, b, a),
        ("!=", [var a, var b]) => Not(g, g.Call(Function.Equal, a, b)),
        ("&", [var a, var b]) => g.Choose(a, Not(g, Not(g, b)), g.Constant(0)),
        ("|", [var a, var b]) => g.Choose(a, g.Constant(1), Not(g, Not(g, b))),
        ("NOT", [var a]) => Not(g, a),
        ("IF", [var condition, var then, var otherwise]) => g.Choose(condition, then, otherwise),
        ("MAX", [var a, var b]) => g.Choose(g.Call(Function.Less, a, b), b, a),
        ("MIN", [var a, var b]) => g.Choose(g.Call(Function.Less, b, a), b, a),
        ("MOD", [var a, var b]) => Modulo(g, a, b),
        ("DELAY", [var a, var lag]) when lag.Is(0) => a,
        ("DELAY", [_, _]) or ("DEL_SHFT", [_, _, _]) =>
            Refuse(g, call, "Here, a delay", "Delays may stand only in the rates and conditions of a model without space."),
        ("RAN" or "NORMAL" or "POISSON", _) => Refuse(g, call, "A random number", "Put a parameter in its place."),
        ("BESSELJ" or "BESSELY" or "BESSELI" or "LGAMMA", _) => Refuse(g, call, "This special function", "Give it as a table."),
        _ => Plain.TryGetValue(call.Name, out var function) && function.Arity == arguments.Length
            ? g.Call(function, arguments)
            : null,
    };

    /// <summary>The part of a call that is constant between the call's jumps; null for a call that has none.</summary>
    public static Term? Branch(Graph g, CallSyntax call, Term[] arguments, Term result) => call.Name.ToUpperInvariant() switch
    {
        "HEAV" or "SIGN" or "FLR" or "<" or ">" or "<=" or ">=" => result,
        "MOD" => g.Call(Function.Floor, g.Divide(arguments[0], arguments[1])),
        "ATAN2" => g.Call(Function.Heaviside, arguments[0]),
        _ => null,
    };

    private static Term Not(Graph g, Term a) => g.Call(Function.Equal, a, g.Constant(0));

    /// <summary>The remainder with the sign of a, plus b where that is negative.</summary>
    private static Term Modulo(Graph g, Term a, Term b)
    {
        var whole = g.Call(Function.Floor, g.Divide(g.Call(Function.Abs, a), g.Call(Function.Abs, b)));
        var remainder = g.Subtract(a, g.Multiply(g.Multiply(g.Call(Function.Sign, a), whole), g.Call(Function.Abs, b)));
        return g.Choose(g.Call(Function.Less, remainder, g.Constant(0)), g.Add(remainder, b), remainder);
    }

    private static Term Refuse(Graph g, CallSyntax call, string what, string remedy) =>
        g.Unsupported(call.Place.Unsupported($"{what} ('{call.Name}')", remedy));
}
