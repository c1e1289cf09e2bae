using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>What impulses do to an oscillator, periodic and random, by the phase map and by simulation.</summary>
internal sealed class ImpulseStudy
{
    public const int Starts = 6;

    private const int FewestImpulses = 40, MostImpulses = 600;

    /// <summary>In periods. No oscillator keeps its phase for longer, and the simulation would take minutes.</summary>
    private const double LongestInterval = 200;

    /// <summary>In radians. Beyond it the term ½ g g′ that g = area · Z leaves out passes about a tenth of g.</summary>
    private const double LinearShift = 0.4;

    /// <summary>The map wants less than this share of a kick's transient left at the next one.</summary>
    private const double Remnant = 0.1;

    /// <summary>In radians: a run has settled when an impulse moves its phase by less.</summary>
    private const double Still = 1e-3;

    /// <summary>In radians: how near a run must end to a predicted lock to bear it out.</summary>
    private const double Near = 0.3;

    /// <param name="subject">The oscillator.</param>
    /// <param name="size">The impulses' area.</param>
    /// <param name="interval">Between periodic impulses, and the mean between random ones, in seconds.</param>
    /// <param name="seed">For the random impulses.</param>
    public ImpulseStudy(Subject subject, double size, double interval, int seed)
    {
        (Subject, Interval) = (subject, interval);
        if (interval > LongestInterval * subject.Period)
        {
            throw new InputException(
                Invariant($"The interval is {interval / subject.Period} periods, too long to simulate. Shorten it."));
        }

        Map = subject.IsFull ? ImpulseMap.Of(subject.Reduction, subject.Reduction.Variables[subject.Input].Name, size)
            : subject.Measured is { } measured ? ImpulseMap.Of(subject.Model, measured)
            : ImpulseMap.Of(subject.Model, size);
        FixedPoints = Map.FixedPoints(interval);
        Locks = Map.Locks(interval);
        Exponent = Map.LyapunovExponent(interval);
        MergingRate = Map.MergingRate(interval);

        // Ten e-foldings of the slowest lock, after a slow way round to it.
        double slowest = Locks.Select(each => (1 - Math.Abs(each.Multiplier)) / each.Phases.Length).DefaultIfEmpty(1).Min();
        double most = Math.Clamp(subject.AffordableCycles * subject.Period / interval / Starts, FewestImpulses, MostImpulses);
        double wanted = 10 / slowest + 4 * Math.Tau / Map.Shift.Rms;
        int count = (int)Math.Clamp(wanted, FewestImpulses, most);
        Runs = Parallelism.Map(Starts, k => Follow(Math.Tau * (k + 0.5) / Starts, count), default);
        SimulatedExponent = TwinRuns.UnderImpulses(subject, Map, interval, seed);
        Raster = Raster.UnderImpulses(subject, size, interval, Exponent.Value, seed);
        Review(isCutShort: wanted > most);
    }

    public Subject Subject { get; }

    public double Interval { get; }

    public ImpulseMap Map { get; }

    public IReadOnlyList<LockedState> FixedPoints { get; }

    public IReadOnlyList<ImpulseLock> Locks { get; }

    public Interval Exponent { get; }

    /// <inheritdoc cref="ImpulseMap.MergingRate"/>
    public Interval MergingRate { get; }

    public Interval SimulatedExponent { get; }

    /// <summary>Under random impulses.</summary>
    public Raster Raster { get; }

    /// <summary>The simulated phase just before each periodic impulse, for each start.</summary>
    public double[][] Runs { get; }

    /// <summary>Where the runs that came to rest ended.</summary>
    public IEnumerable<double> Ends => Runs.Where(run => Repeat(run) == 1).Select(run => run[^1]);

    public List<Warning> Warnings { get; } = [];

    /// <summary>The fewest impulses after which a run's end repeats; 0 for none.</summary>
    public static int Repeat(double[] run) => Enumerable.Range(1, ImpulseMap.LongestLock)
        .FirstOrDefault(impulses => Math.Abs(Math.IEEERemainder(run[^1] - run[^(1 + impulses)], Math.Tau)) < Still);

    private void Review(bool isCutShort)
    {
        double largest = Map.Shift.Peak, left = Math.Exp(-Subject.Attraction * Interval);
        if (Subject is { IsFull: false, Measured: null } && largest > LinearShift)
        {
            Warnings.Add(WarningKind.StrongInput.Raise(
                Invariant($"The impulse shifts the phase by up to {largest} rad, and Z describes ")
                + Invariant($"shifts below {LinearShift} rad. Weaken it, or measure the response to impulses of this size.")));
        }

        if (left > Remnant)
        {
            Warnings.Add(WarningKind.CloseImpulses.Raise(
                $"{Percent(left)} of a kick's transient is left at the next one, which the map ignores. Lengthen the interval."));
        }

        if (Exponent is { Lower: < 0, Upper: > 0 })
        {
            Warnings.Add(WarningKind.SignUnsettled.Raise(
                "The fit cannot tell whether random impulses of this size bring copies together "
                + "or drive them apart. Measure the response to such impulses, above all just before the oscillator fires."));
        }

        Warnings.AddRange(Doubts.IfApart(Subject, "Λ under random impulses", Exponent.Value, SimulatedExponent, Exponent.Value));
        double[] locked = [.. Locks.SelectMany(each => each.Phases)];
        if (locked.Length > 0 && !isCutShort
            && !Runs.Any(run => locked.Any(phase => Math.Abs(Math.IEEERemainder(run[^1] - phase, Math.Tau)) < Near)))
        {
            Warnings.Add(WarningKind.SimulationDisagrees.Raise(
                $"No run under periodic impulses ends at a predicted lock. {Doubts.Advice(Subject, "the impulses")}"));
        }
    }

    private double[] Follow(double start, int count)
    {
        var specimen = Subject.Start(start);
        var phases = new double[count + 1];
        phases[0] = start;
        for (int k = 1; k <= count; k++)
        {
            specimen.Kick(Map.Size);
            specimen.Hold(Interval, 0);
            phases[k] = Angle.Wrap(specimen.Phase());
        }

        return phases;
    }
}
