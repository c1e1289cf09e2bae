using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>What a coupled pair does, by averaging and by simulation.</summary>
internal sealed class PairStudy
{
    /// <summary>A run lasts for so many relaxation times of the slowest stable state, or for so many slips.</summary>
    private const double Relaxations = 10, Slips = 4;

    /// <summary>The run of a pair that neither locks nor slips, in cycles.</summary>
    private const double IdleCycles = 200;

    /// <summary>In radians: how near a run must end to a predicted state to bear it out.</summary>
    private const double Near = 0.3;

    /// <summary>The delay may be this share of the time that locking takes.</summary>
    private const double ShortDelay = 0.2;

    /// <summary>A pair's cycle costs about so many of a driven oscillator's: without a delay, and with.</summary>
    private const double PlainCost = 0.3, DelayCost = 4;

    public PairStudy(CoupledPair pair, PairEquations? equations)
    {
        (Pair, States, Slip, Range) = (pair, pair.LockedStates, pair.SlipFrequency, pair.LockingRange);
        var subject = new Subject(new(Math.Min(pair.First.Omega, pair.Second.Omega), pair.Difference.Mean), equations?.Reduction);
        LockedState[] stable = [.. States.Where(state => state.IsStable)];
        bool isIdle = (pair.IsNeutral && Math.Abs(Slip.Value) <= Range.Width.Value) || Slip.Value == 0;
        double wanted = stable.Length > 0 ? LockingTime(stable)
            : isIdle ? IdleCycles * subject.Period
            : Slips * Math.Tau / Math.Abs(Slip.Value);
        double affordable = subject.AffordableCycles * subject.Period / PairRuns.Starts
            / (pair.Delay > 0 ? DelayCost : PlainCost);
        if (pair.Delay > affordable)
        {
            throw new InputException(
                Invariant($"The delay is {pair.Delay / subject.Period} periods, too long to simulate. Shorten it."));
        }

        (Duration, IsFull) = (Math.Min(wanted, affordable), equations is not null);
        Runs = PairRuns.Run(pair, equations, Duration);

        double rate = new[] { pair.ToFirst, pair.ToSecond }.Max(link => link?.Gamma.Peak ?? 0);
        Warnings.AddRange(Doubts.IfStrong(subject, rate, "The coupling"));
        if (IsFull)
            Warnings.AddRange(Doubts.IfStrong(subject, Math.Abs(pair.Detuning), "The detuning"));
        if (rate * pair.Delay > ShortDelay)
        {
            Warnings.Add(
                WarningKind.LongDelay.Raise(
                    Invariant($"The coupling moves the phase by {rate * pair.Delay} rad within the delay, ")
                + "so the delay is more than a shift of Γ and may add states. " + Doubts.Advice(subject, "the coupling")));
        }

        bool slips = stable.Length == 0 && !isIdle;
        SimulatedSlip = slips && wanted <= affordable ? MeasuredSlip() : double.NaN;
        Warnings.AddRange(Review(subject, stable, slips, isCutShort: wanted > affordable));
    }

    public CoupledPair Pair { get; }

    public IReadOnlyList<LockedState> States { get; }

    public DetuningRange Range { get; }

    public Interval Slip { get; }

    /// <summary>NaN where no slip is predicted.</summary>
    public double SimulatedSlip { get; }

    /// <summary>Whether the full equations were simulated.</summary>
    public bool IsFull { get; }

    public double Duration { get; }

    /// <summary>φ at even times, for each start.</summary>
    public double[][] Runs { get; }

    public IEnumerable<double> Ends => Runs.Select(run => run[^1]);

    public List<Warning> Warnings { get; } = [];

    private IEnumerable<Warning> Review(Subject subject, LockedState[] stable, bool slips, bool isCutShort)
    {
        if (Ends.Any(double.IsNaN))
            return [Doubts.Unchecked("The coupling drives a state away from its cycle for good. Weaken it.")];
        bool strays = stable.Length > 0
            && !Ends.All(end => stable.Any(state => state.IsNear(end, Near)));
        if (isCutShort && (slips || strays))
            return [Doubts.Unchecked("The pair is too slow for the simulation to reach its end. Strengthen the coupling.")];
        if (slips)
            return Doubts.IfApart(subject, "the slip frequency", Slip.Value, Interval.WithMargin(SimulatedSlip, 0), Slip.Value);
        string astray = $"Some simulated runs end away from every predicted lock. {Doubts.Advice(subject, "the coupling")}";
        return strays ? [WarningKind.SimulationDisagrees.Raise(astray)] : [];
    }

    /// <summary>Where Γ has a kink, a lock may attract fast from near by and slowly from afar.</summary>
    private double LockingTime(LockedState[] stable) => Math.Max(
        Relaxations / stable.Min(state => -state.Slope),
        2 * Enumerable.Range(0, PairRuns.Starts)
            .Max(run => CircleFlow.Approach(Pair.Difference.Mean, Pair.Detuning, PairRuns.Start(run), stable, Near)));

    private double MeasuredSlip() =>
        Runs.Average(run => run.Zip(run.Skip(1), (before, after) => Angle.WrapSigned(after - before)).Sum()) / Duration;
}
