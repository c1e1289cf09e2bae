using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Populations;

/// <summary>What one link of unit strength adds to its target's rate. It is kept as a Fourier series.</summary>
public sealed class CouplingLaw
{
    /// <summary>Harmonics are dropped while they hold less than this share of the curve's RMS.</summary>
    private const double LeftOut = 2e-3;

    /// <summary>Each costs as much as the first; a Γ, being an average, seldom needs half as many.</summary>
    private const int MostHarmonics = 48;

    private readonly Complex[] _own, _pulse;

    private CouplingLaw(Complex[] own, Complex[] pulse)
    {
        int count = Math.Max(own.Length, pulse.Length);
        (_own, _pulse) = (Padded(own, count), Padded(pulse, pulse.Length == 0 ? 0 : count));
        Gamma = IsPulsed ? [.. _own.Zip(_pulse, (z, p) => z * Complex.Conjugate(p))] : own;
        double loudest = IsPulsed ? Bound(pulse, 0) : 1;
        (Size, Slope) = (loudest * Bound(own, 0), loudest * Bound(own, 1));
    }

    /// <summary>Γ(φ) = −sin φ.</summary>
    public static CouplingLaw Kuramoto { get; } = Sakaguchi(0);

    /// <summary>Winfree's Z(θ_target) P(θ_source), with Z = −sin θ and P = 1 + cos θ.</summary>
    public static CouplingLaw Winfree { get; } = new([0, new(0, 0.5)], [1, 0.5]);

    /// <summary>The harmonics of Γ; for a pulsed law, of its average over a cycle.</summary>
    internal Complex[] Gamma { get; }

    /// <summary>The modes of a fitted Γ's uncertainty.</summary>
    internal IReadOnlyList<PeriodicCurve> Modes { get; private init; } = [];

    internal int Order => _own.Length - 1;

    internal bool IsPulsed => _pulse.Length > 0;

    /// <summary>A bound on what a link adds.</summary>
    internal double Size { get; }

    /// <summary>A bound on how fast that changes with the target's phase.</summary>
    internal double Slope { get; }

    /// <summary>Γ(φ) = −sin(φ + lag).</summary>
    public static CouplingLaw Sakaguchi(double lag) =>
        new([0, Complex.FromPolarCoordinates(0.5, Option.Finite(lag, "The lag")) * Complex.ImaginaryOne], []);

    /// <summary>Any Γ(θ_target − θ_source).</summary>
    public static CouplingLaw Of(PeriodicCurve gamma) => Of(new Link("", "", gamma));

    /// <summary>Γ from its factors of cos φ, sin φ, cos 2φ, sin 2φ and so on.</summary>
    internal static CouplingLaw OfSeries(IReadOnlyList<double> factors)
    {
        Option.Within(factors.Count, 1, 2 * MostHarmonics, "The number of Γ's factors");
        var terms = factors.Select(factor => Option.Finite(factor, "A factor of Γ")).Chunk(2);
        return new([0, .. terms.Select(pair => new Complex(pair[0], -pair.ElementAtOrDefault(1)) / 2)], []);
    }

    /// <summary>A link's Γ, with its uncertainty.</summary>
    /// <exception cref="UnanswerableException">The link is not at 1:1.</exception>
    public static CouplingLaw Of(Link link) => link.Ratio == Ratio.OneToOne
        ? new(Series(link.Gamma), []) { Modes = UncertainCurve.Of(link.Gamma, link.Modes).Modes }
        : throw new UnanswerableException(
            $"A population needs a link at 1:1, and {link.Arrow} is at {link.Ratio}. Choose another.");

    /// <summary>The harmonics of the rate against the target's phase, given Σ weight · e^(inθ) over its sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Respond(ReadOnlySpan<Complex> field, Span<Complex> terms)
    {
        double pulse = 0;
        for (int n = 0; n < _pulse.Length; n++)
            pulse += (n == 0 ? 1 : 2) * (_pulse[n] * field[n]).Real;
        for (int n = 0; n < _own.Length; n++)
            terms[n] = IsPulsed ? _own[n] * pulse : _own[n] * Complex.Conjugate(field[n]);
    }

    private static Complex[] Series(PeriodicCurve curve) =>
        Harmonics.Trimmed(Harmonics.Of(curve.Count < 3 ? curve.Resample(4) : curve, MostHarmonics), LeftOut);

    private static Complex[] Padded(Complex[] terms, int count) => [.. terms, .. new Complex[count - terms.Length]];

    private static double Bound(Complex[] terms, int derivative) =>
        terms.Select((term, n) => (n == 0 ? 1 : 2) * Math.Pow(n, derivative) * term.Magnitude).Sum();
}
