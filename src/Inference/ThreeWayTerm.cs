namespace PhaseFit.Inference;

/// <summary>
/// A target's dependence on two sources together, through a sum of whole multiples of the three phases. It is no part of any Γ,
/// nor of the model.
/// </summary>
public sealed record ThreeWayTerm
{
    internal ThreeWayTerm(string target, string first, string second) => (Target, First, Second) = (target, first, second);

    public string Target { get; }

    /// <summary>One of the two sources.</summary>
    public string First { get; }

    public string Second { get; }

    public int TargetMultiple { get; internal init; }

    public int FirstMultiple { get; internal init; }

    public int SecondMultiple { get; internal init; }

    /// <summary>The RMS of the term, in rad/s.</summary>
    public Interval Strength { get; internal init; }

    /// <summary>"2θ(A) − θ(B) − θ(C)".</summary>
    internal string Formula
    {
        get
        {
            (int Multiple, string Name)[] terms = [(FirstMultiple, First), (SecondMultiple, Second), (TargetMultiple, Target)];
            return string.Concat(terms.Where(term => term.Multiple != 0).OrderBy(term => term.Multiple < 0).Select((term, i) =>
                (term.Multiple < 0 ? " − " : i > 0 ? " + " : "")
                + (Math.Abs(term.Multiple) == 1 ? "" : Invariant($"{Math.Abs(term.Multiple)}")) + $"θ({term.Name})")).Trim();
        }
    }
}
