using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// A periodic solution of delay equations, readable at any time. Time 0 is at <paramref name="Start"/> of the path.
/// </summary>
internal sealed record DelayOrbit(DelayEquations Equations, Trajectory Path, double Start, double Period, Scales Scales,
    double Closure)
{
    public int Dimension => Scales.Sizes.Length;

    public double At(double time, int variable)
    {
        time = Start + time - Period * Math.Floor(time / Period);
        return Path.Steps[Path.StepAt(time)].At(time, variable);
    }

    /// <summary>Times from 0 to the period, so many to each step.</summary>
    public double[] Mesh(int perStep) =>
    [
        0, .. Path.Steps.Skip(Path.StepAt(Start))
            .SelectMany(step => Enumerable.Range(0, perStep).Select(k => step.Start + step.Length * k / perStep - Start))
            .SkipWhile(time => time <= 0).TakeWhile(time => time < Period),
    ];

    public double[] Rates(double time)
    {
        var rates = new double[Dimension];
        Evaluate(Equations.Rates, time, rates);
        return rates;
    }

    public void Evaluate(Kernel kernel, double time, Span<double> outputs)
    {
        Span<double> inputs = stackalloc double[Equations.Inputs];
        for (int i = 0; i < Dimension; i++)
            inputs[i] = At(time, i);
        foreach (var (input, lag) in Equations.Lags)
            inputs[input] = At(time - lag.Time, lag.Variable);
        kernel.Evaluate(inputs, outputs);
    }
}
