using PhaseFit.Forward.Hybrid;

namespace PhaseFit.Forward.Delays;

/// <summary>One copy of delay equations, which reads its lags from a past. It serves one thread.</summary>
/// <param name="equations">The equations.</param>
/// <param name="past">Gives a variable at a time.</param>
/// <param name="speed">The factor by which this copy is hastened, and so its delays are shortened.</param>
internal sealed class DelayField(DelayEquations equations, Func<double, int, double> past, double speed = 1)
    : ModeField(equations.Hybrid)
{
    private readonly double[] _inputs = new double[equations.Inputs];

    public override double Cost => base.Cost + 40 * equations.Lags.Length;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) =>
        base.Rates(time, Gather(time, state), rates);

    /// <summary>By the present state alone, which is all that a step shorter than the delays can change.</summary>
    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        var all = new double[Dimension * equations.Inputs];
        base.Jacobian(time, Gather(time, state), all);
        for (int i = 0; i < Dimension; i++)
            all.AsSpan(i * equations.Inputs, Dimension).CopyTo(jacobian[(i * Dimension)..]);
    }

    public override Span<double> Inputs(double time, Span<double> state) => Gather(time, state);

    private double[] Gather(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(_inputs);
        foreach (var (input, lag) in equations.Lags)
            _inputs[input] = past(time - lag.Time / speed, lag.Variable);
        return _inputs;
    }
}
