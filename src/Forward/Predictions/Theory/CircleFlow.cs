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

    /// <summary>The time that φ takes from a start to come so near to one of the stable states.</summary>
    public static double Approach(PeriodicCurve gamma, double detuning, double start, LockedState[] stable, double near)
    {
        double time = 0, step = Math.CopySign(Math.Tau / gamma.Count, detuning + gamma.At(start));
        for (double phase = start; !Array.Exists(stable, state => state.IsNear(phase, near)); phase += step)
            time += Math.Abs(step / (detuning + gamma.At(phase + step / 2)));
        return time;
    }

    /// <summary>A stable state's basin reaches to the unstable ones on either side.</summary>
    public static LockedState[] States(UncertainCurve gamma, double detuning)
    {
        var states = States(
            Zeros(gamma.Mean, detuning), [.. gamma.Draws.Select(draw => Zeros(draw, detuning))], slope => slope < 0);
        return [.. states.Select((state, k) => state with { Basin = state.IsStable ? 1 - Outside(k) / Math.Tau : 0 })];

        double Outside(int k) =>
            Angle.Wrap(states[(k + states.Length - 1) % states.Length].Phase.Value - states[(k + 1) % states.Length].Phase.Value);
    }

    /// <summary>The states of the mean curve, each with the spread and the chance that the draws' states give it.</summary>
    public static LockedState[] States(
        List<(double Phase, double Slope)> mean, List<List<(double Phase, double Slope)>> drawn, Func<double, bool> isStable) =>
        [.. mean.Select(zero =>
        {
            double[] phases = [.. drawn
                .Select(zeros => zeros.Where(other => isStable(other.Slope) == isStable(zero.Slope))
                    .Select(other => Angle.WrapSigned(other.Phase - zero.Phase)).DefaultIfEmpty(Math.PI).MinBy(Math.Abs))
                .Where(offset => Math.Abs(offset) < SameState).Select(offset => zero.Phase + offset)];
            double chance = drawn.Count == 0 ? 1 : (double)phases.Length / drawn.Count;
            return new LockedState(UncertainCurve.Around(zero.Phase, phases), zero.Slope, isStable(zero.Slope), null, chance);
        })];

    /// <summary>A state that symmetry puts at 0 is not reported as 2π less a rounding error.</summary>
    public static double Tidy(double phase)
    {
        const double Rounding = 1e-7;
        return phase is < Rounding or > Math.Tau - Rounding ? 0 : phase;
    }

    /// <summary>Where Δ + Γ changes sign, in order of phase.</summary>
    private static List<(double Phase, double Slope)> Zeros(PeriodicCurve gamma, double detuning)
    {
        List<(double Phase, double Slope)> zeros = [];
        double cell = Math.Tau / gamma.Count;
        for (int i = 0; i < gamma.Count; i++)
        {
            double from = detuning + gamma.Value[i], to = detuning + gamma.Value[(i + 1) % gamma.Count];
            if (from > 0 != to > 0)
                zeros.Add((Tidy(cell * (i + from / (from - to))), (to - from) / cell));
        }

        zeros.Sort();
        return zeros;
    }

    private static double Highest(PeriodicCurve curve) => curve.Value.Max();

    private static double Lowest(PeriodicCurve curve) => curve.Value.Min();
}
