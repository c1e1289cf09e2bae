namespace PhaseFit.Inference.Links;

/// <summary>
/// How the harmonics of a source's phase belong to ratios. Over one target cycle, harmonic h of the source resonates with the
/// nearest harmonic q of the target, and q·θ_target − h·θ_source moves by the mismatch δ = q − h·ω_source/ω_target turns.
/// </summary>
/// <param name="SourceTurns">ω_source / ω_target: the source's turns in one cycle of the target.</param>
internal sealed record Resonance(double SourceTurns)
{
    // Averaging over a cycle weakens a term by sinc(πδ), which is one half here. Beyond, its neighbours outweigh it.
    private const double LargestMismatch = 0.6;
    private const int HighestSimpleHarmonic = 6;

    /// <summary>The ratio to use where no link says otherwise: the lowest that the frequencies come near.</summary>
    public Ratio Simplest => field ??=
        RatioOf(Enumerable.Range(1, HighestSimpleHarmonic).MinBy(h => h * Math.Abs(Nearest(h) - h * SourceTurns)));

    /// <summary>The ratio, in lowest terms, to which a harmonic of the source belongs.</summary>
    public Ratio RatioOf(int harmonic)
    {
        int divisor = (int)System.Numerics.BigInteger.GreatestCommonDivisor(harmonic, Nearest(harmonic));
        return new(harmonic / divisor, Nearest(harmonic) / divisor);
    }

    /// <summary>The turns that a ratio's phase difference makes in one target cycle.</summary>
    public double Mismatch(Ratio ratio) => ratio.SourceTurns - ratio.TargetTurns * SourceTurns;

    /// <summary>The source's harmonics, up to an order, that make up a ratio's Γ.</summary>
    public IEnumerable<int> HarmonicsOf(Ratio ratio, int order) => Enumerable.Range(1, order / ratio.TargetTurns)
        .TakeWhile(j => j == 1 || j * Math.Abs(Mismatch(ratio)) < LargestMismatch).Select(j => j * ratio.TargetTurns);

    /// <summary>
    /// The weights that give Γ's coefficients of cos φ, sin φ, cos 2φ, … in rad/s, where the advance is Σ c_{2h−2} cos hθ +
    /// c_{2h−1} sin hθ, with θ the source's phase in the middle of the target's cycle. There jφ = qπ − hθ.
    /// </summary>
    public double[][] GammaTerms(Ratio ratio, int order, double period)
    {
        List<double[]> terms = [];
        foreach (int harmonic in HarmonicsOf(ratio, order))
        {
            int j = harmonic / ratio.TargetTurns;
            double angle = Math.PI * j * Mismatch(ratio);
            double gain = (j * ratio.SourceTurns % 2 == 0 ? 1 : -1) * (angle == 0 ? 1 : angle / Math.Sin(angle)) / period;
            double[] cosine = new double[2 * order], sine = new double[2 * order];
            cosine[2 * harmonic - 2] = gain;
            sine[2 * harmonic - 1] = -gain;
            terms.AddRange(cosine, sine);
        }

        return [.. terms];
    }

    private int Nearest(int harmonic) => (int)Math.Round(harmonic * SourceTurns);
}
