using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// Takes the signal for an angle in radians that the user's own method has found, wrapped or not. The angle need not grow evenly:
/// it is turned into a phase that does, and phase 0 stays where the angle is a multiple of 2π. The angle's cosine
/// stands in for the waveform.
/// </summary>
public sealed record AnglePhase : PhaseEstimator
{
    // A step of more than this, in radians, could as well be one backwards.
    private const double LongestStep = 0.75 * Math.PI;

    internal override string Name => "angle";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey) =>
        throw new InvalidOperationException("An angle has no waveform to survey.");

    private protected override Phase FromTame(Signal signal, Signal? stimulus)
    {
        if (Origin is not null || PeriodHint is not null)
            throw new InputException("An angle has its own origin and period. Leave out --origin and --period.");
        var (runs, gaps, turns) = RunsOf(signal);
        var protophase = new Protophase(Protophase.KnotsFor(signal.Time.Count, signal.Time.Count / Math.Max(1, turns)));
        foreach (var run in runs)
        {
            protophase.AddRun(run.Length, turns * run.Length / signal.Time.Count,
                point => (run.Start + point, signal.Values[run.Start + point]));
        }

        var transform = new PhaseTransform(protophase, events =>
        {
            var judged = new CycleSet(events, period: null, gaps);
            Timeline.RequireEnough(signal.Name, judged, Timeline.FewestCycles);
            return judged;
        });
        var cycles = transform.Cycles(origin: 0);
        var timeline = new Timeline(signal.Name, signal.Time.Unit, cycles, TimeAt, Timeline.FewestCycles);
        var lead = transform.Lead(origin: 0);
        return new(signal.Name, timeline.Cycles)
        {
            Waveform = new(Angle.Tabulate(lead.Count, phase => Math.Cos(phase + lead.At(phase)))),
            Invalid = timeline.Invalid,
            Warnings = timeline.Warnings(),
            InnerKnots = PhaseAssembly.ValidKnots(cycles),
            Account = new()
            {
                Method = Name,
                Origin = "the angle's own zero",
                TimeUnit = signal.Time.Unit,
                ProtophaseLead = lead,
            },
        };

        double TimeAt(double position)
        {
            int below = Math.Min((int)position, signal.Time.Count - 2);
            return double.Lerp(signal.Time[below], signal.Time[below + 1], position - below);
        }
    }

    // A run ends at a missing sample or a jump of the clock, across which the turns cannot be counted.
    private static (List<Stretch> Runs, List<Stretch> Gaps, double Turns) RunsOf(Signal signal)
    {
        var angles = signal.Values;
        List<Stretch> runs = [], gaps = [];
        double advance = 0, travel = 0;
        int start = 0, steps = 0, longSteps = 0;
        for (int i = 1; i <= angles.Length; i++)
        {
            bool follows = i < angles.Length && (signal.Time[i] - signal.Time[i - 1]) * signal.Time.RateHz < 3;
            if (follows && Angle.WrapSigned(angles[i] - angles[i - 1]) is var step && !double.IsNaN(step))
            {
                advance += step;
                travel += Math.Abs(step);
                longSteps += Math.Abs(step) > LongestStep || Math.Abs(angles[i] - angles[i - 1]) > Math.Tau ? 1 : 0;
                steps++;
                continue;
            }

            if (i - start > 1)
            {
                if (runs.Count > 0)
                    gaps.Add(new(runs[^1].End, start));
                runs.Add(new(start, i));
            }

            start = i;
        }

        return advance > travel / 4 && longSteps <= steps / 100 && !IsInOtherUnit(signal)
            ? (runs, gaps, advance / Math.Tau)
            : throw new InputException($"{signal.Name} is not an angle that grows, in radians, with four samples or more to a "
                + "turn. Convert it from degrees or turns, change its sign if it falls, or choose another method.");
    }

    private static bool IsInOtherUnit(Signal signal) =>
        signal.Unit.Length > 0 && !signal.Unit.StartsWith("rad", StringComparison.OrdinalIgnoreCase);
}
