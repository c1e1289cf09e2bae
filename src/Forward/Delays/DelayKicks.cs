using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;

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

    /// <summary>Θ; NaN where the solution does not return. A kick across a threshold sets its reset off.</summary>
    public double PhaseAfter(double phase, int variable, double size)
    {
        var solver = cycle.SolverFor(Copies.One(phase), orbit.Scales.Tolerance(StepTolerance));
        var field = new DelayField(orbit.Equations, solver.At);
        var inputs = field.Inputs(0, solver.State);
        field.Adopt(inputs);
        inputs[variable] += size;
        if (field.Cross(inputs) is null)
            return double.NaN;
        solver.Start(0, inputs[..orbit.Dimension]);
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
        double[] ranges = orbit.Scales.Ranges;
        (double Ago, int Variable, double Value)[] points =
        [
            .. from k in Enumerable.Range(0, MatchedPoints)
               let ago = orbit.Equations.Longest * k / MatchedPoints
               from i in Enumerable.Range(0, orbit.Dimension)
               select (ago, i, solver.At(solver.Time - ago, i)),
        ];
        double time = _mesh.MinBy(at => Misses(at).Sum(Math.Abs));
        for (int iteration = 0; iteration < MostIterations && double.IsFinite(time); iteration++)
        {
            double[] slopes = Array.ConvertAll(points, at => orbit.Rates(time - at.Ago)[at.Variable] / ranges[at.Variable]);
            time += Vectors.Dot(slopes, Misses(time)) / Vectors.Dot(slopes, slopes);
        }

        return double.IsFinite(time) && Misses(time).Max(Math.Abs) < Near ? time : double.NaN;

        double[] Misses(double when) => Array.ConvertAll(points, at =>
            orbit.Equations.Space.Difference(at.Variable, at.Value, orbit.At(when - at.Ago, at.Variable)) / ranges[at.Variable]);
    }
}
