namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The kernels through which a stimulus moves an event without moving the phase. By Floquet theory the displacement off the
/// cycle is ∫ A(θ) e^(−τ/τ₀) I dt, with τ the time before the event and A periodic; so each relaxation time τ₀ has a family
/// of decaying harmonics. Times are in cycles.
/// </summary>
internal static class TransientBasis
{
    /// <summary>The first families have no harmonics, and stand for the window that timed the event.</summary>
    public const int FastFamilies = 2;

    /// <summary>
    /// The next span Floquet multipliers from 10⁻⁴ to 0.8. A slower decay cannot be told from a shift of the phase.
    /// </summary>
    public const int SteadyFamilies = 6;

    // The last have negative multipliers, as near a period doubling: A changes sign each cycle, so its harmonics are ½, 1½, …
    private static readonly (double Relaxation, int Terms, bool Alternates)[] Families =
    [
        (0.02, 1, false), (0.05, 1, false),
        (0.11, 7, false), (0.24, 9, false), (0.5, 9, false), (1.05, 7, false), (2.2, 5, false), (4.5, 5, false),
        (1, 6, true), (4, 4, true),
    ];

    public static IReadOnlyList<TransientKernel> Kernels { get; } =
    [
        .. Families.SelectMany((family, index) => Enumerable.Range(0, family.Terms).Select(term => new TransientKernel(
            index,
            family.Relaxation,
            Harmonic: family.Alternates ? term / 2 + 0.5 : SensitivityBasis.HarmonicOf(term),
            IsSine: family.Alternates ? term % 2 == 1 : term > 0 && term % 2 == 0))),
    ];
}

/// <summary>One decaying harmonic.</summary>
internal sealed record TransientKernel(int Family, double Relaxation, double Harmonic, bool IsSine)
{
    /// <summary>The share of its displacement that is left one cycle later.</summary>
    public double Multiplier => Math.Cos(Math.Tau * Harmonic) * Math.Exp(-1 / Relaxation);

    /// <summary>Whether it outlasts a cycle, as no leak into the signal does.</summary>
    public bool IsSlow => Relaxation >= 1;

    /// <summary>Its value at a share of the cycle that the event ends.</summary>
    public double At(double share)
    {
        double angle = Math.Tau * Harmonic * share;
        return Math.Exp((share - 1) / Relaxation) * (IsSine ? Math.Sin(angle) : Math.Cos(angle));
    }
}
