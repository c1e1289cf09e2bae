using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions;

/// <summary>
/// The phase just before each impulse: θ → θ + g(θ) + ω · interval. The state must return to its cycle between impulses.
/// </summary>
public sealed class ImpulseMap
{
    private ImpulseMap(double omega, double size, UncertainCurve shift) => (Omega, Size, Response) = (omega, size, shift);

    /// <summary>g(θ), the advance in radians. From equations it is given within ±π.</summary>
    public PeriodicCurve Shift => Response.Banded();

    internal double Omega { get; }

    internal double Size { get; }

    internal UncertainCurve Response { get; }

    /// <summary>For weak impulses of this area: g = area · Z.</summary>
    public static ImpulseMap Of(PhaseModel model, double area)
    {
        Option.Finite(area, "The impulse");
        return new(model.Omega, area, UncertainCurve.Of(model).Map(z => z.Moved(z.Count, 0, area)));
    }

    /// <summary>For kicks of any size to one variable.</summary>
    /// <exception cref="UnanswerableException">At some phase the kick sends the state away from its cycle for good.</exception>
    public static ImpulseMap Of(Reduction reduction, string variable, double size) =>
        reduction.Kick(variable, size).Shift is var shift && shift.Any(double.IsNaN)
            ? throw new UnanswerableException(Invariant(
                $"At some phases a kick of {size} stops the oscillation, so there is no phase map. Weaken it."))
            : new(reduction.Omega, size, new(new(shift.AsSpan()), []));

    /// <summary>Where g(θ) + ω · interval is a whole number of turns. One is stable if |1 + g′| &lt; 1.</summary>
    public IReadOnlyList<LockedState> FixedPoints(double interval)
    {
        double advance = Omega * Guard.Positive(interval);
        return CircleFlow.States(
            Response,
            g => CircleFlow.Zeros(g, shift => Angle.WrapSigned(advance + shift), Math.PI),
            slope => slope is > -2 and < 0);
    }

    /// <summary>Λ in 1/s under Poisson impulses: the mean of ln |1 + g′| over the phases that they meet, per interval.</summary>
    public Interval LyapunovExponent(double meanInterval)
    {
        double advance = Omega * Guard.Positive(meanInterval);
        return Response.IntervalOf(g => PoissonImpulses.GrowthPerImpulse(g, advance) / meanInterval);
    }

    /// <summary>The next phase, in [0, 2π).</summary>
    internal double Next(double phase, double interval)
    {
        var g = Response.Mean;
        double position = Angle.Wrap(phase) * g.Count / Math.Tau;
        int cell = Math.Min((int)position, g.Count - 1);
        return Angle.Wrap(phase + g.Value[cell] + (position - cell) * PoissonImpulses.Rise(g, cell) + Omega * interval);
    }
}
