using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Integration;

/// <summary>
/// The state within one step, in Newton's form: c₀ + (s − n₀)(c₁ + (s − n₁)(c₂ + …)), with s the share of the step.
/// </summary>
/// <param name="Start">The time at s = 0.</param>
/// <param name="Length">The step.</param>
/// <param name="Nodes">n.</param>
/// <param name="Terms">c, variable by variable; each has one more than there are nodes.</param>
internal readonly record struct StepCurve(double Start, double Length, double[] Nodes, double[] Terms)
{
    public double End => Start + Length;

    public double At(double time, int variable) => AtShare((time - Start) / Length, variable);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double time, Span<double> state)
    {
        double share = (time - Start) / Length;
        for (int i = 0; i < state.Length; i++)
            state[i] = AtShare(share, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtShare(double share, int variable)
    {
        var terms = Terms.AsSpan(variable * (Nodes.Length + 1), Nodes.Length + 1);
        double value = terms[^1];
        for (int k = Nodes.Length - 1; k >= 0; k--)
            value = terms[k] + (share - Nodes[k]) * value;
        return value;
    }

    /// <summary>An event: the time at which a variable meets a level that it passes in this step.</summary>
    public double Crossing(int variable, double level)
    {
        bool below = AtShare(0, variable) < level;
        return Start + Length * Bisection.LastTrue(0, 1, (Curve: this, variable, level, below),
            static (share, c) => c.Curve.AtShare(share, c.variable) < c.level == c.below);
    }

    public StepCurve Copy() => this with { Terms = [.. Terms] };
}
