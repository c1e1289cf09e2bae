using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Hybrid;

namespace PhaseFit.Forward.Delays;

/// <summary>Follows delay equations, in ever longer rounds, until the whole history at a section or an event repeats.</summary>
internal sealed class DelaySearch
{
    private const double StepTolerance = 1e-11;
    private const double FirstRoundSteps = 300, RoundGrowth = 1.3;

    /// <summary>In ranges: a history that has repeated, and one so near that the turns between are the whole cycle.</summary>
    private const double Closed = 1e-9, SameState = 1e-6;

    /// <summary>A solution that moves by less than this share of each variable's peak in a round is at rest.</summary>
    private const double Still = 1e-7;

    /// <summary>Errors are relative down to this share of a variable's peak.</summary>
    private const double FloorShare = 0.01;

    /// <summary>
    /// The search ends when so many long rounds bring neither the nearest return nor the swing down to this share of its best.
    /// </summary>
    private const int MostStalls = 4;

    private const double Progress = 0.7;

    /// <summary>No simple fraction, so that this share of a delay or a period before an event is not another event.</summary>
    private const double Offset = 0.0618034;

    private const double Unbounded = 1e30;
    private const int MostLoops = 64, HistoryPoints = 24;

    private readonly DelayEquations _equations;
    private readonly Budget _budget;
    private readonly DelayField _field;
    private readonly DelaySolver _solver;
    private readonly double[] _peaks, _floors, _turns;
    private readonly List<(double Time, Crossing Crossing)> _crossings = [];
    private readonly List<Extent> _rounds = [];

    public DelaySearch(DelayEquations equations, Budget budget)
    {
        (_equations, _budget, _turns, _peaks) = (equations, budget, equations.Space.Turns, Scales.FirstPeaks(equations.Start));
        (_floors, _field) = ([.. _peaks.Select((_, i) => Floor(i))], new(equations, (time, i) => _solver!.At(time, i)));
        _solver = new(_ => (_field, equations.Hybrid.HasEvents ? [_field] : []), equations.History, new(StepTolerance, _floors),
            equations.Delays, double.PositiveInfinity);
        _solver.Start(0, equations.Start);
    }

    /// <summary>The unstable rest state that the solution had to be pushed off, if any.</summary>
    public double[]? LeftRest { get; private set; }

    /// <exception cref="UnanswerableException">The solution rests, diverges or never repeats.</exception>
    public DelayOrbit Find()
    {
        var (best, swing, stalls) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        for (double steps = FirstRoundSteps; ; steps *= RoundGrowth)
        {
            double start = _solver.Time;
            var extent = Round(steps);
            int liveliest = Enumerable.Range(0, _peaks.Length).MaxBy(i => Rotates(i) ? Unbounded : extent.Range(i) / _peaks[i]);
            double range = extent.Range(liveliest) / _peaks[liveliest];
            if (range < Still)
            {
                double[] rest = [.. _solver.State.Select((value, i) => Math.Abs(value) < Still * _peaks[i] ? 0 : value)];
                LeftRest = LeftRest is null ? rest : throw NoCycle.Rests(_field, rest);
                Push();
                steps = FirstRoundSteps;
                continue;
            }

            ReturnSection section = Rotates(liveliest)
                ? new(liveliest, 0, _solver.State[liveliest] < _solver.At(start, liveliest) ? -1 : 1, _turns[liveliest])
                : new(liveliest, (extent.Low[liveliest] + extent.High[liveliest]) / 2, 1, 0);
            foreach (int i in Enumerable.Range(0, _peaks.Length).Where(Rotates))
                (extent.Low[i], extent.High[i]) = (0, _turns[i]);
            var (orbit, gaps) = Repeating(Passages(section, start), Scales.Of(extent, _peaks, _equations.Space));
            if (orbit is not null)
                return orbit;
            double gap = gaps.Length < MostLoops ? double.PositiveInfinity : gaps.Min();
            (best, swing, stalls) = double.IsInfinity(gap) || gap < Progress * best || range < Progress * swing
                ? (gap, range, 0)
                : (best, swing, stalls + 1);
            if (stalls == MostStalls)
                throw NeverRepeats();

            bool Rotates(int i) => _turns[i] > 0 && extent.Range(i) >= _turns[i];
        }
    }

    /// <summary>Moves the solution a little way off a state that may be unstable.</summary>
    public void Push() => _solver.Start(_solver.Time, _equations.Hybrid.Nudged(_solver.State, _peaks));

    /// <summary>A proportional variable can fall by many decades and recover, so only its relative error counts.</summary>
    private double Floor(int i) =>
        _equations.Space.Proportional[i] && _turns[i] == 0 ? Scales.Floor(_peaks[i], relative: true) : FloorShare * _peaks[i];

    private Extent Round(double steps)
    {
        double start = _solver.Time;
        double[] first = [.. _solver.State.Select((value, i) => _equations.Space.Difference(i, value, 0))];
        if (!first.SequenceEqual(_solver.State))
            _solver.Start(start, first);
        var extent = new Extent(first);
        _solver.Path.Forget(start - _equations.Longest);
        _crossings.Clear();
        for (int step = 0; step < steps || _solver.Time < start + _equations.Longest; step++)
        {
            if (!_solver.Step(_solver.Time + _equations.Space.LongestStep(_solver.Rates), _budget))
            {
                throw _solver.PileUp is { } surface ? Degeneracy.PilesUp(_equations.Hybrid.Surfaces[surface])
                    : _budget.IsSpent ? NeverRepeats()
                    : NoCycle.Breaks(_field, _solver.State, _equations.Start);
            }

            extent.Include(_solver.State);
            if (_solver.Crossing is { } crossing)
            {
                _crossings.Add((_solver.Time, crossing));
                extent.Include(crossing.Before.State.AsSpan(0, first.Length));
            }

            for (int i = 0; i < _peaks.Length; i++)
            {
                _peaks[i] = Math.Min(Math.Max(_peaks[i], extent.Size(i)), _turns[i] > 0 ? _turns[i] : double.PositiveInfinity);
                _floors[i] = _peaks[i] > Unbounded ? throw NoCycle.Diverges(_equations.Variables[i]) : Floor(i);
            }
        }

        _rounds.Add(extent);
        return extent;
    }

    /// <summary>The latest first: the times of the last kind of jump in this round, or else of passing the section.</summary>
    private double[] Passages(ReturnSection section, double start)
    {
        var (steps, variable) = (_solver.Path.Steps, section.Variable);
        var jumps = _crossings.FindAll(entry => entry.Crossing.Jumps);
        var times = jumps is [.., var last]
            ? jumps.Where(entry => entry.Crossing.Surface == last.Crossing.Surface).Select(entry => entry.Time)
            : from k in Enumerable.Range(0, steps.Count - 1)
              let level = section.Passed(steps[k].AtShare(0, variable), steps[k + 1].AtShare(0, variable))
              where level is not null && steps[k].Start >= start
              select Integration.Bisection.LastTrue(steps[k].Start, steps[k + 1].Start, steps[k],
                  (time, step) => section.Direction * (step.At(time, variable) - level) < 0);
        return [.. times.Where(time => time > start + Offset * _equations.Longest).TakeLast(MostLoops + 1).Reverse()];
    }

    /// <summary>The cycle, if the history repeats, and how far the last passage is from each of those before.</summary>
    private (DelayOrbit? Orbit, double[] Gaps) Repeating(double[] passages, Scales scales)
    {
        double[] gaps = [.. passages.Skip(1).Select(earlier => Enumerable.Range(0, HistoryPoints)
            .Select(k => _equations.Longest * (k + Offset) / HistoryPoints)
            .Max(ago => _equations.Space.Distance(StateAt(passages[0] - ago), StateAt(earlier - ago), scales.Ranges)))];
        int loop = Array.FindIndex(gaps, gap => gap < SameState);
        if (loop < 0 || gaps[loop] > Closed)
            return (null, gaps);
        double period = passages[0] - passages[loop + 1];
        double start = passages[loop + 1] - Offset * Math.Min(period, _equations.Longest);
        return (new(_equations, _solver.Path, start, period, _crossings) { Scales = scales, Closure = gaps[loop] }, gaps);

        double[] StateAt(double time) => [.. _peaks.Select((_, i) => _solver.At(time, i))];
    }

    private UnanswerableException NeverRepeats() => NoCycle.Trend(_field, _equations.Space, _rounds, _budget) ?? new(
        "The solution does not repeat within the limit on work: it is chaotic or quasi-periodic, settles too slowly, "
        + $"or has a delay far shorter than its period. {NoCycle.TryOthers} {_budget.Raise}");
}
