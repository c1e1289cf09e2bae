using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Hybrid;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// A cycle of delay equations. Z is the response to a kick of the present state, which leaves the past as it was. At a jump's own
/// phase, the curves have their values after it.
/// </summary>
internal sealed class DelayCycle : Rhythm
{
    /// <summary>The logarithm of a multiplier. The discrete history does not tell a weaker attraction from none.</summary>
    private const double Neutral = 1e-4;

    /// <summary>As a share of a variable's size: less is no movement, and no difference between two heights.</summary>
    private const double Level = 1e-7;

    private readonly DelayOrbit _orbit;
    private readonly Moment[] _moments;
    private readonly DelayAdjoint _adjoint;
    private readonly double[] _turns, _jumpTimes;
    private readonly double _origin;

    private DelayCycle(DelayOrbit orbit, Moment[] moments, double[] exponents, DelayAdjoint adjoint)
    {
        (_orbit, _moments, _adjoint) = (orbit, moments, adjoint);
        _turns = [.. orbit.Equations.Space.Turns.Select((turn, i) => Math.Abs(Travel(i)) > turn / 2 ? turn : 0)];
        (_origin, string landmark) = FindOrigin();
        _jumpTimes = [.. moments.Where(moment => moment.Carry is not null).Select(moment => moment.Time)
            .Union(moments.SelectMany(moment => moment.Causes).Select(cause => cause.Time)).OrderBy(PhaseAt)];
        JumpPhases = Array.ConvertAll(_jumpTimes, PhaseAt);
        Findings = new(exponents, orbit.Closure, adjoint.Normalisation, adjoint.Error, landmark);
    }

    public override SystemKind Kind => SystemKind.Delay;

    public override double Period => _orbit.Period;

    public override Scales Scales => _orbit.Scales;

    public override Findings Findings { get; }

    public override IReadOnlyList<double> JumpPhases { get; }

    public override int StepsPerPeriod => _orbit.Steps;

    /// <summary>Across jumps the trapezium rule gains only one bit for each doubling of its points.</summary>
    public override Accuracy Accuracy => new(Inexact: 1e-5, Wrong: 1e-3, Average: _jumpTimes.Length == 0 ? 1e-7 : 1e-3);

    /// <exception cref="UnanswerableException">The history leads to no attracting cycle.</exception>
    public static DelayCycle Of(DelaySearch search, Budget budget)
    {
        for (bool isPushed = false; ; isPushed = true)
        {
            var orbit = search.Find();
            var moments = DelayEvents.Of(orbit);
            var multipliers = new DelayMultipliers(orbit, moments);
            var (leading, logs) = multipliers.Logs(budget.Renewed());
            if (leading < -Neutral)
            {
                double[] exponents = Array.ConvertAll(logs, log => log / multipliers.Duration);
                return new(orbit, moments, exponents, new(orbit, moments, budget.Renewed()));
            }

            if (leading < Neutral || isPushed)
            {
                throw leading < Neutral ? NoCycle.Neutral(orbit.Period) : new UnanswerableException(
                    "The start leads to an unstable cycle, which holds only by symmetry. Give an uneven start with --start.");
            }

            search.Push();
        }
    }

    public override void State(double phase, Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            state[i] = _orbit.At(TimeAt(phase), i);
        Fold(state);
    }

    public override void Z(double phase, Span<double> z)
    {
        for (int i = 0; i < z.Length; i++)
            z[i] = _adjoint.At(TimeAt(phase), i);
    }

    public override double[] Mesh() => Array.ConvertAll(_orbit.Mesh(perStep: 1), PhaseAt);

    public override List<Jump> Jumps() =>
    [
        .. from time in _jumpTimes
           let before = time - _orbit.Aside
           let after = time + _orbit.Aside
           from i in Enumerable.Range(0, Dimension)
           select new Jump(PhaseAt(time), _orbit.Equations.Variables[i], Folded(_orbit.At(before, i), i),
               Folded(_orbit.At(after, i), i), _adjoint.At(before, i), _adjoint.At(after, i)),
    ];

    public override bool Rotates(int variable) => _turns[variable] > 0;

    public override void Fold(Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            state[i] = Folded(state[i], i);
    }

    public override IIntegrator Launch(Copies copies, Tolerance tolerance) => SolverFor(copies, tolerance);

    public override double[] PhasesAfterKicks(int variable, double size, double[] phases, CancellationToken cancellation)
    {
        var kicks = new DelayKicks(this, _orbit);
        return Parallelism.Map(phases.Length, k => kicks.PhaseAfter(phases[k], variable, size), cancellation);
    }

    public override PhaseReader NewReader() => new DelayKicks(this, _orbit).PhaseOf;

    public DelaySolver SolverFor(Copies copies, Tolerance tolerance)
    {
        var (equations, size) = (_orbit.Equations, Dimension);
        var solver = new DelaySolver(
            Wire, (time, i) => _orbit.At(TimeAt(copies.Phases[i / size]) + copies.Speeds[i / size] * time, i % size),
            tolerance, [.. copies.Speeds.SelectMany(speed => equations.Delays.Select(delay => delay / speed)).Distinct()],
            equations.Longest / copies.Speeds.Min());

        // The history has no steps to tell of its events, so the first steps stop where they return and between them.
        double[] times = Array.ConvertAll(_moments, moment => moment.Time);
        foreach (double time in times.Concat(times.Zip(times.Skip(1), (a, b) => (a + b) / 2)))
        {
            foreach (var (phase, speed) in copies.Phases.Zip(copies.Speeds))
            {
                for (double ahead = _orbit.Wrap(time - TimeAt(phase)); ahead < equations.Longest; ahead += Period)
                    solver.Expect(ahead / speed);
                for (double ago = _orbit.Wrap(TimeAt(phase) - time); ago < 2 * equations.Longest; ago += Period)
                    solver.ExpectEchoes(-ago / speed);
            }
        }

        solver.Start(0, StatesAt(copies.Phases));
        return solver;

        (OdeSystem, ModeField[]) Wire(Func<double, int, double> past)
        {
            ModeField[] units =
                [.. copies.Speeds.Select((speed, k) => new DelayField(equations, (time, i) => past(time, k * size + i), speed))];
            return (copies.Wire([.. units]), equations.Hybrid.HasEvents ? units : []);
        }
    }

    /// <summary>Of a time on the orbit's clock.</summary>
    public double PhaseAt(double time) => Angle.Wrap(Omega * (time - _origin));

    private double TimeAt(double phase) => _origin + phase / Omega + _orbit.Aside;

    private double Travel(int variable) => _orbit.At(-_orbit.Aside, variable) - _orbit.At(0, variable);

    /// <summary>An angle a rounding error short of a whole turn counts as 0.</summary>
    private double Folded(double value, int variable) =>
        Rotates(variable) ? value - _turns[variable] * Math.Floor(value / _turns[variable] + 1e-10) : value;

    /// <summary>The highest point of the first variable that moves or, if that rotates, where it passes 0.</summary>
    private (double Time, string Landmark) FindOrigin()
    {
        double aside = _orbit.Aside;
        double[] mesh = [.. _orbit.Mesh(perStep: 4), Period - aside], sizes = Scales.Sizes;
        int variable = Enumerable.Range(0, Dimension)
            .FirstOrDefault(i => mesh.Any(time => Math.Abs(_orbit.At(time, i) - _orbit.At(0, i)) > Level * sizes[i]));
        string name = _orbit.Equations.Variables[variable];
        if (Rotates(variable))
        {
            var zero = new ReturnSection(variable, 0, Math.Sign(Travel(variable)), _turns[variable]);
            var (from, to) = mesh.Zip(mesh.Skip(1)).FirstOrDefault(step => Passes(step.First, step.Second));
            return (Bisection.LastTrue(from, to, from, (end, start) => !Passes(start, end)), $"the passage of {name} through 0");

            bool Passes(double start, double end) => zero.Passed(Value(start), Value(end)) is not null;
        }

        int top = Enumerable.Range(0, mesh.Length - 1).MaxBy(k => Value(mesh[k]));
        double least = Value(mesh[top]) - Level * sizes[variable];
        var jumps = _moments.Where(moment => moment.Causes.Length > 0).OrderBy(moment => moment.Carry is null);
        if (jumps.FirstOrDefault(moment => Math.Max(Value(moment.Time - aside), Value(moment.Time + aside)) > least) is { } peak)
            return (peak.Time, $"the {(peak.Carry is null ? "switch" : "reset")} at the maximum of {name}");
        double[] near = [.. mesh.Select(at => Math.IEEERemainder(at - mesh[top], Period)).Where(gap => Math.Abs(gap) > aside)];
        return (mesh[top] + Bisection.LastTrue(near.Where(gap => gap < 0).Max(), near.Where(gap => gap > 0).Min(), mesh[top],
            (gap, time) => _orbit.Rates(time + gap)[variable] > 0), $"the highest maximum of {name}");

        double Value(double time) => _orbit.At(time, variable);
    }
}
