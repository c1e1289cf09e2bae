using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;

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

    /// <summary>A step of a delayed pair costs about as much as this many of an oscillator with an input.</summary>
    private const double DelayCost = 4;

    public PairStudy(CoupledPair pair, PairEquations? equations)
    {
        (Pair, States, Slip, Range) = (pair, pair.LockedStates, pair.SlipFrequency, pair.LockingRange);
        var subject = new Subject(new(pair.First.Omega, pair.Difference.Mean), equations?.Reduction);
        LockedState[] stable = [.. States.Where(state => state.IsStable)];
        double wanted = stable.Length > 0 ? Relaxations / stable.Min(state => -state.Slope)
            : pair.IsNeutral && pair.Detuning == 0 || Slip.Value == 0 ? IdleCycles * subject.Period
            : Slips * Math.Tau / Math.Abs(Slip.Value);
        double affordable = subject.AffordableCycles * subject.Period / PairRuns.Starts / (pair.Delay > 0 ? DelayCost : 1);
        if (pair.Delay > affordable)
            throw new InputException(Invariant($"The delay is {pair.Delay / subject.Period} periods, too long to simulate. Shorten it."));
        (Duration, IsFull) = (Math.Min(wanted, affordable), equations is not null);
        Runs = PairRuns.Run(pair, equations, Duration);

        double rate = new[] { pair.ToFirst, pair.ToSecond }.Max(link => link?.Gamma.Value.Max(Math.Abs) ?? 0);
        Warnings.AddRange(Doubts.IfStrong(subject, rate, "The coupling"));
        if (IsFull)
            Warnings.AddRange(Doubts.IfStrong(subject, Math.Abs(pair.Detuning), "The detuning"));
        if (rate * pair.Delay > ShortDelay)
        {
            Warnings.Add(new("long-delay", Invariant($"The coupling moves the phase by {rate * pair.Delay} rad within the delay, ")
                + "so the delay is more than a shift of Γ and may add states. Go by the simulation."));
        }

        if (Runs.Any(run => double.IsNaN(run[^1])))
            Warnings.Add(Doubts.Unchecked("The coupling drives a state away from its cycle for good. Weaken it."));
        else if (wanted > affordable)
            Warnings.Add(Doubts.Unchecked("The pair is too slow for the simulation to reach its end. Strengthen the coupling."));
        else if (stable.Length == 0 && Slip.Value != 0 && !(pair.IsNeutral && pair.Detuning == 0))
            Warnings.AddRange(Doubts.IfApart("the slip frequency", Slip.Value, Interval.WithMargin(SimulatedSlip = MeasuredSlip(), 0), Slip.Value));
        else if (stable.Length > 0 && Ends.Count(end => stable.Any(state => Distance(end, state) < Near)) < PairRuns.Starts)
            Warnings.Add(new("simulation-disagrees", "Some simulated runs end away from every predicted lock. Go by the simulation, or weaken the coupling."));

        static double Distance(double end, LockedState state) => Math.Abs(Angle.WrapSigned(end - state.Phase.Value));
    }

    public CoupledPair Pair { get; }

    public IReadOnlyList<LockedState> States { get; }

    public DetuningRange Range { get; }

    public Interval Slip { get; }

    /// <summary>NaN where no slip is predicted.</summary>
    public double SimulatedSlip { get; } = double.NaN;

    /// <summary>Whether the full equations were simulated.</summary>
    public bool IsFull { get; }

    public double Duration { get; }

    /// <summary>φ at even times, for each start.</summary>
    public double[][] Runs { get; }

    public IEnumerable<double> Ends => Runs.Select(run => run[^1]);

    public List<Warning> Warnings { get; } = [];

    private double MeasuredSlip() =>
        Runs.Average(run => run.Zip(run.Skip(1), (before, after) => Angle.WrapSigned(after - before)).Sum()) / Duration;
}
