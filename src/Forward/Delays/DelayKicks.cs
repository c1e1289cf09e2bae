using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Hybrid;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>Follows a kicked solution of delay equations until its history is again a stretch of the cycle.</summary>
internal sealed class DelayKicks(DelayCycle cycle, DelayOrbit orbit)
{
    private const double StepTolerance = 1e-10;

    /// <summary>A kicked solution is back when it is this near in ranges, and two readings agree this well in radians.</summary>
    private const double Near = 1e-6, Agreement = 1e-7;

    /// <summary>
    /// A kicked solution is given up after so many relaxation times or periods, or so many times the usual steps.
    /// </summary>
    private const int MostLegs = 60, MostEffort = 200;

    /// <summary>Lengthens a leg by no simple fraction, so that a reading that fails at a jump is not made there again.</summary>
    private const double Stretch = 1.0618;

    private const int MatchedPoints = 12, MostIterations = 8;

    private readonly double[] _mesh = orbit.Mesh(perStep: 2);

    private readonly double _leg = Stretch * Math.Max(
        Math.Max(orbit.Period, orbit.Equations.Longest), cycle.Findings.Exponents is [var leading, ..] ? -1 / leading : 0);

    private double[][] MeshHistories => field ??= Array.ConvertAll(_mesh, HistoryAt);

    /// <summary>Θ; NaN where the solution does not return.</summary>
    public double PhaseAfter(double phase, int variable, double size)
    {
        var solver = cycle.SolverFor(Copies.One(phase), orbit.Scales.Tolerance(StepTolerance));
        return solver.Kick(variable, size) ? Follow(solver) : double.NaN;
    }

    /// <inheritdoc cref="PhaseReader"/>
    public double PhaseOf(IIntegrator copies, int copy, double speed)
    {
        var (running, equations, first) = ((DelaySolver)copies, orbit.Equations, copy * orbit.Dimension);
        var solver = new DelaySolver(
            Wire, (time, i) => running.At(running.Time + time / speed, first + i), orbit.Scales.Tolerance(StepTolerance),
            equations.Delays, equations.Longest);
        solver.ExpectAs(running, speed);
        solver.Start(0, running.State.AsSpan(first, orbit.Dimension));
        return Follow(solver);

        (OdeSystem, ModeField[]) Wire(Func<double, int, double> past)
        {
            var field = new DelayField(equations, past);
            return (field, equations.Hybrid.HasEvents ? [field] : []);
        }
    }

    private double Follow(DelaySolver solver)
    {
        double previous = double.NaN;
        long mostSteps = (long)(MostEffort * orbit.Steps * _leg / orbit.Period);
        for (int legs = 1; legs <= MostLegs && solver.Advance(legs * _leg, mostSteps); legs++)
        {
            double reading = cycle.PhaseAt(Match(solver) - solver.Time);
            if (Math.Abs(Angle.WrapSigned(reading - previous)) < Agreement)
                return reading;
            previous = double.IsNaN(reading) ? previous : reading;
        }

        return double.NaN;
    }

    /// <summary>The time on the orbit whose history fits the solver's, by least squares; NaN where none is near.</summary>
    private double Match(DelaySolver solver)
    {
        double[] history = History((ago, i) => solver.At(solver.Time - ago, i));
        double time = _mesh[Enumerable.Range(0, _mesh.Length).MinBy(k => Misses(history, MeshHistories[k]).Sum(Math.Abs))];
        double change = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && Math.Abs(cycle.Omega * change) > Agreement / 100; iteration++)
        {
            double[] slopes = History((ago, i) => orbit.Rates(time - ago)[i] / orbit.Scales.Ranges[i]);
            change = Vectors.Dot(slopes, Misses(history, HistoryAt(time))) / Vectors.Dot(slopes, slopes);
            time += change;
        }

        return double.IsFinite(time) && Misses(history, HistoryAt(time)).Max(Math.Abs) < Near ? time : double.NaN;
    }

    private double[] HistoryAt(double time) => History((ago, i) => orbit.At(time - ago, i));

    /// <summary>A function of the time ago and the variable, at the matched points.</summary>
    private double[] History(Func<double, int, double> value)
    {
        var values = new double[MatchedPoints * orbit.Dimension];
        for (int k = 0; k < values.Length; k++)
            values[k] = value(orbit.Equations.Longest * (k / orbit.Dimension) / MatchedPoints, k % orbit.Dimension);
        return values;
    }

    private double[] Misses(double[] history, double[] onOrbit)
    {
        var misses = new double[history.Length];
        for (int k = 0, i = 0; k < misses.Length; k++, i = k % orbit.Dimension)
            misses[k] = orbit.Equations.Space.Difference(i, history[k], onOrbit[k]) / orbit.Scales.Ranges[i];
        return misses;
    }
}
