using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>
/// Follows a hybrid solution until an event nearly repeats an earlier one, then closes the orbit by Newton's method on its start
/// and period, with the saltation matrices in the monodromy.
/// </summary>
internal sealed class HybridSearch(
    HybridEquations equations, StateSpace space, IReadOnlyList<double> start, double tolerance, Budget budget)
{
    private const double SearchTolerance = 1e-9, MatrixTolerance = 1e-8;

    /// <summary>In ranges: near enough for Newton's method, the furthest that it may move, and the same state.</summary>
    private const double NearReturn = 1e-3, FurthestMove = 0.3, SameState = 1e-7;

    /// <summary>In tolerances: what the errors of one period's steps can add up to.</summary>
    private const double Closed = 1e3;

    /// <summary>Exponent × period. A cycle that attracts more weakly cannot be told from a neutral one.</summary>
    private const double Neutral = 1e-6;

    /// <summary>After this many steps without an event, or at this time or size, the events have ceased.</summary>
    private const double QuietSteps = 20_000, Unbounded = 1e30;

    private const int MostEventsInCycle = 400, MostIterations = 12;

    private readonly double[] _peaks = Scales.FirstPeaks(start);
    private readonly List<Visit> _visits = [];
    private readonly SlowDrift _drift = new(space);

    /// <summary>Where the last event left the solution, or else its start.</summary>
    public IReadOnlyList<double> State => _visits is [.., var last] ? last.State : start;

    /// <summary>The start, if it is a rest state that the solution had to be pushed off.</summary>
    public double[]? LeftRest { get; private set; }

    /// <summary>Null where the events cease.</summary>
    /// <exception cref="UnanswerableException">They pile up, graze, coincide or never repeat.</exception>
    public HybridCycle? Find()
    {
        double[] floors = Array.ConvertAll(_peaks, peak => Scales.Floor(peak, relative: false));
        var solver = SolverFor(floors, [.. start]);
        if (Array.TrueForAll(solver.Rates, rate => rate == 0))
        {
            LeftRest = [.. start];
            solver.Start(0, equations.Nudged(start, _peaks));
        }

        var extent = new Extent(solver.State);
        for (int quiet = 0, events = 0, nextTry = 0; quiet < QuietSteps && solver.Time < Unbounded; quiet++)
        {
            if (!solver.Step(solver.Time + space.LongestStep(solver.Rates), budget))
            {
                return solver.PileUp is { } surface ? throw Degeneracy.PilesUp(equations.Surfaces[surface])
                    : budget.IsSpent ? throw NeverRepeats(events)
                    : null;
            }

            extent.Include(solver.Crossing?.Before.State ?? solver.State);
            for (int i = 0; i < floors.Length; i++)
                floors[i] = Scales.Floor(_peaks[i] = Math.Max(_peaks[i], extent.Size(i)), relative: false);
            if (Array.FindIndex(_peaks, peak => peak > Unbounded) is >= 0 and var grown)
                throw NoCycle.Diverges(equations.Variables[grown]);
            if (solver.Crossing is not { Jumps: true } crossing)
                continue;
            _visits.Add(new(crossing.Surface, solver.Time, crossing.After.State, extent));
            _visits.RemoveRange(0, _visits.Count > MostEventsInCycle ? 1 : 0);
            (quiet, extent) = (0, new(solver.State));
            if (++events < nextTry)
                continue;
            try
            {
                if (LastTurn() is var (first, scales) && Close(first, scales) is { } cycle)
                    return cycle;
            }
            catch (UnanswerableException) when (budget.IsSpent && events > MostEventsInCycle)
            {
                throw NeverRepeats(events);
            }

            nextTry = events + events / 4;
            if (Leap(events) is { } ahead)
            {
                _visits.Clear();
                solver.Start(0, ahead);
            }
        }

        return null;
    }

    /// <summary>Makes sure that a smooth cycle, found after the events ceased, meets none.</summary>
    public LimitCycle Unbroken(LimitCycle cycle)
    {
        var orbit = HybridOrbit.Follow(equations, space, cycle.Scales, cycle.Orbit.At(0), cycle.Period, tolerance,
            budget.Renewed());
        if (orbit is null || orbit.Arcs.Exists(arc => arc.End is { Jumps: true }))
            throw NeverRepeats(_visits.Count);
        Degeneracy.Refuse(orbit, equations);
        if (equations.Surfaces.Exists(surface => surface.Reset is not null))
        {
            cycle.Remarks.Add(WarningKind.ResetsUnused.Raise(
                "The cycle meets no reset. Kicks, isochrons and simulations leave them out."));
        }

        return cycle;
    }

    private UnanswerableException NeverRepeats(int events) => NoCycle.NeverRepeats(events, "event", budget);

    private EventSolver SolverFor(double[] floors, double[] state)
    {
        var field = new ModeField(equations);
        var solver = new EventSolver(field, [field], new(SearchTolerance, floors));
        solver.Start(0, state);
        return solver;
    }

    /// <summary>The earlier visits to the last one's surface, latest first, each with the scales since then.</summary>
    private IEnumerable<(int First, Scales Scales)> Turns()
    {
        var extent = new Extent(_visits[^1].State);
        for (int k = _visits.Count - 2; k >= 0; k--)
        {
            extent.Include(_visits[k + 1].Approach.Low);
            extent.Include(_visits[k + 1].Approach.High);
            if (_visits[k].Surface == _visits[^1].Surface)
                yield return (k, Scales.Of(extent, _peaks));
        }
    }

    /// <summary>The latest turn that nearly closes.</summary>
    private (int First, Scales Scales)? LastTurn()
    {
        foreach (var (first, scales) in Turns())
        {
            if (space.Distance(_visits[first].State, _visits[^1].State, scales.Ranges) < NearReturn)
                return (first, scales);
        }

        return null;
    }

    /// <summary>A state further along a slow drift, if the last visits show one.</summary>
    private double[]? Leap(int events)
    {
        foreach (var (first, scales) in Turns())
        {
            int before = 2 * first - (_visits.Count - 1);
            if (before < 0 || !_drift.Shows(_visits[before].State, _visits[first].State, _visits[^1].State, scales, events))
                continue;
            var allowed = budget.Renewed();
            return MidArc(first, scales) is not { } state ? null : _drift.Leap(
                state, _visits[^1].Time - _visits[first].Time, scales, (from, period, shift) =>
                    HybridOrbit.Follow(equations, space, scales, from, period, SearchTolerance, allowed)
                        ?.Correct(shift, allowed));
        }

        return null;
    }

    /// <summary>The middle of the longest arc since a visit, where a small correction cannot change the modes.</summary>
    private double[]? MidArc(int first, Scales scales)
    {
        int longest = Enumerable.Range(first, _visits.Count - 1 - first).MaxBy(k => _visits[k + 1].Time - _visits[k].Time);
        return Follow(_visits[longest].State, (_visits[longest + 1].Time - _visits[longest].Time) / 2, scales)?.End;
    }

    private HybridCycle? Close(int first, Scales scales)
    {
        var orbit = MidArc(first, scales) is { } state ? Shoot(state, _visits[^1].Time - _visits[first].Time, scales) : null;
        if (orbit is not null && ShorterPeriod(orbit) is { } period)
            orbit = Shoot(orbit.Start, period, scales);
        if (orbit is null || !orbit.Arcs.Exists(arc => arc.End is { Jumps: true }))
            return null;

        Degeneracy.Refuse(orbit, equations);
        var factors = orbit.IsLarge ? null : orbit.Factors(tolerance, budget);
        double[] exponents = factors is null ? orbit.Action(budget.Renewed()).Exponents() : orbit.Exponents(factors, tolerance);
        double growth = exponents is [var leading, ..] ? leading * orbit.Period : double.NegativeInfinity;
        if (Math.Abs(growth) < Math.Max(Neutral, Closed * tolerance))
            throw Degeneracy.Neutral(orbit.Period);
        if (growth > 0)
            return null;
        double[] z = factors is null
            ? orbit.Action(budget.Renewed()).LeftEigenvector()
            : Adjoint.LeftEigenvector(HybridOrbit.Monodromy(factors), SmallMatrix.Unit(orbit.Flow));
        return new(equations, space, orbit, exponents, new(orbit, z, tolerance, budget.Renewed()));
    }

    /// <summary>Newton's method, until the gap stops shrinking.</summary>
    private HybridOrbit? Shoot(double[] guess, double period, Scales scales)
    {
        HybridOrbit? best = null;
        double[] state = guess;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Follow(state, period, scales) is not { } orbit || !(orbit.Closure < (best?.Closure ?? double.MaxValue)))
                break;
            if ((best = orbit).Closure <= tolerance)
                break;
            var (change, delay, _) = orbit.IsLarge ? orbit.Correct(1, budget) : Correct(orbit);
            state = [.. state.Select((value, i) => value + change[i] * scales.Sizes[i])];
            period += delay;
            if (!(space.Distance(state, guess, scales.Ranges) < FurthestMove && Math.Abs(delay) < FurthestMove * period))
                break;
        }

        return best?.Closure <= Closed * tolerance ? best : null;
    }

    /// <summary>Solves (I − M) δx − F δT = gap with F·δx = 0, by the whole matrix.</summary>
    private Correction Correct(HybridOrbit orbit)
    {
        var monodromy = HybridOrbit.Monodromy(orbit.Factors(MatrixTolerance, budget));
        int size = orbit.Start.Length;
        double[] flow = orbit.Flow, change = LuFactors.Solve(
            (i, j) => i < size && j < size ? (i == j ? 1 : 0) - monodromy[j][i] : i == j ? 0 : -flow[Math.Min(i, j)],
            [.. orbit.Scales.InUnits(orbit.Gap, orbit.Start), 0]);
        return new(change[..size], change[size], []);
    }

    /// <summary>A cycle that is approached from alternate sides first repeats after two turns.</summary>
    private double? ShorterPeriod(HybridOrbit orbit)
    {
        var events = orbit.Arcs.FindAll(arc => arc.End is { Jumps: true });
        var again = events.Skip(1).FirstOrDefault(arc => arc.End!.Surface == events[0].End!.Surface
            && space.Distance(arc.End.After.State, events[0].End!.After.State, orbit.Scales.Ranges) < SameState);
        return again is null ? null : again.Start + again.Path.Period - events[0].Start - events[0].Path.Period;
    }

    private HybridOrbit? Follow(double[] state, double duration, Scales scales) =>
        HybridOrbit.Follow(equations, space, scales, state, duration, tolerance, budget);

    /// <summary>An event, the state after it, and the box that holds the way there from the event before.</summary>
    private sealed record Visit(int Surface, double Time, double[] State, Extent Approach);
}
