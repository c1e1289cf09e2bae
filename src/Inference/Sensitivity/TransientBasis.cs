namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The kernels through which a stimulus moves an event without moving the phase. By Floquet theory the displacement off the
/// cycle is ∫ A(θ) e^(−τ/τ₀) I dt, with τ the time before the event and A periodic; so each relaxation time τ₀ has a family
/// of decaying harmonics. Times are in cycles.
/// </summary>
internal static class TransientBasis
{
    /// <summary>
    /// The first two, with no harmonics, stand for the window that timed the event. The rest span Floquet multipliers e^(−1/τ₀)
    /// from 10⁻⁴ to 0.8; a slower one cannot be told from a shift of the phase.
    /// </summary>
    public static readonly IReadOnlyList<(double Relaxation, int Harmonics)> Families =
        [(0.02, 0), (0.05, 0), (0.11, 3), (0.24, 4), (0.5, 4), (1.05, 3), (2.2, 2), (4.5, 2)];

    public const int FastFamilies = 2;

    /// <summary>For each column, its family and its place among that family's Fourier terms.</summary>
    public static readonly IReadOnlyList<(int Family, int Term)> Columns =
    [
        .. Families.SelectMany((family, f) => Enumerable.Range(0, SensitivityBasis.FourierColumns(family.Harmonics)).Select(term => (f, term))),
    ];

    /// <summary>The share of a column's displacement that is left one cycle later.</summary>
    public static double Multiplier(int column) => Math.Exp(-1 / Families[Columns[column].Family].Relaxation);

    /// <summary>A column's kernel at a share of the cycle that the event ends.</summary>
    public static double Kernel(int column, double share)
    {
        var (family, term) = Columns[column];
        double angle = Math.Tau * SensitivityBasis.HarmonicOf(term) * share;
        return Math.Exp((share - 1) / Families[family].Relaxation) * (term > 0 && term % 2 == 0 ? Math.Sin(angle) : Math.Cos(angle));
    }
}
