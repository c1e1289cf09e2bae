using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>Follows copies of a hybrid system. A step that passes a surface is cut there, on its dense output.</summary>
internal sealed class EventSolver : IIntegrator
{
    /// <summary>The points of a step that are tested, so that a brief excursion across a surface is seen.</summary>
    private const int Samples = 8;

    /// <summary>A smaller change of a rate, as a share of its peak, is a kink.</summary>
    private const double SmallestJump = 1e-8;

    /// <summary>Events pile up when so many, and two more for each unit, come this share of the longest gap apart.</summary>
    private const double Crowded = 1e-6, MostCrowded = 12;

    /// <summary>
    /// A reset may leave the state on its surface. The next step is this share of the gap before it, and so sees the state leave.
    /// </summary>
    private const double FirstStep = 1e-4;

    /// <summary>A step below this share of the time on its clock is losing digits, as in the upswing of a spike.</summary>
    private const double Cramped = 1e-5;

    private readonly LateSystem _system;
    private readonly ModeField[] _units;
    private readonly Solver _solver;
    private readonly double[] _point, _peakRates;
    private readonly List<int> _passing = [];
    private StepCurve _curve;
    private double _gap, _longestGap, _firstStep;
    private int _crowded;

    public EventSolver(OdeSystem system, ModeField[] units, Tolerance tolerance)
    {
        (_system, _units, _point, _peakRates) = (new(system), units, new double[system.Dimension], new double[system.Dimension]);
        _solver = new(_system, tolerance);
    }

    public double Time { get; private set; }

    /// <summary>Whether the steps stay on one clock, as they must where they are stored as one path.</summary>
    public bool KeepsClock { get; init; }

    /// <summary>Whether the next step counts its time from 0 again, to keep its digits.</summary>
    public bool IsCramped => !KeepsClock && _curve.Length < Cramped * _solver.Time;

    public double[] State => _solver.State;

    public double[] Rates => _solver.Rates;

    public bool WasStiff => _solver.WasStiff;

    /// <summary>The last step's dense output, which runs on past an event.</summary>
    public StepCurve Curve => _curve with { Start = _system.Origin + _curve.Start };

    /// <summary>The event that ended the last step, if one did.</summary>
    public Crossing? Crossing { get; private set; }

    /// <summary>The surface at which events came without end, if they did.</summary>
    public int? PileUp { get; private set; }

    public void Start(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(_point);
        (Crossing, PileUp, _crowded, _gap, _longestGap, Time, _system.Origin) = (null, null, 0, 0, 0, time, 0);
        for (int k = 0; k < _units.Length; k++)
            _units[k].Adopt(InputsOf(k, time));
        _solver.Start(time, state);
    }

    public void Resume() => RestartClock(Time = 0);

    public bool Kick(int variable, double size)
    {
        State.CopyTo(_point, 0);
        _point[variable] += size;
        foreach (var (k, unit) in _units.Index())
        {
            var inputs = InputsOf(k, _solver.Time);
            if (unit.Cross(inputs) is null)
                return false;
            inputs[..unit.Dimension].CopyTo(StateOf(k));
        }

        Start(Time, _point);
        return true;
    }

    public bool Advance(double end, long mostSteps)
    {
        for (long taken = 0; Time < end; taken++)
        {
            if (taken == mostSteps || !Step(end))
                return false;
        }

        return true;
    }

    /// <summary>Takes one step, to the limit or the next event at most. False where that fails or events pile up.</summary>
    public bool Step(double limit, Budget? budget = null)
    {
        if (IsCramped)
            RestartClock(Time);
        double start = _solver.Time, end = limit - _system.Origin;
        double stop = Crossing is { Resets.Count: > 0 } ? Math.Min(end, start + _firstStep) : end;
        Crossing = null;
        if (!(budget?.Step(_solver, stop) ?? _solver.Step(stop)))
            return false;
        (_curve, Time) = (_solver.Curve(), _solver.Time == end ? limit : _system.Origin + _solver.Time);
        for (int i = 0; i < _peakRates.Length; i++)
            _peakRates[i] = Math.Max(_peakRates[i], Math.Abs(Rates[i]));
        for (int sample = 1; sample <= Samples && _units.Length > 0; sample++)
        {
            double to = double.Lerp(start, _solver.Time, (double)sample / Samples);
            if (!FindPassing(to))
                continue;
            double last = Bisection.LastTrue(double.Lerp(start, _solver.Time, (sample - 1.0) / Samples), to, this,
                static (time, self) => self.IsBefore(time));
            double beyond = Math.Max(Math.BitIncrement(last) - last, 1e-16 * (to - start));
            while (IsBefore(Math.Min(last + beyond, to)))
                beyond *= 2;
            return Cross(start, Math.Min(last + beyond, to));
        }

        _gap += _solver.Time - start;
        return true;
    }

    private void RestartClock(double origin)
    {
        _system.Origin = origin;
        _solver.Resume();
    }

    private Span<double> StateOf(int unit) => _point.AsSpan(unit * _units[0].Dimension, _units[0].Dimension);

    private Span<double> InputsOf(int unit, double time) => _units[unit].Inputs(_system.Origin + time, StateOf(unit));

    private bool HasPassed(int unit, double time)
    {
        int size = _units[unit].Dimension;
        for (int i = unit * size; i < (unit + 1) * size; i++)
            _point[i] = _curve.At(time, i);
        return _units[unit].Passed(InputsOf(unit, time)) >= 0;
    }

    /// <summary>Notes the units that are beyond a surface at this time, since only those need the search for when.</summary>
    private bool FindPassing(double time)
    {
        _passing.Clear();
        for (int unit = 0; unit < _units.Length; unit++)
        {
            if (HasPassed(unit, time))
                _passing.Add(unit);
        }

        return _passing.Count > 0;
    }

    private bool IsBefore(double time)
    {
        foreach (int unit in _passing)
        {
            if (HasPassed(unit, time))
                return false;
        }

        return true;
    }

    private bool Cross(double start, double time)
    {
        _curve.At(time, _point);
        _longestGap = Math.Max(_longestGap, _gap += time - start);
        _firstStep = Math.Max(FirstStep * _gap, 1e-14 * (time + _curve.Length));
        (_crowded, _gap) = (_gap <= Crowded * Math.Max(_longestGap, _curve.Length) ? _crowded + 1 : 0, 0);
        foreach (var (k, unit) in _units.Index())
        {
            var inputs = InputsOf(k, time);
            if (unit.Passed(inputs) is not (>= 0 and var surface))
                continue;
            var before = new Side(unit.Frozen(), [.. inputs]);
            if (_crowded > MostCrowded + 2 * _units.Length || unit.Cross(inputs) is not { } resets)
            {
                PileUp = surface;
                return false;
            }

            var after = new Side(unit.Frozen(), [.. inputs]);
            inputs[..unit.Dimension].CopyTo(StateOf(k));
            bool jumps = resets.Count > 0;
            for (int i = 0; i < unit.Dimension; i++)
                jumps |= Math.Abs(after.Rates[i] - before.Rates[i]) > SmallestJump * _peakRates[k * unit.Dimension + i];
            Crossing = new(surface, before, after, resets, jumps);
        }

        Time = _system.Origin + time;
        _solver.Start(time, _point);
        return true;
    }

    /// <summary>The system on a clock that started late.</summary>
    private sealed class LateSystem(OdeSystem system) : OdeSystem
    {
        public double Origin { get; set; }

        public override int Dimension => system.Dimension;

        public override double Cost => system.Cost;

        public override Sparsity? Sparsity => system.Sparsity;

        public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) =>
            system.Rates(Origin + time, state, rates);

        public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
            system.Jacobian(Origin + time, state, jacobian);
    }
}
