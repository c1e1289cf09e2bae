namespace PhaseFit.Inference;

/// <summary>The pulses of one size, and the phase response curve g(θ; I) through them.</summary>
public sealed class PulseGroup
{
    internal PulseGroup(double area, IReadOnlyList<PulseShift> pulses, PeriodicCurve? shift) =>
        (Area, Pulses, Shift) = (area, pulses, shift);

    /// <summary>The mean ∫ I dt of a pulse, in stimulus unit · s.</summary>
    public double Area { get; }

    public IReadOnlyList<PulseShift> Pulses { get; }

    /// <summary>g(θ; I) in radians, with its band; null where the pulses are too few for a curve.</summary>
    public PeriodicCurve? Shift { get; }
}

/// <summary>What one pulse did.</summary>
/// <param name="Trial">The index of its trial.</param>
/// <param name="Time">The pulse's centre, in seconds on its trial's clock.</param>
/// <param name="Phase">The phase that it met, in radians.</param>
/// <param name="Area">Its ∫ I dt, in stimulus unit · s.</param>
/// <param name="Shift">The lasting advance of the phase, in radians. Shift / Area is one point of Z.</param>
public readonly record struct PulseShift(int Trial, double Time, double Phase, double Area, double Shift);
