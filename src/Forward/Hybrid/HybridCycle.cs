using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Hybrid;

/// <summary>A cycle with resets or switches. At an event's own phase, its curves have their values after the event.</summary>
internal sealed class HybridCycle : StateCycle
{
    /// <summary>A time this share of the period before an event is the event's own, but for rounding.</summary>
    private const double SameTime = 1e-12;

    /// <summary>As a share of a variable's size: less is no movement, and no difference between two heights.</summary>
    private const double Level = 1e-7;

    private const int PointsPerStep = 4;

    private readonly HybridEquations _equations;
    private readonly HybridOrbit _orbit;
    private readonly HybridAdjoint _adjoint;
    private readonly double[] _starts;
    private readonly int[] _jumpingArcs;
    private readonly double _origin;

    public HybridCycle(HybridEquations equations, StateSpace space, HybridOrbit orbit, double[] exponents, HybridAdjoint adjoint)
        : base(space, orbit.Start, orbit.End)
    {
        (_equations, _orbit, _adjoint, _starts) = (equations, orbit, adjoint, [.. orbit.Arcs.Select(arc => arc.Start)]);
        _jumpingArcs = [.. Enumerable.Range(0, _starts.Length).Where(k => orbit.Arcs[k].End is { Jumps: true })];
        (_origin, string landmark) = FindOrigin();
        Findings = new(exponents, orbit.Closure, adjoint.Normalisation, adjoint.Error, landmark);
        JumpPhases = Array.ConvertAll(_jumpingArcs, k => PhaseAt(_starts[k + 1]));
    }

    public override SystemKind Kind => SystemKind.Hybrid;

    public override double Period => _orbit.Period;

    public override Scales Scales => _orbit.Scales;

    public override Findings Findings { get; }

    public override IReadOnlyList<double> JumpPhases { get; }

    public override int StepsPerPeriod => _orbit.Arcs.Sum(arc => arc.Path.Path.Steps.Count);

    /// <summary>Across jumps the trapezium rule gains only one bit for each doubling of its points.</summary>
    public override Accuracy Accuracy => base.Accuracy with { Average = 1e-3 };

    public override void State(double phase, Span<double> state)
    {
        var (arc, time) = Locate(phase);
        _orbit.Arcs[arc].Path.Path.At(time, state);
        Fold(state);
    }

    public override void Z(double phase, Span<double> z)
    {
        var (arc, time) = Locate(phase);
        _adjoint.At(arc, time, z);
    }

    public override double[] Mesh() => [.. Points().Select(point => PhaseAt(point.Arc.Start + point.Time))];

    public override (double[] Phases, double[][] States) Waypoints()
    {
        double[] phases = Mesh();
        return (phases, Array.ConvertAll(phases, phase => StatesAt(phase)));
    }

    public override IIntegrator Launch(Copies copies, Tolerance tolerance)
    {
        ModeField[] units = [.. copies.Phases.Select(_ => new ModeField(_equations))];
        var solver = new EventSolver(copies.Wire([.. units]), units, tolerance);
        solver.Start(0, StatesAt(copies.Phases));
        return solver;
    }

    public override List<Jump> Jumps() =>
        [.. _jumpingArcs.Zip(JumpPhases, Sides).SelectMany(sides => sides).OrderBy(jump => jump.Phase)];

    private IEnumerable<Jump> Sides(int k, double phase)
    {
        var arc = _orbit.Arcs[k];
        double[] before = [.. arc.End!.Before.State], after = [.. arc.End.After.State];
        double[] zBefore = new double[Dimension], zAfter = new double[Dimension];
        Fold(before);
        Fold(after);
        _adjoint.At(k, arc.Path.Period, zBefore);
        _adjoint.At(k + 1, 0, zAfter);
        return _equations.Variables.Select((name, i) => new Jump(phase, name, before[i], after[i], zBefore[i], zAfter[i]));
    }

    /// <summary>A kick across a threshold sets its reset off.</summary>
    protected override void Kick(double[] state, int variable, double size)
    {
        var field = new ModeField(_equations);
        field.Adopt(state);
        state[variable] += size;
        if (field.Cross(state) is null)
            state[variable] = double.NaN;
    }

    private IEnumerable<(Arc Arc, double Time)> Points() =>
        _orbit.Arcs.SelectMany(arc => arc.Path.Mesh(PointsPerStep).Select(time => (arc, time)));

    private double PhaseAt(double time) => Angle.Wrap(Omega * (time - _origin));

    private (int Arc, double Time) Locate(double phase)
    {
        double time = Angle.Wrap(phase + Omega * _origin) / Omega;
        int arc = Math.Max(0, Sorted.LastAtOrBelow<double>(_starts, time + SameTime * Period));
        return (arc, Math.Max(0, time - _starts[arc]));
    }

    /// <summary>The highest point of the first variable that moves. For one that rotates, the first event.</summary>
    private (double Time, string Landmark) FindOrigin()
    {
        var points = Points().Select(point => (point.Arc, point.Time, State: point.Arc.Path.At(point.Time))).ToList();
        int variable = Enumerable.Range(0, Dimension).FirstOrDefault(i =>
            points.Exists(point => Math.Abs(point.State[i] - _orbit.Start[i]) > Level * Scales.Sizes[i]));
        var (arc, time, top) = points.MaxBy(point => point.State[variable]);
        string name = _equations.Variables[variable];
        if (Rotates(variable))
            return (_starts[_jumpingArcs[0] + 1], $"an event, since {name} rotates");
        foreach (int k in _jumpingArcs)
        {
            var end = _orbit.Arcs[k].End!;
            if (top[variable] - Math.Max(end.Before.State[variable], end.After.State[variable]) < Level * Scales.Sizes[variable])
                return (_starts[k + 1], $"the {(end.Resets.Count > 0 ? "reset" : "switch")} at the maximum of {name}");
        }

        double reach = arc.Path.Path.Steps[arc.Path.Path.StepAt(time)].Length / PointsPerStep;
        double peak = Bisection.LastTrue(arc.Start + time - reach, arc.Start + time + reach, this, (at, cycle) =>
        {
            var (k, local) = cycle.Locate(Omega * at);
            return _orbit.Arcs[k].Path.Flow(local)[variable] > 0;
        });
        return (peak, $"the maximum of {name}");
    }
}
