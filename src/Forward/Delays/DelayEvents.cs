using PhaseFit.Forward.Hybrid;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// Finds what times each event of a delay cycle. A surface h(x, lags) = 0 is met later by δt = −∇h·y / h′, where y holds the
/// present and the delayed deviations. A reset's jump returns after each delay as an echo, which is as late as the reset was.
/// </summary>
internal sealed class DelayEvents
{
    /// <summary>One instant, as a share of the period.</summary>
    private const double Instant = 1e-7;

    private const int PointsPerStep = 16;

    private readonly DelayOrbit _orbit;
    private readonly List<Event> _events;

    private DelayEvents(DelayOrbit orbit)
    {
        _orbit = orbit;
        _events = [.. orbit.Crossings.Select(entry => new Event(entry.Time, entry.Crossing))];
        foreach (var reset in _events.FindAll(found => found.Crossing.Resets.Count > 0))
        {
            var (before, after) = (reset.Crossing.Before.State, reset.Crossing.After.State);
            var lags = orbit.Equations.Lags.Select(entry => entry.Lag).Where(lag => before[lag.Variable] != after[lag.Variable]);
            foreach (double delay in lags.Select(lag => lag.Time).Distinct())
                AddEcho(reset, delay);
        }

        _events.Sort((a, b) => a.Time.CompareTo(b.Time));
        foreach (var found in _events)
            found.Crossing = found.Crossing with { Before = WithLagRates(found.Crossing.Before, found.Time) };
    }

    /// <summary>In the order of their times.</summary>
    /// <exception cref="UnanswerableException">Events graze or coincide, or none depends on the present state.</exception>
    public static Moment[] Of(DelayOrbit orbit)
    {
        if (!orbit.Equations.Hybrid.HasEvents)
            return [];
        var events = new DelayEvents(orbit);
        events.RefuseDegenerate();
        return [.. events._events.Select(events.Linearised)];
    }

    /// <summary>A surface that the delayed jump itself passes is part of the echo.</summary>
    private void AddEcho(Event reset, double delay)
    {
        double time = _orbit.Wrap(reset.Time + delay), aside = _orbit.Aside;
        var (before, after, size) = (_orbit.Inputs(time - aside), _orbit.Inputs(time + aside), _orbit.Dimension);
        var echo = _events.Find(found => found.Source is null && IsSameInstant(found.Time, time));
        if (echo is null)
        {
            var field = _orbit.Field(time);
            _events.Add(echo = new(time, new(Crossing.Echo, new(field, before), new(field, after), [], Jumps: true)));
        }
        else
        {
            var (_, first, last, resets, _) = echo.Crossing;
            echo.Crossing = new(Crossing.Echo, new(first.Field, [.. first.State[..size], .. before[size..]]),
                new(last.Field, [.. last.State[..size], .. after[size..]]), resets, Jumps: true);
        }

        (echo.Source, echo.Delay) = (reset, delay);
    }

    private Side WithLagRates(Side side, double time)
    {
        var rates = new double[side.State.Length];
        side.Rates.CopyTo(rates, 0);
        foreach (var (input, lag) in _orbit.Equations.Lags)
            rates[input] = _orbit.Rates(Snapped(time - lag.Time) - _orbit.Aside)[lag.Variable];
        return side with { Rates = rates };
    }

    private void RefuseDegenerate()
    {
        var jumps = _events.FindAll(found => found.Crossing.Jumps);
        var (equations, sizes) = (_orbit.Equations, _orbit.Scales.Sizes);
        double[] mesh = _orbit.Mesh(PointsPerStep), units = [.. sizes, .. new double[equations.Inputs - sizes.Length]];
        foreach (var (input, lag) in equations.Lags)
            units[input] = sizes[lag.Variable];
        double[][][] levels = [.. mesh.Where(time => !_events.Exists(found => IsSameInstant(found.Time, time)))
            .GroupBy(time => _events.Count(found => found.Time < time))
            .Select(arc => arc.Select(time => _orbit.Field(time).Levels(_orbit.Inputs(time))).ToArray())];
        Degeneracy.Refuse(levels, jumps.ConvertAll(found => found.Crossing), _orbit.Period, units, equations.Hybrid);
        if (jumps.Zip(jumps.Skip(1)).Any(pair => IsSameInstant(pair.First.Time, pair.Second.Time)))
            throw Degeneracy.Coincide(new(null, null));
    }

    private Moment Linearised(Event found)
    {
        var (crossing, size) = (found.Crossing, _orbit.Dimension);
        double[][]? carry = crossing.Resets.Count == 0 ? null
            : [.. Enumerable.Range(0, size)
                .Select(j => crossing.ThroughResets([.. Enumerable.Range(0, size).Select(i => i == j ? 1.0 : 0)]))];
        double[] lateness = [.. crossing.ThroughResets(crossing.Before.Rates[..size]).Zip(crossing.After.Rates, (a, b) => a - b)];
        return new(found.Time, carry, lateness, crossing.Jumps ? [.. Causes(found)] : []);
    }

    private IEnumerable<Cause> Causes(Event found)
    {
        var (root, since) = (found, 0.0);
        for (int echoes = 0; root.Source is not null; (root, since) = (root.Source, since + root.Delay))
        {
            if (++echoes > _events.Count)
            {
                throw new UnanswerableException("Each reset of this cycle is set off by the delayed jump of the one before, so "
                    + "no small input can move it, and Z is zero. Weaken the delayed feedback.");
            }
        }

        double[] normal = root.Crossing.Normal;
        var present = Enumerable.Range(0, _orbit.Dimension).Select(i => (Input: i, Lag: new Equations.Lag(i, 0)));
        foreach (var (input, (variable, delay)) in present.Concat(_orbit.Equations.Lags).Where(entry => normal[entry.Input] != 0))
        {
            double time = delay == 0 ? root.Time : Snapped(root.Time - delay);
            double ago = since + delay + Math.IEEERemainder(found.Time - since - delay - time, _orbit.Period);
            yield return new(time, ago, variable, -normal[input] / root.Crossing.Speed);
        }
    }

    /// <summary>An event's own time for one within an instant of it, so that "just before" means the same everywhere.</summary>
    private double Snapped(double time) => _events.Find(found => IsSameInstant(found.Time, time))?.Time ?? _orbit.Wrap(time);

    private bool IsSameInstant(double a, double b) =>
        Math.Abs(Math.IEEERemainder(a - b, _orbit.Period)) < Instant * _orbit.Period;

    private sealed class Event(double time, Crossing crossing)
    {
        public double Time { get; } = time;

        public Crossing Crossing { get; set; } = crossing;

        /// <summary>For an echo, its reset.</summary>
        public Event? Source { get; set; }

        public double Delay { get; set; }
    }
}
