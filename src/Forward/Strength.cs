namespace PhaseFit.Forward;

/// <summary>
/// How strong an input is: in the model's own units, or by the phase shift that it causes, which suits any model.
/// </summary>
public readonly record struct Strength
{
    private Strength(double value, bool inRadians) => (Value, InRadians) = (Option.Finite(value, "A strength"), inRadians);

    public double Value { get; }

    public bool InRadians { get; }

    public static Strength Raw(double value) => new(value, false);

    public static Strength Radians(double shift) => new(shift, true);

    /// <summary>The raw value, given the shift that a raw value of 1 causes.</summary>
    internal double Resolve(double radiansPerUnit) => !InRadians || Value == 0 ? Value
        : double.IsFinite(Value / radiansPerUnit) ? Value / radiansPerUnit
        : throw new UnanswerableException(
            "This input does not shift the phase, so it has no strength in radians. Give a raw strength.");
}
