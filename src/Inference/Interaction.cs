using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference;

/// <summary>
/// A link before averaging: θ'_target = ω + Q(θ_target, θ_source), and its split into a response and a forcing,
/// Q ≈ Z(θ_target)·H(θ_source). What does not depend on the source cannot be told from the target's own motion, so Q and H have
/// mean zero over θ_source.
/// </summary>
public sealed class Interaction
{
    private readonly double[][]? _coefficients;

    /// <summary>
    /// The coefficients go by the target's term and then the source's, in the order of <see cref="FourierTerms"/>.
    /// </summary>
    internal Interaction(double[][] coefficients, PeriodicCurve response, PeriodicCurve forcing, Split split, double? share) =>
        (_coefficients, Response, Forcing, Split, Share) = (coefficients, response, forcing, split, share);

    /// <summary>A Q that is the product itself.</summary>
    internal Interaction(PeriodicCurve response, PeriodicCurve forcing, Split split, double? share) =>
        (Response, Forcing, Split, Share) = (response, forcing, split, share);

    /// <summary>Z in rad/s, for a forcing whose RMS is 1.</summary>
    public PeriodicCurve Response { get; }

    /// <summary>H, with an RMS of 1.</summary>
    public PeriodicCurve Forcing { get; }

    public Split Split { get; }

    /// <summary>The share of Q's mean square that Z·H holds, or of Γ's from events; null where the split is assumed.</summary>
    public double? Share { get; }

    /// <summary>Whether Q was fitted within the cycles, and not as a product with the source's waveform.</summary>
    internal bool IsFree => _coefficients is not null;

    /// <summary>Whether H is the integral of what was recorded of the source.</summary>
    internal bool IsIntegral { get; init; }

    /// <summary>Q in rad/s.</summary>
    public double At(double targetPhase, double sourcePhase)
    {
        if (_coefficients is null)
            return Response.At(targetPhase) * Forcing.At(sourcePhase);
        double[] source = FourierTerms.At(sourcePhase, _coefficients[0].Length);
        double[] target = FourierTerms.At(targetPhase, _coefficients.Length);
        return Vectors.Dot(target, Array.ConvertAll(_coefficients, row => Vectors.Dot(row, source)));
    }
}

/// <summary>Whether Q is a product Z·H.</summary>
public enum Split
{
    /// <summary>
    /// The forcing is taken to be the source's waveform, a pulse at its event or the integral of either, and Z was fitted to it.
    /// The cycles' lengths ask for little else, though other forcings may fit them as well.
    /// </summary>
    Assumed,

    /// <summary>Q was fitted freely, and one product holds nearly all of it.</summary>
    Fits,

    /// <summary>Q is no single product, or none with the source's waveform: Z and H are only its largest part.</summary>
    DoesNotFit,
}
