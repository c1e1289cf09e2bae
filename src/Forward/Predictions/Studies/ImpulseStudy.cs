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

    /// <param name="subject">The oscillator.</param>
    /// <param name="size">The impulses' area.</param>
    /// <param name="interval">Between periodic impulses, and the mean between random ones, in seconds.</param>
    /// <param name="seed">For the random impulses.</param>
    public ImpulseStudy(Subject subject, double size, double interval, int seed)
    {
        (Subject, Interval) = (subject, interval);
        Map = subject.Reduction is { } reduction
            ? ImpulseMap.Of(reduction, reduction.Variables[subject.Input].Name, size)
            : ImpulseMap.Of(subject.Model, size);
        (FixedPoints, Exponent) = (Map.FixedPoints(interval), Map.LyapunovExponent(interval));
        if (interval > LongestInterval * subject.Period)
        {
            throw new InputException(
                Invariant($"The interval is {interval / subject.Period} periods, too long to simulate. Shorten it."));
        }

        // Ten e-foldings of the slowest stable point, after a slow way round to it.
        double slowest =
            FixedPoints.Where(point => point.IsStable).Select(point => 1 - Math.Abs(1 + point.Slope)).DefaultIfEmpty(1).Min();
        double most = Math.Clamp(subject.AffordableCycles * subject.Period / interval / Starts, FewestImpulses, MostImpulses);
        int count = (int)Math.Clamp(10 / slowest + 4 * Math.Tau / Map.Response.Mean.Rms, FewestImpulses, most);
        Runs = Parallelism.Map(Starts, k => Follow(Math.Tau * (k + 0.5) / Starts, count), default);
        SimulatedExponent = TwinRuns.UnderImpulses(subject, size, interval, seed);

        double largest = Map.Response.Mean.Peak, left = Math.Exp(-subject.Attraction * interval);
        if (subject.Reduction is null && largest > LinearShift)
        {
            Warnings.Add(new("strong-input", Invariant($"The impulse shifts the phase by up to {largest} rad, and Z describes ")
                + Invariant($"shifts below {LinearShift} rad. Weaken it: only smooth equations predict any size.")));
        }

        if (left > Remnant)
        {
            Warnings.Add(new("close-impulses",
                $"{Percent(left)} of a kick's transient is left at the next one, which the map ignores. Lengthen the interval."));
        }

        Warnings.AddRange(Doubts.IfApart("Λ under random impulses", Exponent.Value, SimulatedExponent, Exponent.Value));
    }

    public Subject Subject { get; }

    public double Interval { get; }

    public ImpulseMap Map { get; }

    public IReadOnlyList<LockedState> FixedPoints { get; }

    public Interval Exponent { get; }

    public Interval SimulatedExponent { get; }

    /// <summary>The simulated phase just before each periodic impulse, for each start.</summary>
    public double[][] Runs { get; }

    /// <summary>Where the runs that settled ended.</summary>
    public IEnumerable<double> Ends =>
        Runs.Where(run => Math.Abs(Angle.WrapSigned(run[^1] - run[^2])) < Still).Select(run => run[^1]);

    public List<Warning> Warnings { get; } = [];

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
