using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Responses;

/// <summary>
/// The asymptotic phase Θ. A state is followed until it is near the cycle, where its isochron is the plane Z(θ)·(x − X(θ)) = 0
/// but for the square of the distance; then Θ = θ − ωt.
/// </summary>
internal sealed class PhaseFunction
{
    private const double StepTolerance = 1e-9;

    /// <summary>In ranges: near enough to try for a reading, and to trust one.</summary>
    private const double Approaching = 0.3, Near = 1e-4;

    /// <summary>In radians: two readings in a row must agree this well.</summary>
    private const double Agreement = 1e-6;

    /// <summary>The shortest time between readings, in periods; not a simple fraction, so that they fall at new phases.</summary>
    private const double ShortestLeg = 0.23;

    /// <summary>A state is given up after this many legs, which are at least 30 periods and 130 relaxation times.</summary>
    private const int MostLegs = 130;

    /// <summary>A state is given up when a leg takes this many times the steps that it would take on the cycle.</summary>
    private const double MostEffort = 200;

    /// <summary>Steps for a whole map: some minutes of one core.</summary>
    private const double MostSteps = 5e8;

    private const int MostIterations = 8;

    private readonly StateCycle _cycle;
    private readonly double[] _phases;
    private readonly double[][] _states;
    private readonly double _leg, _stepsPerLeg;

    public PhaseFunction(StateCycle cycle)
    {
        (_cycle, (_phases, _states)) = (cycle, cycle.Waypoints());
        _leg = Math.Max(ShortestLeg * cycle.Period, cycle.Findings.Exponents is [var leading, ..] ? -1 / leading : 0);
        _stepsPerLeg = _phases.Length * _leg / cycle.Period;
    }

    /// <summary>Θ for a table of states, row by row; <paramref name="place"/> writes the state of a row and a column.</summary>
    public double[] Over(int rows, int columns, Action<int, int, double[]> place, CancellationToken cancellation)
    {
        if (_stepsPerLeg * Math.Log(1 / Near) * rows * columns > MostSteps)
        {
            throw new UnanswerableException($"Following {Counted((long)rows * columns, "state")} back to this cycle would "
                + "take too long, since it attracts weakly or is costly to follow. Ask for fewer points.");
        }

        return [.. Parallelism.Map(rows, row =>
        {
            var probe = NewProbe();
            double[] state = new double[_cycle.Dimension], phases = new double[columns];
            for (int column = 0; column < columns; column++)
            {
                Cancellation.Check(cancellation);
                place(row, column, state);
                phases[column] = probe.PhaseOf(state);
            }

            return phases;
        }, cancellation).SelectMany(phases => phases)];
    }

    public Probe NewProbe() => new(this, _cycle);

    /// <summary>The working memory of one thread.</summary>
    internal sealed class Probe(PhaseFunction function, StateCycle cycle)
    {
        private readonly IIntegrator _solver = cycle.Launch(Copies.One(0), cycle.Scales.Tolerance(StepTolerance));
        private readonly double[] _point = new double[cycle.Dimension], _z = new double[cycle.Dimension];
        private readonly double[] _ranges = cycle.Scales.Ranges;

        public double PhaseOf(ReadOnlySpan<double> state)
        {
            _solver.Start(0, state);
            double previous = double.NaN;
            long mostSteps = (long)(MostEffort * function._stepsPerLeg);
            for (int leg = 1; leg <= MostLegs && _solver.Advance(leg * function._leg, mostSteps); leg++)
            {
                double reading = Read(_solver.State) - cycle.Omega * _solver.Time;
                if (Math.Abs(Angle.WrapSigned(reading - previous)) < Agreement)
                    return Angle.Wrap(reading);
                previous = reading;
            }

            return double.NaN;
        }

        /// <summary>The phase of a state near the cycle, by Newton's method; NaN for one that is not near.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Read(double[] state)
        {
            double nearest = Approaching, phase = double.NaN;
            for (int k = 0; k < function._states.Length; k++)
            {
                double[] point = function._states[k];
                if (Math.Abs(cycle.Space.Difference(0, state[0], point[0])) < nearest * _ranges[0]
                    && cycle.Space.Distance(state, point, _ranges) is var distance && distance < nearest)
                {
                    (nearest, phase) = (distance, function._phases[k]);
                }
            }

            for (int iteration = 0; iteration < MostIterations && double.IsFinite(phase); iteration++)
            {
                cycle.State(phase, _point);
                cycle.Z(phase, _z);
                double change = 0;
                for (int i = 0; i < state.Length; i++)
                    change += _z[i] * cycle.Space.Difference(i, state[i], _point[i]);
                phase += change;
                if (Math.Abs(change) < Agreement / 10)
                    return cycle.Space.Distance(state, _point, _ranges) < Near ? phase : double.NaN;
            }

            return double.NaN;
        }
    }
}
