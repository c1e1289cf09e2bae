namespace PhaseFit.Validation;

/// <summary>Two copies of a model, of which the first drives the second.</summary>
public sealed record OneWayPair
{
    /// <summary>The share by which the target is faster.</summary>
    public double Detuning { get; init; } = 0.03;

    /// <summary>
    /// Terms added to the target's rates, such as "u' = u_source - u"; null is just that, in the input's variable.
    /// </summary>
    public string? Coupling { get; init; }
}
