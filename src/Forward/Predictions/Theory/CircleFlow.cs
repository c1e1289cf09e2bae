using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>What φ′ = Δ + Γ(φ) does on the circle.</summary>
internal static class CircleFlow
{
    /// <summary>A draw has a state of the mean curve if it has one of that stability within an eighth of a turn.</summary>
    private const double SameState = Math.PI / 4;

    /// <summary>A lock exists for −max Γ &lt; Δ &lt; −min Γ.</summary>
    public static DetuningRange Range(UncertainCurve gamma) => new(
        gamma.IntervalOf(curve => -Highest(curve)),
        gamma.IntervalOf(curve => -Lowest(curve)),
        gamma.IntervalOf(curve => Highest(curve) - Lowest(curve)));

    /// <summary>The mean of φ′: 2π / ∫ dφ / (Δ + Γ), exact for a Γ that is linear in each cell; 0 in a lock.</summary>
    public static double Slip(PeriodicCurve gamma, double detuning)
    {
        double time = 0;
        for (int i = 0; i < gamma.Count; i++)
        {
            double from = detuning + gamma.Value[i], to = detuning + gamma.Value[(i + 1) % gamma.Count];
            if (Math.Sign(from) * Math.Sign(to) <= 0)
                return 0;
            time += Math.Abs(to / from - 1) < 1e-3 ? 2 / (from + to) : Math.Log(to / from) / (to - from);
        }

        return gamma.Count / time;
    }

    /// <summary>A stable state's basin reaches to the unstable ones on either side.</summary>
    public static LockedState[] States(UncertainCurve gamma, double detuning)
    {
        var states = States(gamma, curve => Zeros(curve, value => detuning + value, double.PositiveInfinity), slope => slope < 0);
        return [.. states.Select((state, k) => state with { Basin = state.IsStable ? 1 - Outside(k) / Math.Tau : 0 })];

        double Outside(int k) =>
            Angle.Wrap(states[(k + states.Length - 1) % states.Length].Phase.Value - states[(k + 1) % states.Length].Phase.Value);
    }

    public static LockedState[] States(
        UncertainCurve curve, Func<PeriodicCurve, List<(double Phase, double Slope)>> zerosOf, Func<double, bool> isStable)
    {
        var drawn = curve.Draws.Select(zerosOf).ToList();
        return [.. zerosOf(curve.Mean).Select(zero =>
        {
            double[] phases = [.. drawn
                .Select(zeros => zeros.Where(other => isStable(other.Slope) == isStable(zero.Slope))
                    .Select(other => Angle.WrapSigned(other.Phase - zero.Phase)).DefaultIfEmpty(Math.PI).MinBy(Math.Abs))
                .Where(offset => Math.Abs(offset) < SameState).Select(offset => zero.Phase + offset)];
            double chance = drawn.Count == 0 ? 1 : (double)phases.Length / drawn.Count;
            return new LockedState(UncertainCurve.Around(zero.Phase, phases), zero.Slope, isStable(zero.Slope), null, chance);
        })];
    }

    /// <summary>Where a function of the curve's value changes sign by less than a jump, in order of phase.</summary>
    public static List<(double Phase, double Slope)> Zeros(PeriodicCurve curve, Func<double, double> function, double jump)
    {
        // A state that symmetry puts at 0 is not reported as 2π less a rounding error.
        const double Rounding = 1e-7;
        List<(double Phase, double Slope)> zeros = [];
        double cell = Math.Tau / curve.Count;
        for (int i = 0; i < curve.Count; i++)
        {
            double from = function(curve.Value[i]), to = function(curve.Value[(i + 1) % curve.Count]);
            double phase = cell * (i + from / (from - to));
            if (from > 0 != to > 0 && Math.Abs(to - from) < jump)
                zeros.Add((phase is < Rounding or > Math.Tau - Rounding ? 0 : phase, (to - from) / cell));
        }

        zeros.Sort();
        return zeros;
    }

    private static double Highest(PeriodicCurve curve) => curve.Value.Max();

    private static double Lowest(PeriodicCurve curve) => curve.Value.Min();
}
