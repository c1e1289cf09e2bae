using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Hybrid;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>A periodic solution of delay equations, readable at any time.</summary>
internal sealed class DelayOrbit
{
    private readonly Trajectory _path;
    private readonly double _start;
    private readonly double[] _steps, _crossingTimes;
    private readonly ModeField _firstModes;

    /// <param name="equations">The equations.</param>
    /// <param name="path">A solution that has come to repeat.</param>
    /// <param name="start">Time 0, on the path's clock.</param>
    /// <param name="period">The time after which it repeats.</param>
    /// <param name="crossings">The path's events.</param>
    public DelayOrbit(
        DelayEquations equations, Trajectory path, double start, double period, List<(double Time, Crossing Crossing)> crossings)
    {
        (Equations, _path, _start, Period, _firstModes) = (equations, path, start, period, new(equations.Hybrid));
        _steps = [0, .. path.Steps.Select(step => step.Start - start).Where(time => time > 0 && time < period), period];
        Crossings = [.. crossings.Select(entry => (Time: entry.Time - start, entry.Crossing))
            .Where(entry => entry.Time >= 0 && entry.Time < period)];
        _crossingTimes = Array.ConvertAll(Crossings, entry => entry.Time);
        _firstModes.Adopt(Inputs(0));
    }

    public DelayEquations Equations { get; }

    public double Period { get; }

    public required Scales Scales { get; init; }

    public required double Closure { get; init; }

    public (double Time, Crossing Crossing)[] Crossings { get; }

    public int Dimension => Equations.Variables.Length;

    /// <summary>A time far enough from a jump to read one side of it.</summary>
    public double Aside => 1e-10 * Period;

    public int Steps => _steps.Length - 1;

    /// <summary>The same time of the cycle in the first period.</summary>
    public double Wrap(double time) => time - Period * Math.Floor(time / Period);

    public double At(double time, int variable)
    {
        time = _start + Wrap(time);
        return _path.Steps[_path.StepAt(time)].At(time, variable);
    }

    /// <summary>Times from 0 to the period, so many to each step.</summary>
    public double[] Mesh(int perStep) => [.. Enumerable.Range(0, Steps * perStep)
        .Select(k => double.Lerp(_steps[k / perStep], _steps[k / perStep + 1], (double)(k % perStep) / perStep))];

    /// <summary>How long the next few steps last, in the direction ±1.</summary>
    public double Stride(double time, int direction)
    {
        int step = Sorted.LastAtOrBelow<double>(_steps, time = Wrap(time)) + direction * DelaySolver.Stride;
        int turns = (int)Math.Floor((double)step / Steps);
        return Math.Abs(_steps[step - turns * Steps] + turns * Period - time);
    }

    /// <summary>The equations that hold at a time, as a function of the inputs.</summary>
    public ModeField Field(double time) => Sorted.LastAtOrBelow<double>(_crossingTimes, Wrap(time)) is >= 0 and var last
        ? Crossings[last].Crossing.After.Field
        : _firstModes;

    public double[] Inputs(double time)
    {
        var inputs = new double[Equations.Inputs];
        Gather(time, inputs);
        return inputs;
    }

    public double[] Rates(double time) => Field(time).RatesAt(Inputs(time));

    /// <summary>∂F_i/∂input j at [i · Inputs + j].</summary>
    public void Slopes(double time, Span<double> slopes)
    {
        Span<double> inputs = stackalloc double[Equations.Inputs];
        Gather(time, inputs);
        Field(time).Jacobian(time, inputs, slopes);
    }

    private void Gather(double time, Span<double> inputs)
    {
        for (int i = 0; i < Dimension; i++)
            inputs[i] = At(time, i);
        foreach (var (input, lag) in Equations.Lags)
            inputs[input] = At(time - lag.Time, lag.Variable);
    }
}
