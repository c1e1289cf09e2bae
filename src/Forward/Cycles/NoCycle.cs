using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Cycles;

/// <summary>Why a model has no phase reduction, and what to try.</summary>
internal static class NoCycle
{
    public const string TryOthers = "Try other parameters with --set NAME=VALUE, or another start with --start NAME=VALUE.";

    /// <summary>A variable that grew by this factor just before the integrator failed is on its way to infinity.</summary>
    private const double Explosion = 1e4;

    /// <summary>The rounds at the end of a search in which a trend must show.</summary>
    private const int TrendRounds = 5;

    /// <summary>A drifting variable's ranges in successive rounds overlap by less than this share.</summary>
    private const double DriftOverlap = 0.2;

    /// <summary>With fewer returns to a section than this, the search has not seen enough to call a solution irregular.</summary>
    private const int FewReturns = 200;

    public static UnanswerableException Rests(VectorField field, double[] state) =>
        new($"The model comes to rest at {field.Describe(state)}. {TryOthers} A cycle can exist beside a rest state.");

    public static UnanswerableException Diverges(string variable, bool steadily = false) =>
        new($"The model diverges: {variable} grows without bound. {(steadily ? IfAngle(variable) : "")}{TryOthers}");

    public static UnanswerableException Breaks(VectorField field, double[] state, double[] earlier)
    {
        int grown = Enumerable.Range(0, state.Length).MaxBy(i => Math.Abs(state[i]));
        return Math.Abs(state[grown]) > Explosion * (1 + Math.Abs(earlier[grown]))
            ? Diverges(field.Variables[grown])
            : new($"The solution cannot be followed beyond {field.Describe(state)}: a rate diverges or is undefined there, as in "
                + $"a division by zero or the root of a negative number. {TryOthers}");
    }

    public static UnanswerableException Jumps(CallSyntax call) => new(call.Place.Show(
        $"'{call.Name}' makes the rates jump along the solution, and Z would miss the effect of the jump. Use a steep smooth "
        + "function in its place, such as (1+tanh(x/width))/2 for heav(x)."));

    public static UnanswerableException Neutral(double period) => new(Invariant(
        $"The orbit of period {period} does not attract: it has a neutral direction, so Z is not defined. ")
        + "The model conserves a quantity that is no plain sum of its variables, or has parts that are not coupled. "
        + "Make that quantity a parameter and remove one equation, or add damping or coupling.");

    public static string RaiseLimit(double limit) => Invariant($"Raise the limit with --work-limit {10 * limit}.");

    public static UnanswerableException TooHard(Budget budget) => new(budget.IsSpent
        ? $"The limit on work was reached before the cycle was reduced: the model is very large, stiff or rough. {budget.Raise}"
        : "The model is too stiff or too rough to follow. Replace its fastest variables by their steady values.");

    /// <summary>The last of the rounds was cut short.</summary>
    public static UnanswerableException NeverRepeats(
        VectorField field, StateSpace space, List<Extent> rounds, int returns, Budget budget) =>
        rounds.Count <= TrendRounds ? TooHard(budget)
        : Trend(field, space, rounds[..^1], budget) ?? NeverRepeats(returns, "turn", budget);

    public static UnanswerableException NeverRepeats(int count, string noun, Budget budget) => new(count < FewReturns
        ? $"The limit on work ended the search after {Counted(count, noun)}, before the solution had settled. {budget.Raise}"
        : $"The solution does not repeat in {Counted(count, noun)}, where the limit on work ends the search: it is chaotic or "
            + $"quasi-periodic, or settles very slowly. {TryOthers} {budget.Raise}");

    /// <summary>A drift or a decay that the last rounds of a search show, if there is one.</summary>
    public static UnanswerableException? Trend(VectorField field, StateSpace space, List<Extent> rounds, Budget budget)
    {
        Extent[] late = [.. rounds.TakeLast(TrendRounds)];
        var pairs = late.Zip(late.Skip(1)).ToList();
        int[] moving = [.. Enumerable.Range(0, field.Dimension)
            .Where(i => space.Turns[i] == 0 && late.All(round => round.Range(i) > 0))];
        if (late.Length < TrendRounds)
            return null;
        foreach (int i in moving)
        {
            if (pairs.TrueForAll(pair => pair.Second.Range(i) > pair.First.Range(i)
                && Math.Min(pair.First.High[i], pair.Second.High[i]) - Math.Max(pair.First.Low[i], pair.Second.Low[i])
                    < DriftOverlap * pair.First.Range(i)))
            {
                string name = field.Variables[i];
                return new($"The model does not repeat within the limit on work: {name} drifts all the while. {IfAngle(name)}"
                    + $"{TryOthers} {budget.Raise}");
            }
        }

        return moving.Length > 0 && moving.All(i => pairs.TrueForAll(pair => pair.Second.Range(i) < pair.First.Range(i)))
            ? new($"The oscillation dies away slowly, towards rest or a very small cycle. {TryOthers}")
            : null;
    }

    private static string IfAngle(string name) => $"If it is an angle, add the line '@ fold={name}'; if a counter, remove it. ";
}
