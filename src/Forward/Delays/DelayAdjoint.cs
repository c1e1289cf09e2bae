using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// Z of a delay cycle: the adjoint equation, run backwards until it repeats. A deviation's past still has to act, so the constant
/// that is set to ω is Hale's bilinear form, Z(t)·X′(t) + Σ ∫ Z(s + τ)·B(s + τ) X′(s) ds over t − τ &lt; s &lt; t.
/// </summary>
internal sealed class DelayAdjoint
{
    private const double StepTolerance = 1e-10;

    /// <summary>The change in a period, as a share of Z's size, at which it repeats.</summary>
    private const double Periodic = 1e-8;

    /// <summary>Where the rates jump Z grows or shrinks for ever, and fails its checks after this many periods.</summary>
    private const int MostPeriods = 3000;

    private const int ComparedPoints = 16, CheckedPoints = 12;

    /// <summary>Simpson's rule takes at least so many intervals, and so many for each step of the orbit.</summary>
    private const int FewestIntervals = 128, IntervalsPerStep = 6;

    private readonly DelayOrbit _orbit;
    private readonly DelaySolver _solver;
    private readonly double _factor = 1;

    public DelayAdjoint(DelayOrbit orbit, Budget budget)
    {
        var (equations, sizes, period) = (orbit.Equations, orbit.Scales.Sizes, orbit.Period);
        _orbit = orbit;
        _solver = new(past => new DelayLinearisation(orbit, past, adjoint: true), (_, _) => 0,
            new(StepTolerance, Array.ConvertAll(sizes, size => 0.01 / size)), equations.Delays, equations.Longest + 2 * period);

        // With no future and Z along X′, the form starts above zero, and it keeps its value.
        double[] flow = SmallMatrix.Unit([.. orbit.Rates(0).Zip(sizes, (rate, size) => rate / size)]);
        _solver.Start(0, [.. flow.Zip(sizes, (z, size) => z / size)]);
        double gap = double.PositiveInfinity;
        double[] before = new double[ComparedPoints * sizes.Length];
        for (int turn = 1; turn <= MostPeriods && (gap > Periodic || _solver.Time < equations.Longest + period); turn++)
        {
            _solver.Advance(turn * period, budget);
            double[] now = [.. before.Select((_, k) =>
                At(period * (k / sizes.Length) / ComparedPoints, k % sizes.Length) * sizes[k % sizes.Length])];
            (gap, before) = (now.Zip(before, (a, b) => Math.Abs(a - b)).Max() / now.Max(Math.Abs), now);
        }

        int steps = orbit.Mesh(perStep: 1).Length;
        double[] forms = [.. Enumerable.Range(0, CheckedPoints).Select(k => Form(period * (k + 0.5) / CheckedPoints, steps))];
        double typical = forms.Average();
        _factor = Math.Tau / period / typical;
        Normalisation = forms.Max(form => Math.Abs(form / typical - 1));
        Error = Math.Max(gap, Normalisation);
    }

    /// <summary>The largest relative error of the bilinear form on the cycle.</summary>
    public double Normalisation { get; }

    public double Error { get; }

    public double At(double time, int variable) =>
        _factor * _solver.At(_solver.Time - (time - _orbit.Period * Math.Floor(time / _orbit.Period)), variable);

    private double Form(double time, int stepsPerPeriod)
    {
        var equations = _orbit.Equations;
        var slopes = new double[equations.Jacobian.Outputs];
        double form = _orbit.Rates(time).Select((rate, i) => rate * At(time, i)).Sum();
        foreach (var alike in equations.Lags.GroupBy(entry => entry.Lag.Time))
        {
            int intervals =
                2 * (int)(Math.Max(FewestIntervals, IntervalsPerStep * stepsPerPeriod * alike.Key / _orbit.Period) / 2);
            for (int k = 0; k <= intervals; k++)
            {
                double ahead = time + alike.Key * k / intervals, weight = k == 0 || k == intervals ? 1 : 2 + 2 * (k % 2);
                double[] rates = _orbit.Rates(ahead - alike.Key);
                _orbit.Evaluate(equations.Jacobian, ahead, slopes);
                for (int i = 0; i < rates.Length; i++)
                {
                    double effect = alike.Sum(entry => slopes[i * equations.Inputs + entry.Input] * rates[entry.Lag.Variable]);
                    form += weight * alike.Key / (3 * intervals) * At(ahead, i) * effect;
                }
            }
        }

        return form;
    }
}
