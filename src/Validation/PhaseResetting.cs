using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Validation;

/// <summary>
/// What strong pulses do, read without a model: a pulse takes the phase θ to θ + g(θ), the phase transition curve.
/// </summary>
public sealed record PhaseResetting
{
    private const int Grid = 128, Resamples = 200;

    // The mean cosine of the shifts about the curve where they scatter by a radian. An irregular oscillator's own jitter does
    // that, and the local mean then points anywhere.
    private const double LeastAgreement = 0.6;

    internal PhaseResetting(double area, int pulses, int? type, PeriodicCurve shift) =>
        (Area, Pulses, Type, Shift) = (area, pulses, type, shift);

    /// <summary>The mean ∫ I dt of the pulses that were read, which are those of the largest size.</summary>
    public double Area { get; }

    public int Pulses { get; }

    /// <summary>
    /// How often the new phase goes round while the old one goes round once: 1 for weak resetting and 0 for strong. Null where
    /// the pulses leave it open.
    /// </summary>
    public int? Type { get; }

    /// <summary>g(θ) in radians, with its 95% band. It is continuous from θ = 0 on, so for type 0 it ends a turn lower.</summary>
    public PeriodicCurve Shift { get; }

    /// <summary>Each pulse's old and new phase.</summary>
    internal IReadOnlyList<PhaseTransition> Transitions { get; init; } = [];

    /// <summary>Null unless enough pulses stand alone, and shift some phase clearly by more than the given angle.</summary>
    internal static PhaseResetting? Of(Experiment experiment, double strongShift, int seed)
    {
        var transitions = PhaseTransition.OfLargestPulses(experiment);
        if (transitions.Length < Experiment.FewestCycles)
            return null;

        // A von Mises kernel whose width shrinks as the fifth root of the count, as that of a kernel regression should.
        double concentration = 6 * Math.Pow(transitions.Length, 0.4);
        double[][] kernel = [.. Enumerable.Range(0, Grid).Select(node => Array.ConvertAll(
            transitions, each => Math.Exp(concentration * (Math.Cos(each.Old - Math.Tau * node / Grid) - 1))))];
        Complex[] shifts = Array.ConvertAll(transitions, each => Complex.FromPolarCoordinates(1, each.New - each.Old));
        double[] curve = Smoothed(_ => 1);
        if (curve.Max(shift => Math.Abs(Angle.WrapSigned(shift))) < strongShift)
            return null;

        // Rubin's Bayesian bootstrap: each pulse gets an exponential weight.
        var random = new Random(seed);
        double[][] draws = [.. Enumerable.Range(0, Resamples).Select(_ => Smoothed(_ => -Math.Log(1 - random.NextDouble())))];
        var banded = PeriodicCurve.WithMargin(curve[..Grid], node =>
            Statistics.Quantile(Array.ConvertAll(draws, draw => Math.Abs(Angle.WrapSigned(draw[node] - curve[node]))), 0.95));
        double[] met = [.. transitions.Select(each => each.Old).Order()];
        bool isSettled = draws.Count(draw => TypeOf(draw) == TypeOf(curve)) >= 0.95 * Resamples
            && met.Zip(met.Skip(1).Append(met[0] + Math.Tau), (from, to) => to - from).Max() < Math.PI / 2;

        // The band holds at each phase, and some phase is sought among many: hence twice its width.
        bool isStrong = banded.Value.Where((shift, node) =>
            Math.Abs(Angle.WrapSigned(shift)) - 2 * (banded.Upper[node] - shift) > strongShift).Any();
        double agreement = transitions.Average(each => Math.Cos(each.New - each.Old - banded.At(each.Old)));
        isStrong &= isSettled || agreement > LeastAgreement;
        int? type = isSettled && TypeOf(curve) is (0 or 1) ? TypeOf(curve) : null;
        double area = transitions.Average(each => each.Area);
        return isStrong ? new(area, transitions.Length, type, banded) { Transitions = transitions } : null;

        // The local circular mean of the shifts, unwrapped from 0 to 2π inclusive.
        double[] Smoothed(Func<Complex, double> weight)
        {
            Complex[] weighted = Array.ConvertAll(shifts, shift => weight(shift) * shift);
            double[] x = Array.ConvertAll(weighted, shift => shift.Real);
            double[] y = Array.ConvertAll(weighted, shift => shift.Imaginary);
            var means = new double[Grid + 1];
            for (int node = 0; node <= Grid; node++)
            {
                double mean = Math.Atan2(Vectors.Dot(kernel[node % Grid], y), Vectors.Dot(kernel[node % Grid], x));
                means[node] = node == 0 ? mean : means[node - 1] + Angle.WrapSigned(mean - means[node - 1]);
            }

            return means;
        }

        static int TypeOf(double[] unwrapped) => 1 + (int)Math.Round((unwrapped[^1] - unwrapped[0]) / Math.Tau);
    }
}
