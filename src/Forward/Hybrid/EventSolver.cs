using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Hybrid;

/// <summary>Follows copies of a hybrid system. A step that passes a surface is cut there, on its dense output.</summary>
internal sealed class EventSolver(OdeSystem system, ModeField[] units, Tolerance tolerance) : IIntegrator
{
    /// <summary>The points of a step that are tested, so that a brief excursion across a surface is seen.</summary>
    private const int Samples = 8;

    /// <summary>A smaller change of a rate, as a share of its peak, is a kink.</summary>
    private const double SmallestJump = 1e-8;

    /// <summary>Events pile up when so many, and two more for each unit, come this share of the longest gap apart.</summary>
    private const double Crowded = 1e-6, MostCrowded = 12;

    /// <summary>
    /// A reset may leave the state on its surface. The next step is this share of the gap before it, and so sees the state leave.
    /// </summary>
    private const double FirstStep = 1e-4;

    private readonly Solver _solver = new(system, tolerance);
    private readonly double[] _point = new double[system.Dimension], _peakRates = new double[system.Dimension];
    private readonly int _size = units[0].Dimension;
    private double _gap, _longestGap, _firstStep;
    private int _crowded;

    public double Time => _solver.Time;

    public double[] State => _solver.State;

    public double[] Rates => _solver.Rates;

    /// <summary>The last step's dense output, which runs on past an event.</summary>
    public StepCurve Curve { get; private set; }

    /// <summary>The event that ended the last step, if one did.</summary>
    public Crossing? Crossing { get; private set; }

    /// <summary>The surface at which events came without end, if they did.</summary>
    public int? PileUp { get; private set; }

    public void Start(double time, ReadOnlySpan<double> state)
    {
        for (int k = 0; k < units.Length; k++)
            units[k].Adopt(state.Slice(k * _size, _size));
        (Crossing, PileUp, _crowded, _gap, _longestGap) = (null, null, 0, 0, 0);
        _solver.Start(time, state);
    }

    public void Resume() => _solver.Resume();

    public bool Advance(double end, long mostSteps)
    {
        for (long taken = 0; Time < end; taken++)
        {
            if (taken == mostSteps || !Step(end))
                return false;
        }

        return true;
    }

    /// <summary>Takes one step, to the limit or the next event at most. False where that fails or events pile up.</summary>
    public bool Step(double limit, Budget? budget = null)
    {
        double start = Time;
        if (Crossing is { Resets.Count: > 0 })
            limit = Math.Min(limit, Time + _firstStep);
        Crossing = null;
        if (!(budget?.Step(_solver, limit) ?? _solver.Step(limit)))
            return false;
        Curve = _solver.Curve();
        for (int i = 0; i < _peakRates.Length; i++)
            _peakRates[i] = Math.Max(_peakRates[i], Math.Abs(Rates[i]));
        for (int sample = 1; sample <= Samples; sample++)
        {
            double to = double.Lerp(start, Time, (double)sample / Samples);
            if (IsBefore(to))
                continue;
            double last = Bisection.LastTrue(double.Lerp(start, Time, (sample - 1.0) / Samples), to, this,
                static (time, self) => self.IsBefore(time));
            double beyond = Math.Max(Math.BitIncrement(last) - last, 1e-16 * (to - start));
            while (IsBefore(Math.Min(last + beyond, to)))
                beyond *= 2;
            return Cross(start, Math.Min(last + beyond, to));
        }

        _gap += Time - start;
        return true;
    }

    private bool IsBefore(double time)
    {
        Curve.At(time, _point);
        for (int k = 0; k < units.Length; k++)
        {
            if (units[k].Passed(_point.AsSpan(k * _size, _size)) >= 0)
                return false;
        }

        return true;
    }

    private bool Cross(double start, double time)
    {
        _longestGap = Math.Max(_longestGap, _gap += time - start);
        _firstStep = Math.Max(FirstStep * _gap, 1e-14 * (time + Curve.Length));
        (_crowded, _gap) = (_gap <= Crowded * Math.Max(_longestGap, Curve.Length) ? _crowded + 1 : 0, 0);
        for (int k = 0; k < units.Length; k++)
        {
            var state = _point.AsSpan(k * _size, _size);
            if (units[k].Passed(state) is not (>= 0 and var surface))
                continue;
            var before = new Side(units[k].Frozen(), [.. state]);
            if (_crowded > MostCrowded + 2 * units.Length || units[k].Cross(state) is not { } resets)
            {
                PileUp = surface;
                return false;
            }

            var after = new Side(units[k].Frozen(), [.. state]);
            bool jumps = resets.Count > 0;
            for (int i = 0; i < _size; i++)
                jumps |= Math.Abs(after.Rates[i] - before.Rates[i]) > SmallestJump * _peakRates[k * _size + i];
            Crossing = new(surface, before, after, resets, jumps);
        }

        _solver.Start(time, _point);
        return true;
    }
}
