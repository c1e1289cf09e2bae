using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Follows the solution from its start to the stable cycle that it approaches. Each round lays a section through the present
/// state and waits, longer than the round before, for a near return, which shooting then tries to close.
/// </summary>
internal sealed class CycleSearch
{
    private const double SearchTolerance = 1e-9;
    private const double FirstRoundSteps = 60, RoundGrowth = 1.5;

    /// <summary>In ranges: near enough for Newton's method.</summary>
    private const double NearReturn = 1e-3;

    /// <summary>In tolerances: what the errors of one period's steps can add up to.</summary>
    private const double Closed = 1e3;

    /// <summary>
    /// Newton's method stalls on a family of cycles, but an orbit that closes this well still shows the family.
    /// </summary>
    private const double NearlyClosed = 1e-7;

    /// <summary>Exponent × period. A cycle that attracts more weakly cannot be told from a neutral one.</summary>
    private const double Neutral = 1e-6;

    /// <summary>A solution that moves by less than this share of each variable's peak in a round is at rest.</summary>
    private const double Still = 1e-7;

    /// <summary>
    /// The share of its peak by which each variable is pushed off a rest state or a cycle that may be unstable.
    /// </summary>
    private const double Nudge = 1e-4;

    private const double Unbounded = 1e30, Forever = 1e40;

    private readonly VectorField _field;
    private readonly StateSpace _space;
    private readonly double _tolerance;
    private readonly Budget _budget;
    private readonly Solver _solver;
    private readonly SlowDrift _drift;
    private readonly double[] _peaks, _floors, _peakRates;
    private readonly List<Extent> _rounds = [];
    private readonly RandomStream _random = new(0);
    private CallSyntax? _jump;
    private int _returns;

    public CycleSearch(VectorField field, StateSpace space, IReadOnlyList<double> start, double tolerance, Budget budget)
    {
        (_field, _space, _tolerance, _budget) = (field, space, tolerance, budget);
        _drift = new(space);
        _peaks = Scales.FirstPeaks(start);
        (_floors, _peakRates) = ([.. _peaks.Zip(space.Proportional, Scales.Floor)], new double[start.Count]);
        _solver = new(field, new(SearchTolerance, _floors));
        _solver.Start(0, [.. start]);
    }

    /// <summary>The unstable rest state that the solution had to be pushed off, if any.</summary>
    public double[]? LeftRest { get; private set; }

    /// <summary>Where the solution has got to.</summary>
    public IReadOnlyList<double> State => _solver.State;

    /// <summary>Whether the rates jumped in the last round, so that a failure calls for located events.</summary>
    public bool MeetsJump => _jump is not null;

    /// <exception cref="UnanswerableException">The solution approaches no smooth, attracting cycle.</exception>
    public (Orbit Orbit, Stability Stability) Find()
    {
        ReturnSection? section = null;
        for (double steps = FirstRoundSteps; !_budget.IsSpent; steps *= RoundGrowth)
        {
            double[] anchor = [.. _solver.State];
            var extent = new Extent(anchor);
            if (Round(anchor, section, (int)steps, extent) is { } found)
                return found;
            _rounds.Add(extent);
            bool rests = IsStill(extent)
                || (_solver.Time >= Forever && _space.Distance(_solver.State, _solver.Before, _peaks) < Still);
            if (rests && LeftRest is not null)
                throw NoCycle.Rests(_field, _space.Distance(LeftRest, RestState(), _peaks) < NearReturn ? LeftRest : RestState());
            section = rests ? null : SectionHere(extent);
            if (rests)
            {
                LeftRest = RestState();
                Push();
                steps = FirstRoundSteps;
            }
        }

        throw _jump is null ? NoCycle.NeverRepeats(_field, _space, _rounds, _returns, _budget) : NoCycle.Jumps(_jump);
    }

    private (Orbit, Stability)? Round(double[] anchor, ReturnSection? section, int steps, Extent extent)
    {
        var passage = new double[anchor.Length];
        var jumpBefore = _jump;
        _jump = null;
        _solver.Start(0, anchor);
        List<double[]> passages = [anchor];
        bool hasShot = false;
        for (int step = 0; step < steps && _solver.Time < Forever; step++)
        {
            if (!Step(extent))
            {
                _jump ??= jumpBefore;
                if (_budget.IsSpent)
                    return null;
                throw _jump is null ? NoCycle.Breaks(_field, _solver.State, anchor) : NoCycle.Jumps(_jump);
            }

            if (section?.Passage(_solver, passage) is not { } time)
                continue;
            _returns++;
            passage[section.Variable] = section.Level;
            passages.Add([.. passage]);
            int turns = passages.Count - 1;
            var scales = Scales.Of(extent, _peaks, _space);
            if (IsStill(extent))
                continue;
            if (!hasShot && _space.Distance(passage, anchor, scales.Ranges) <= NearReturn)
            {
                hasShot = true;
                if (Judge(ShootingFor(section, scales, _tolerance, _budget).Close(passage, turns, time)) is { } found)
                    return found;
            }
            else if (turns % 2 == 0 && _drift.Shows(anchor, passages[turns / 2], passage, scales, _returns))
            {
                if (_jump is not null)
                    throw NoCycle.Jumps(_jump);
                var shooting = ShootingFor(section, scales, SearchTolerance, _budget.Renewed());
                double[] ahead = _drift.Leap(
                    passage, time / 2, scales, (state, period, shift) => shooting.Correct(state, turns / 2, period, shift));
                return Round(ahead, section, steps, extent);
            }
        }

        return null;
    }

    private Shooting ShootingFor(ReturnSection section, Scales scales, double tolerance, Budget budget) =>
        new(_field.ForRanges(scales.Ranges), _space, section, scales, tolerance, budget);

    private bool Step(Extent extent)
    {
        if (!_budget.Step(_solver, _solver.Time + _space.LongestStep(_solver.Rates)))
            return false;
        extent.Include(_solver.State);
        for (int i = 0; i < _peaks.Length; i++)
        {
            _peaks[i] = Math.Max(_peaks[i], Math.Abs(_solver.State[i]));
            _floors[i] = Scales.Floor(_peaks[i], _space.Proportional[i]);
            _peakRates[i] = Math.Max(_peakRates[i], Math.Abs(_solver.Rates[i]));
            if (_peaks[i] > Unbounded)
                throw NoCycle.Diverges(_field.Variables[i], steadily: _peakRates[i] < Math.Sqrt(Unbounded));
        }

        _jump ??= _field.JumpBetween(_solver.Before, _solver.State, _peakRates);
        return true;
    }

    private (Orbit, Stability)? Judge(Orbit? orbit)
    {
        if (orbit is null || orbit.Closure > Math.Max(NearlyClosed, Closed * _tolerance))
            return null;
        RefuseJumps(orbit);
        var stability = Floquet.Analyse(orbit, _tolerance, _budget);
        double growth = stability.Exponents is [var leading, ..] ? leading * orbit.Period : double.NegativeInfinity;
        if (Math.Abs(growth) < Math.Max(Neutral, Closed * _tolerance))
            throw NoCycle.Neutral(orbit.Period);
        if (growth > 0)
            Push();
        return growth < 0 && orbit.Closure <= Closed * _tolerance ? (orbit, stability) : null;
    }

    private void RefuseJumps(Orbit orbit)
    {
        double[] typicalRates = Array.ConvertAll(orbit.Scales.Ranges, range => range / orbit.Period);
        double[][] states = Array.ConvertAll(orbit.Mesh(perStep: 8), orbit.At);
        for (int k = 1; k < states.Length; k++)
        {
            if (orbit.Field.JumpBetween(states[k - 1], states[k], typicalRates) is { } jump)
                throw NoCycle.Jumps(_jump = jump);
        }
    }

    /// <summary>A proportional variable that is growing is not still, however small it is.</summary>
    private bool IsStill(Extent extent) => Enumerable.Range(0, _peaks.Length).All(i =>
    {
        bool grows = _space.Proportional[i] && _solver.Rates[i] / _solver.State[i] > 0;
        return extent.Range(i) < Still * (grows ? extent.Size(i) : _peaks[i]);
    });

    private double[] RestState() => [.. _solver.State.Select((value, i) => Math.Abs(value) < Still * _peaks[i] ? 0 : value)];

    private void Push() =>
        _solver.Start(_solver.Time, [.. _solver.State.Select((value, i) => value + Nudge * _peaks[i] * _random.Uniform())]);

    /// <summary>The section of the variable that moved furthest in the last step. Angles lose their whole turns first.</summary>
    private ReturnSection SectionHere(Extent extent)
    {
        double[] ranges = Scales.Of(extent, _peaks, _space).Ranges, state = _solver.State, before = _solver.Before.ToArray();
        int variable = Enumerable.Range(0, state.Length).MaxBy(i => Math.Abs(state[i] - before[i]) / ranges[i]);
        int direction = state[variable] < before[variable] ? -1 : 1;
        for (int i = 0; i < state.Length; i++)
            state[i] = _space.Difference(i, state[i], 0);
        return new(variable, state[variable], direction, _space.Turns[variable]);
    }
}
