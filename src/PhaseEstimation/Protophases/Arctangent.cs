using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>The angles of several points at once, which the libraries compute one by one.</summary>
internal static class Arctangent
{
    /// <summary>As <see cref="MathF.Atan2"/> for finite points, to within 10⁻⁶ rad.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Of(Vector<float> y, Vector<float> x)
    {
        // Folded into the first octant and turned back by π/8, the tangent t is within ±0.42, where Gregory's series
        // t − t³/3 + t⁵/5 − … errs by under 10⁻⁷ after seven terms.
        const float Turn = 0.41421356f;
        Vector<float> across = Vector.Abs(x), up = Vector.Abs(y);
        Vector<float> small = Vector.MinNative(across, up), large = Vector.MaxNative(Vector.MaxNative(across, up), new(1e-30f));
        Vector<float> t = (small - Turn * large) / (large + Turn * small), square = t * t;
        var series = new Vector<float>(1f / 9) - square * (new Vector<float>(1f / 11) - square * (1f / 13));
        series = new Vector<float>(1f / 5) - square * (new Vector<float>(1f / 7) - square * series);
        var angle = new Vector<float>(MathF.PI / 8) + t - t * square * (new Vector<float>(1f / 3) - square * series);
        angle = Vector.ConditionalSelect(Vector.GreaterThan(up, across), new Vector<float>(MathF.PI / 2) - angle, angle);
        angle = Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), new Vector<float>(MathF.PI) - angle, angle);
        return Vector.CopySign(angle, y);
    }
}
