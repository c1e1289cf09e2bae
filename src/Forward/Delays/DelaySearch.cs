using PhaseFit.Forward.Cycles;

namespace PhaseFit.Forward.Delays;

/// <summary>Follows delay equations, in ever longer rounds, until the whole history at a section repeats.</summary>
internal static class DelaySearch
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
    /// The search ends when so many long rounds do not bring the nearest return down to this share of its best.
    /// </summary>
    private const int MostStalls = 4;

    private const double Progress = 0.7;

    private const double Unbounded = 1e30;
    private const int MostLoops = 64, HistoryPoints = 24;

    /// <exception cref="UnanswerableException">The solution rests, diverges or never repeats.</exception>
    public static DelayOrbit Find(DelayEquations equations, Budget budget)
    {
        double[] peaks = Scales.FirstPeaks(equations.Start);
        double[] floors = Array.ConvertAll(peaks, peak => FloorShare * peak);
        var field = new DelayField(equations, equations.History);
        var solver = new DelaySolver(past => new DelayField(equations, past), equations.History, new(StepTolerance, floors),
            equations.Delays, double.PositiveInfinity);
        solver.Start(0, equations.Start);
        var (best, stalls) = (double.PositiveInfinity, 0);
        for (double steps = FirstRoundSteps; ; steps *= RoundGrowth)
        {
            double start = solver.Time;
            var extent = new Extent(solver.State);
            solver.Path.Forget(start - equations.Longest);
            for (int step = 0; step < steps || solver.Time < start + equations.Longest; step++)
            {
                if (!solver.Step(double.PositiveInfinity, budget))
                    throw budget.IsSpent ? NeverRepeats() : NoCycle.Breaks(field, solver.State, equations.Start);
                extent.Include(solver.State);
                for (int i = 0; i < peaks.Length; i++)
                    floors[i] = FloorShare * (peaks[i] = Math.Max(peaks[i], extent.Size(i)));
                if (Array.FindIndex(peaks, peak => peak > Unbounded) is >= 0 and var grown)
                    throw NoCycle.Diverges(equations.Variables[grown]);
            }

            int liveliest = Enumerable.Range(0, peaks.Length).MaxBy(i => extent.Range(i) / peaks[i]);
            if (extent.Range(liveliest) < Still * peaks[liveliest])
            {
                throw NoCycle.Rests(field,
                    [.. solver.State.Select((value, i) => Math.Abs(value) < Still * peaks[i] ? 0 : value)]);
            }

            var section = new Section(liveliest, (extent.Low[liveliest] + extent.High[liveliest]) / 2, 1, 0);
            var (orbit, gaps) = Repeating(equations, solver, section, start, Scales.Of(extent, peaks));
            if (orbit is not null)
                return orbit;
            double gap = gaps.Length < MostLoops ? double.PositiveInfinity : gaps.Min();
            (best, stalls) = double.IsInfinity(gap) || gap < Progress * best ? (gap, 0) : (best, stalls + 1);
            if (stalls == MostStalls)
                throw NeverRepeats();
        }
    }

    /// <summary>The cycle, if the history repeats, and how far the last passage is from each of those before.</summary>
    private static (DelayOrbit? Orbit, double[] Gaps) Repeating(
        DelayEquations equations, DelaySolver solver, Section section, double since, Scales scales)
    {
        int variable = section.Variable;
        double[] passages = [.. solver.Path.Steps
            .Where(step => step.Start >= since
                && section.Passed(step.AtShare(0, variable), step.AtShare(1, variable)) is not null)
            .TakeLast(MostLoops + 1).Select(step => step.Crossing(variable, section.Level)).Reverse()];
        double[] gaps = [.. passages.Skip(1).Select(earlier => Enumerable.Range(0, HistoryPoints + 1)
            .Select(k => equations.Longest * k / HistoryPoints)
            .Max(ago => scales.Ranges.Select((range, i) =>
                Math.Abs(solver.At(passages[0] - ago, i) - solver.At(earlier - ago, i)) / range).Max()))];
        int loop = Array.FindIndex(gaps, gap => gap < SameState);
        return (loop < 0 || gaps[loop] > Closed ? null
            : new(equations, solver.Path, passages[loop + 1], passages[0] - passages[loop + 1], scales, gaps[loop]), gaps);
    }

    private static UnanswerableException NeverRepeats() => new(
        "The solution does not repeat within the limit on work: it is chaotic or quasi-periodic, drifts, settles too slowly, "
        + $"or has a delay far shorter than its period. {NoCycle.TryOthers}");
}
