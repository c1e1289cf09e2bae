using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Slow;

namespace PhaseFit.Forward;

/// <summary>
/// The generalised phase equation θ′ = ω(q) + ξ(θ, q) q′ + Z(θ, q) p(t), for a parameter q that moves far but slowly and a weak
/// drive p. The phase is that of the cycle which the model would have at the present q.
/// </summary>
/// <param name="Parameter">q.</param>
/// <param name="Course">Its formula in t, such as "1 + 0.5*sin(0.02*t)".</param>
/// <param name="Duration">How long to follow it, from t = 0.</param>
public sealed record SlowInputMethod(string Parameter, string Course, double Duration)
{
    /// <summary>In radians: a miss of the full model that deserves a warning.</summary>
    private const double Inexact = 0.3;

    /// <summary>p, as a formula in t; null is none.</summary>
    public string? Drive { get; init; }

    /// <summary>The variable to whose rate the drive is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <exception cref="UnanswerableException">The model is not smooth, or has no cycle at some value.</exception>
    public SlowResponse Reduce(Reduction reduction, CancellationToken cancellation = default)
    {
        Option.Within(Duration / reduction.Cycle.Period, 1, 1e4, "The duration in periods");
        var (model, input) = (reduction.Model, reduction.Model.IndexOf(Input));
        if (model.Totals is [var total, ..])
        {
            throw new UnanswerableException($"The equations keep {total}, which a changing parameter may break. If it does not, "
                + $"replace the equation of {total.Reservoir.Name} by that formula.");
        }

        var system = new SlowSystem(model, this);
        var family = new CycleFamily(model, Parameter, system.Range, input, cancellation);
        var (course, exponent) = new SlowRun(system, family, input, Duration, cancellation).Follow();
        var values = Enumerable.Range(0, CycleFamily.Values).Select(family.ValueAt);
        FamilyMember[] members = [.. values.Select(value => new FamilyMember(
            value, family.Omega(value), new(Angle.Tabulate(reduction.Grid, phase => family.Xi(phase, value))),
            new(Angle.Tabulate(reduction.Grid, phase => family.Z(phase, value)))))];
        var response = new SlowResponse(Parameter, members, course, exponent, exponent < 0 && SlowRun.HaveMerged(course[^1]));
        Warning[] inexact = response.Error <= Inexact ? [] : [WarningKind.InputNotSlow.Raise(Invariant(
            $"The generalised phase equation misses the full model by up to {response.Error} rad, so its verdict may not hold. ")
            + "The input is too fast or jumps, the drive is too strong, or the run is too long.")];
        return response with { Warnings = [.. system.Warnings, .. inexact] };
    }
}

/// <summary>An oscillator under a slow input.</summary>
public sealed record SlowResponse
{
    internal SlowResponse(
        string parameter, IReadOnlyList<FamilyMember> family, IReadOnlyList<SlowPoint> course, double exponent, bool attracts) =>
        (Parameter, Family, Course, Exponent, Attracts) = (parameter, family, course, exponent, attracts);

    /// <summary>The parameter that moves.</summary>
    public string Parameter { get; }

    /// <summary>The cycles over its range.</summary>
    public IReadOnlyList<FamilyMember> Family { get; }

    /// <summary>The phase through time.</summary>
    public IReadOnlyList<SlowPoint> Course { get; }

    /// <summary>The mean rate at which nearby phases part in the second half; negative where they close up.</summary>
    public double Exponent { get; }

    /// <summary>Whether all starts end on one moving phase, which makes the oscillator chronotaxic.</summary>
    public bool Attracts { get; }

    /// <summary>The generalised equation's largest miss of the full model, in radians.</summary>
    public double Error => Course.Max(point => Math.Abs(point.Phase - point.Full));

    /// <summary>The same for the ordinary phase equation.</summary>
    public double OrdinaryError => Course.Max(point => Math.Abs(point.Ordinary - point.Full));

    internal IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>The terms of the generalised phase equation at one value of the parameter.</summary>
public sealed record FamilyMember
{
    internal FamilyMember(double value, double omega, PeriodicCurve xi, PeriodicCurve z) =>
        (Value, Omega, Xi, Z) = (value, omega, xi, z);

    public double Value { get; }

    public double Omega { get; }

    public PeriodicCurve Xi { get; }

    public PeriodicCurve Z { get; }
}

/// <summary>One moment under a slow input. The phases start from 0 and count whole turns.</summary>
public sealed record SlowPoint
{
    internal SlowPoint(double time, double value, double phase, double ordinary, double full, double spread) =>
        (Time, Value, Phase, Ordinary, Full, Spread) = (time, value, phase, ordinary, full, spread);

    /// <summary>From the start.</summary>
    public double Time { get; }

    /// <summary>The parameter.</summary>
    public double Value { get; }

    /// <summary>By the generalised equation. Where the spread has vanished, this is the moving attractor.</summary>
    public double Phase { get; }

    /// <summary>By the ordinary phase equation of the cycle in the middle of the range.</summary>
    public double Ordinary { get; }

    /// <summary>By the full model.</summary>
    public double Full { get; }

    /// <summary>How far the furthest of twelve evenly spaced starts is from <see cref="Phase"/>.</summary>
    public double Spread { get; }
}
