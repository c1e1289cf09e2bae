namespace PhaseFit.Inference.Cycles;

/// <summary>
/// What moves a cycle's advance besides the inputs: r_k = d_k + ε_k + (e_{k+1} − e_k). Variances are in units of σ², that
/// of the intrinsic noise ε in an average cycle.
/// </summary>
/// <param name="Timing">
/// The variance that each event adds to the timing error e, which enters two cycles with opposite signs.
/// </param>
/// <param name="Memory">The share of e that lasts to the next event, as noise in a slowly relaxing amplitude does.</param>
/// <param name="Wander">The variance that a cycle adds to the drift d.</param>
/// <param name="Bend">The variance that a cycle adds to the drift's slope.</param>
/// <param name="Driven">The share of ε's variance that grows with the input's energy in the cycle.</param>
internal sealed record CycleNoise(double Timing, double Memory, double Wander, double Bend, double Driven)
{
    public static CycleNoise White { get; } = new(0, 0, 0, 0, 0);

    /// <summary>Innovations beyond this size count for less, so that a stray cycle cannot bend the curve.</summary>
    public double OutlierSize { get; init; } = double.PositiveInfinity;

    /// <summary>−2 ln likelihood of the residuals that it was fitted to, up to a constant, plus 2 for each term in use.</summary>
    public double Cost { get; init; }

    /// <summary>σ, in radians.</summary>
    public double Deviation { get; init; }
}
