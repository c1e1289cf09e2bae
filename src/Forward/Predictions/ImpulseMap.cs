using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>
/// The phase just before each impulse: θ → θ + g(θ) + ω · interval. The state must return to its cycle between impulses.
/// </summary>
public sealed class ImpulseMap
{
    /// <summary>Longer locks hold only within very narrow ranges of the interval.</summary>
    internal const int LongestLock = 12;

    private readonly int _grid;
    private readonly ShiftTable[] _draws;

    /// <summary>The ω of each draw.</summary>
    private readonly double[] _omegas;

    private ImpulseMap(PhaseModel model, double size, ShiftTable table, ShiftTable[] draws)
    {
        Omega = model.Omega;
        Size = size;
        Table = table;
        _grid = model.Z.Count;
        _draws = draws;
        var random = new RandomStream(0, 1);
        _omegas = Array.ConvertAll(draws, _ => Omega + model.OmegaError * random.Normal());
    }

    /// <summary>g(θ), the advance in radians. From equations it is given within ±π.</summary>
    public PeriodicCurve Shift => field ??= UncertainCurve.Banded(OnGrid(Table), Array.ConvertAll(_draws, OnGrid));

    internal double Omega { get; }

    internal double Size { get; }

    internal ShiftTable Table { get; }

    /// <summary>
    /// For weak impulses of this area: g = area · Z, but an impulse that reaches a jump of Z fires the oscillator there. Z does
    /// not say just how a finite impulse acts, so a fit's intervals also span the ways in which it may.
    /// </summary>
    public static ImpulseMap Of(PhaseModel model, double area)
    {
        Option.Finite(area, "The impulse");
        var (draws, mean, readings) = (UncertainCurve.Of(model).Draws, new KickedPhase(model.Z), KickReading.All);
        int[] possible = mean.PossibleJumps();
        return new(model, area, TableOf(mean, default), Parallelism.Map(draws.Count, k =>
        {
            // Draws come in pairs of opposite sign, and a pair shares its reading.
            var reading = readings[k / 2 % readings.Count];
            return TableOf(new(draws[k], reading.LosesOvershoot ? possible : mean.Jumps), reading);
        }, default));

        ShiftTable TableOf(KickedPhase z, KickReading reading) =>
            ShiftTable.Of(phases => Array.ConvertAll(phases, phase => z.Shift(phase, area, reading)), model.Z.Count);
    }

    /// <summary>For kicks of any size to one variable, by following the full equations after each.</summary>
    /// <exception cref="UnanswerableException">At some phase the kick sends the state away from its cycle for good.</exception>
    public static ImpulseMap Of(Reduction reduction, string variable, double size)
    {
        int index = reduction.Model.IndexOf(variable);
        Option.Finite(size, "The kick");
        return new(reduction.ToPhaseModel(variable), size, ShiftTable.Of(Shifts, reduction.Grid), []);

        double[] Shifts(double[] phases) => [.. reduction.Rhythm.PhasesAfterKicks(index, size, phases, default)
            .Select((after, k) => !double.IsNaN(after) ? Angle.WrapSigned(after - phases[k]) : throw new UnanswerableException(
                Invariant($"At some phases a kick of {size} stops the oscillation, so there is no phase map. Weaken it.")))];
    }

    /// <summary>For impulses whose g was measured, with its band.</summary>
    internal static ImpulseMap Of(PhaseModel model, MeasuredShift measured) => new(
        model, measured.Area, ShiftTable.Of(measured.Shift),
        [.. UncertainCurve.Of(measured.Shift, []).Draws.Select(ShiftTable.Of)]);

    /// <summary>Where g(θ) + ω · interval is a whole number of turns. One is stable if |1 + g′| &lt; 1.</summary>
    public IReadOnlyList<LockedState> FixedPoints(double interval)
    {
        return CircleFlow.States(
            Points(Periodic(interval)), [.. Drawn(interval).Select(Points)], slope => slope is > -2 and < 0);

        static List<(double, double)> Points(PeriodicImpulses map) =>
            [.. map.Cycles(1).Select(cycle => (cycle.Phases[0], cycle.Multiplier - 1)).Order()];
    }

    /// <summary>The stable locks that repeat within twelve impulses, shortest first.</summary>
    public IReadOnlyList<ImpulseLock> Locks(double interval)
    {
        var cycles = Enumerable.Range(1, LongestLock).SelectMany(Periodic(interval).Cycles);
        return [.. cycles.Where(cycle => cycle.IsStable)
            .Select(cycle => new ImpulseLock(cycle.Turns, [.. cycle.Phases], cycle.Multiplier, Chance(cycle)))];

        double Chance(MapCycle cycle) => _draws.Length == 0 ? 1 : Drawn(interval).Average(map =>
            map.Cycles(cycle.Phases.Length).Any(drawn => drawn.IsStable && drawn.Turns == cycle.Turns) ? 1 : 0);
    }

    /// <summary>
    /// Λ in 1/s under Poisson impulses: the mean of ln |1 + g′| over the phases that they meet, per interval. An impulse that
    /// merges near copies exactly counts as a factor of 10⁻⁴.
    /// </summary>
    public Interval LyapunovExponent(double meanInterval) => PerSecond(meanInterval, impulses => impulses.GrowthPerImpulse);

    /// <summary>How often Poisson impulses merge near copies exactly, by firing both at once; in 1/s.</summary>
    internal Interval MergingRate(double meanInterval) => PerSecond(meanInterval, impulses => impulses.MergingShare);

    /// <summary>The next phase, in [0, 2π).</summary>
    internal double Next(double phase, double interval) => Angle.Wrap(phase + Table.At(phase) + Omega * interval);

    private PeriodicImpulses Periodic(double interval) => new(Table, Omega * Guard.Positive(interval));

    private IEnumerable<PeriodicImpulses> Drawn(double interval) =>
        _draws.Zip(_omegas, (g, omega) => new PeriodicImpulses(g, omega * interval));

    private PeriodicCurve OnGrid(ShiftTable g) => new(Angle.Tabulate(_grid, g.At));

    private Interval PerSecond(double meanInterval, Func<PoissonImpulses, double> perImpulse)
    {
        double advance = Omega * Guard.Positive(meanInterval);
        return UncertainCurve.Around(Rate(Table), Parallelism.Map(_draws.Length, k => Rate(_draws[k]), default));

        double Rate(ShiftTable g) => perImpulse(new(g, advance)) / meanInterval;
    }
}
