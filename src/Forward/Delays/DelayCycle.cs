using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// A cycle of delay equations. Z is the response to a kick of the present state, which leaves the past as it was.
/// </summary>
internal sealed class DelayCycle(DelayOrbit orbit, DelayAdjoint adjoint, Findings findings) : Rhythm
{
    private const double MonodromyTolerance = 1e-8, KickTolerance = 1e-10;

    /// <summary>The points that stand for a deviation's history, and the periods spent on its multipliers.</summary>
    private const int HistoryPoints = 257, Applications = 18;

    /// <summary>Exponent × period. The discrete history does not tell a weaker attraction from none.</summary>
    private const double Neutral = 1e-4;

    /// <summary>A kicked solution is back when it is this near in ranges, and two readings agree this well in radians.</summary>
    private const double Near = 1e-6, Agreement = 1e-7;

    /// <summary>
    /// A kicked solution is given up after so many relaxation times or periods, or so many times the usual steps.
    /// </summary>
    private const int MostLegs = 60, MostEffort = 200;

    private const int MatchedPoints = 12, MostIterations = 8;

    public override SystemKind Kind => SystemKind.Delay;

    public override double Period => orbit.Period;

    public override Scales Scales => orbit.Scales;

    public override Findings Findings => findings;

    public override int StepsPerPeriod { get; } = orbit.Mesh(perStep: 1).Length;

    public override Accuracy Accuracy => new(Inexact: 1e-5, Wrong: 1e-3, Average: 1e-7);

    /// <exception cref="UnanswerableException">The history leads to no attracting cycle.</exception>
    public static DelayCycle Of(DelayEquations equations, Budget budget)
    {
        var orbit = DelaySearch.Find(equations, budget);
        var (leading, logs) = Multipliers(orbit, budget.Renewed());
        if (leading > -Neutral)
        {
            throw leading < Neutral ? NoCycle.Neutral(orbit.Period) : new UnanswerableException(
                "The start leads to a cycle that is unstable, and holds only by symmetry. Give an uneven start with --start.");
        }

        double[] mesh = orbit.Mesh(perStep: 4);
        int variable = Enumerable.Range(0, orbit.Dimension).First(i =>
            i == orbit.Dimension - 1
                || mesh.Any(time => Math.Abs(orbit.At(time, i) - orbit.At(0, i)) > 1e-7 * orbit.Scales.Sizes[i]));
        int top = Enumerable.Range(0, mesh.Length).MaxBy(k => orbit.At(mesh[k], variable));
        double origin = Bisection.LastTrue(top == 0 ? mesh[^1] - orbit.Period : mesh[top - 1],
            top + 1 < mesh.Length ? mesh[top + 1] : orbit.Period, variable, (time, i) => orbit.Rates(time)[i] > 0);
        var adjoint = new DelayAdjoint(orbit, budget.Renewed());
        return new(orbit, adjoint, new(Array.ConvertAll(logs, log => log / orbit.Period), orbit.Closure, adjoint.Normalisation,
            adjoint.Error, $"the highest maximum of {equations.Variables[variable]}"))
        { Origin = origin };
    }

    /// <summary>Phase 0 on the orbit's clock.</summary>
    private double Origin { get; init; }

    public override void State(double phase, Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            state[i] = orbit.At(TimeAt(phase), i);
    }

    public override void Z(double phase, Span<double> z)
    {
        for (int i = 0; i < z.Length; i++)
            z[i] = adjoint.At(TimeAt(phase), i);
    }

    public override double[] Mesh() => Array.ConvertAll(orbit.Mesh(perStep: 1), time => Angle.Wrap(Omega * (time - Origin)));

    public override IIntegrator Launch(Copies copies, Tolerance tolerance) => SolverFor(copies, tolerance);

    private DelaySolver SolverFor(Copies copies, Tolerance tolerance)
    {
        var (equations, size) = (orbit.Equations, Dimension);
        var solver = new DelaySolver(
            past => copies.Wire(
                [.. copies.Speeds.Select((speed, k) => new DelayField(equations, (time, i) => past(time, k * size + i), speed))]),
            (time, i) => orbit.At(TimeAt(copies.Phases[i / size]) + copies.Speeds[i / size] * time, i % size),
            tolerance, [.. copies.Speeds.SelectMany(speed => equations.Delays.Select(delay => delay / speed)).Distinct()],
            equations.Longest / copies.Speeds.Min());
        solver.Start(0, StatesAt(copies.Phases));
        return solver;
    }

    public override double[] PhasesAfterKicks(int variable, double size, int count, CancellationToken cancellation)
    {
        double relaxation = findings.Exponents is [var leading, ..] ? -1 / leading : 0;
        double leg = Math.Max(Math.Max(Period, orbit.Equations.Longest), relaxation);
        double[] mesh = orbit.Mesh(perStep: 2);
        long mostSteps = (long)(MostEffort * StepsPerPeriod * leg / Period);
        return Parallelism.Map(count, k =>
        {
            var solver = SolverFor(Copies.One(Math.Tau * k / count), Scales.Tolerance(KickTolerance));
            solver.State[variable] += size;
            solver.Start(0, solver.State);
            double previous = double.NaN;
            for (int legs = 1; legs <= MostLegs && solver.Advance(legs * leg, mostSteps); legs++)
            {
                double reading = Omega * (Match(solver, mesh) - Origin - solver.Time);
                if (Math.Abs(Angle.WrapSigned(reading - previous)) < Agreement)
                    return Angle.Wrap(reading);
                previous = reading;
            }

            return double.NaN;
        }, cancellation);
    }

    /// <summary>A deviation's history is a table of points, between which it is cubic.</summary>
    private static (double Leading, double[] Converged) Multipliers(DelayOrbit orbit, Budget budget)
    {
        var (equations, sizes) = (orbit.Equations, orbit.Scales.Sizes);
        double spacing = equations.Longest / (HistoryPoints - 1);
        return Arnoldi.Logs(history =>
        {
            double Before(double time, int i) =>
                sizes[i] * Cubic.At(history.AsSpan(i * HistoryPoints, HistoryPoints), (time + equations.Longest) / spacing);
            var solver = new DelaySolver(past => new DelayLinearisation(orbit, past, adjoint: false), Before,
                new(MonodromyTolerance, Array.ConvertAll(sizes, size => 0.1 * size)), equations.Delays, equations.Longest);
            solver.Start(0, [.. sizes.Select((_, i) => Before(0, i))]);
            solver.Advance(orbit.Period, budget);
            return Sampled((time, i) => solver.At(orbit.Period + time, i));
        }, Sampled((time, i) => orbit.Rates(time)[i]), Applications);

        double[] Sampled(Func<double, int, double> deviation) => [.. sizes.SelectMany((size, i) =>
            Enumerable.Range(0, HistoryPoints).Select(k => deviation(k * spacing - equations.Longest, i) / size))];
    }

    private double TimeAt(double phase) => Origin + phase / Omega;

    /// <summary>The time on the orbit whose history fits the solver's, by least squares; NaN where none is near.</summary>
    private double Match(DelaySolver solver, double[] mesh)
    {
        (double Ago, int Variable, double Value)[] points =
        [
            .. from k in Enumerable.Range(0, MatchedPoints)
               let ago = orbit.Equations.Longest * k / MatchedPoints
               from i in Enumerable.Range(0, Dimension)
               select (ago, i, solver.At(solver.Time - ago, i)),
        ];
        double time = mesh.MinBy(at => Misses(at).Max(Math.Abs));
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] slopes =
                Array.ConvertAll(points, at => orbit.Rates(time - at.Ago)[at.Variable] / Scales.Ranges[at.Variable]);
            time += SmallMatrix.Dot(slopes, Misses(time)) / SmallMatrix.Dot(slopes, slopes);
        }

        return double.IsFinite(time) && Misses(time).Max(Math.Abs) < Near ? time : double.NaN;

        double[] Misses(double when) =>
            Array.ConvertAll(points, at => (at.Value - orbit.At(when - at.Ago, at.Variable)) / Scales.Ranges[at.Variable]);
    }
}
