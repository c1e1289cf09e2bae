using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>
/// The prior variances λ that a curve's terms may have: log-uniform, from the detection limit to half a turn a cycle.
/// </summary>
internal sealed class PriorScales
{
    private readonly double _smallest, _largest;

    /// <param name="equations">Of advances in radians.</param>
    /// <param name="slowColumns">The number of first columns, the curve's lowest harmonics, that set the scale.</param>
    public PriorScales(NormalEquations equations, int slowColumns)
    {
        // λ = 1 / Σx² is the detection limit. A fit of the slow terms alone gives σ² and the curve's mean square, roughly.
        double power = Math.Max(Enumerable.Range(0, slowColumns).Max(equations.Diagonal), 1e-200);
        double[] flat = [.. Enumerable.Range(0, equations.Columns).Select(j => j < slowColumns ? 1e6 / power : 0)];
        double misfit = RidgeFit.Assess(equations, flat).Misfit, noise = misfit / equations.Rows;
        Typical = Math.Max(0, equations.SumOfSquares - misfit) / noise / power;
        _smallest = 0.5 / power;
        _largest = Math.Clamp(Math.PI * Math.PI / noise * equations.Rows, 10, 1e10) / power;
    }

    /// <summary>The λ of a term as large as the curve itself.</summary>
    public double Typical { get; }

    public static double LogUniform(double quantile, double low, double high) => low * Math.Pow(high / low, quantile);

    /// <summary>
    /// Harmonic n's variance over the first's, under the law 1 / (1 + (n/c)²)^p with the corner c and the steepness p.
    /// </summary>
    public static double Decay(int harmonic, double corner, double steepness) =>
        Math.Pow((corner * corner + 1) / (corner * corner + harmonic * harmonic), steepness);

    public double At(double quantile, double least = 0) => LogUniform(quantile, Math.Max(least, _smallest), _largest);
}
