using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Slow;

/// <summary>
/// The cycles over a range of a parameter q, with ω(q), Z(θ, q) and ξ(θ, q) = −Z·∂X/∂q, which is ∂Θ/∂q at a fixed state. They are
/// tabulated at evenly spaced values, and cubic in between.
/// </summary>
internal sealed class CycleFamily
{
    public const int Values = 25;

    private const int Phases = 1024;

    /// <summary>The step of the difference in q, as a share of the range.</summary>
    private const double Difference = 1e-4;

    /// <summary>In ln ω: a change between neighbours that is a jump if their slopes explain less than a third of it.</summary>
    private const double Jump = 0.1;

    private readonly OdeModel _model;
    private readonly string _parameter;
    private readonly double _low, _spacing;
    private readonly CancellationToken _cancellation;
    private readonly double[][] _starts = new double[Values][], _xi = new double[Values][], _z = new double[Values][];
    private readonly double[] _omega = new double[Values];

    /// <exception cref="UnanswerableException">The model has no smooth cycle at some value, or its period jumps.</exception>
    public CycleFamily(OdeModel model, string parameter, (double Low, double High) range, int input,
        CancellationToken cancellation)
    {
        (_model, _parameter, _low, _spacing, _cancellation) =
            (model, parameter, range.Low, (range.High - range.Low) / (Values - 1), cancellation);
        double step = Difference * (range.High - range.Low), slope = 0;
        for (int k = 0; k < Values; k++)
        {
            // Each search starts on its neighbour's cycle, so that all belong to one branch.
            var cycle = Reduce(ValueAt(k), k == 0 ? [.. model.Start] : _starts[k - 1]);
            (_starts[k], _omega[k]) = (cycle.StatesAt(1), cycle.Omega);
            var (below, above) = (Reduce(ValueAt(k) - step, _starts[k]), Reduce(ValueAt(k) + step, _starts[k]));
            double before = slope;
            slope = Math.Abs(Math.Log(above.Omega / below.Omega)) / (2 * step);
            if (k > 0 && Math.Abs(Math.Log(_omega[k] / _omega[k - 1])) > Math.Max(Jump, 3 * _spacing * Math.Max(before, slope)))
            {
                throw new UnanswerableException($"Between {parameter} = {Number(ValueAt(k - 1), 6)} and {Number(ValueAt(k), 6)} "
                    + Invariant($"the period jumps from {Math.Tau / _omega[k - 1]} to {cycle.Period}, so the cycles are not one ")
                    + "family. Keep the slow input to one side of that.");
            }

            _z[k] = Angle.Tabulate(Phases, phase => cycle.ZAt(phase)[input]);
            _xi[k] = Angle.Tabulate(Phases, phase =>
            {
                double[] from = below.StatesAt(phase), to = above.StatesAt(phase);
                return -cycle.ZAt(phase).Select((z, i) => z * cycle.Space.Difference(i, to[i], from[i])).Sum() / (2 * step);
            });
        }
    }

    public double ValueAt(int index) => _low + index * _spacing;

    public double Omega(double value) => Cubic.At(_omega, (value - _low) / _spacing);

    public double Xi(double phase, double value) => Read(_xi, phase, value);

    public double Z(double phase, double value) => Read(_z, phase, value);

    public LimitCycle CycleAt(double value) =>
        Reduce(value, _starts[Math.Clamp((int)Math.Round((value - _low) / _spacing), 0, Values - 1)]);

    private double Read(double[][] tables, double phase, double value)
    {
        double position = (value - _low) / _spacing;
        int k = Math.Clamp((int)position, 1, Values - 3);
        var (a, b, c, d) = Cubic.Weights(position - k);
        return a * Cubic.Periodic(tables[k - 1], phase) + b * Cubic.Periodic(tables[k], phase)
            + c * Cubic.Periodic(tables[k + 1], phase) + d * Cubic.Periodic(tables[k + 2], phase);
    }

    private LimitCycle Reduce(double value, double[] start)
    {
        try
        {
            var model = _model.WithParameter(_parameter, value).WithStart(start);
            return new AdjointMethod { Grid = 4 }.Reduce(model, _cancellation).Cycle;
        }
        catch (UnanswerableException refusal)
        {
            throw new UnanswerableException($"The slow input takes {_parameter} to {Number(value, 6)}, where the "
                + $"family of cycles ends. Keep it within a narrower range. {refusal.Message}");
        }
    }
}
