namespace PhaseFit.Forward.Predictions;

/// <summary>The detunings at which a lock exists, in rad/s.</summary>
public sealed record DetuningRange
{
    internal DetuningRange(Interval lowest, Interval highest, Interval width) =>
        (Lowest, Highest, Width) = (lowest, highest, width);

    public Interval Lowest { get; }

    public Interval Highest { get; }

    public Interval Width { get; }
}
