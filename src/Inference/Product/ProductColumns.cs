using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Links;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Product;

/// <summary>
/// A link as a response to a known forcing: θ′ = ω + Z(θ)·H(θ_source). A cycle's advance then depends only on the source's
/// phase, so each term of Z and of the transient is a fixed sum of that phase's harmonics, whose equations are known already.
/// Coefficients are in radians a cycle, for an H whose RMS is 1.
/// </summary>
internal sealed class ProductColumns : IResponseColumns
{
    private const int Steps = SensitivityBasis.Steps, MostHarmonics = 20;

    // A cycle's waveform rarely shows features finer than this many samples would.
    private const double SamplesPerCycle = 64;

    private static readonly Complex[] Turns =
        [.. Enumerable.Range(0, Steps).Select(node => Complex.FromPolarCoordinates(1, -Math.Tau * node / Steps))];

    private readonly double _sourceTurns;
    private readonly int _order;
    private readonly double[][] _expected;

    /// <param name="target">Its waveform shows where Z may jump.</param>
    /// <param name="forcing">H, from <see cref="Forcings"/>.</param>
    /// <param name="sourceTurns">The source's turns in one cycle of the target.</param>
    /// <param name="order">The highest harmonic of the source in the equations.</param>
    /// <param name="jitter">The standard deviation of a cycle's advance about its forecast, in radians.</param>
    public ProductColumns(Phase target, PeriodicCurve forcing, double sourceTurns, int order, double jitter)
    {
        _sourceTurns = sourceTurns;
        _order = order;
        Forcing = forcing;
        Basis = new((int)Math.Clamp(order * sourceTurns + 1, 8, MostHarmonics), Switches.Of(target, SamplesPerCycle));
        bool hasShape = target.Waveform is { } shape && shape.Value.Max() > shape.Value.Min();
        double[] plateau = hasShape ? PlateauOf(target.Waveform!) : new double[Steps];
        HasPlateau = FiresOnce(plateau);
        AtNodes = [.. Basis.AtNodes.Select((z, node) => (double[])[.. z, .. new double[Kernels.Count], plateau[node % Steps]])];
        double[][] atNodes = [.. Basis.AtNodes.Select((z, node) =>
            (double[])[.. z, .. Kernels.Select(kernel => kernel.At((double)node / Steps)), plateau[node % Steps]])];
        _expected = new PhaseSpread(Math.Clamp(jitter, 1e-6, Math.Tau / 8), step: 1).Expect(atNodes, survives: false);
    }

    /// <summary>H, with mean zero and an RMS of 1.</summary>
    public PeriodicCurve Forcing { get; }

    public SensitivityBasis Basis { get; }

    /// <summary>The steady families alone. The fastest stand for a leak, which is sought in the samples instead.</summary>
    public IReadOnlyList<TransientKernel> Kernels { get; } = [.. TransientBasis.Kernels.Where(kernel =>
        kernel.Family is >= TransientBasis.FastFamilies and < TransientBasis.FastFamilies + TransientBasis.SteadyFamilies)];

    /// <summary>Whether the last column is in use: a level of Z that vanishes while the target fires.</summary>
    public bool HasPlateau { get; }

    /// <summary>At each node from 0 to 2π inclusive, each column's part in Z; the kernels have none.</summary>
    public double[][] AtNodes { get; }

    public int Count => FirstLead + 1;

    public int FirstLead => Basis.Columns + Kernels.Count;

    public int FirstEnding => FirstLead;

    public int FirstTrend => FirstLead;

    /// <summary>
    /// For cos ψ, sin ψ, cos 2ψ, … of the source's phase ψ in the middle of a cycle, what a unit of each column f adds to that
    /// coefficient of the advance. Harmonic h gets 2·H_h ∫ E[f(x)] e^(2πihρ(x − ½)) dx, for a source that turns ρ times a cycle.
    /// </summary>
    public double[][] Harmonics()
    {
        double[][] harmonics = [.. Enumerable.Range(0, 2 * _order).Select(_ => new double[Count])];
        for (int h = 1; h <= _order; h++)
        {
            var forcing = ForcingAt(h);
            for (int node = 0; node < _expected.Length; node++)
            {
                double angle = Math.Tau * h * _sourceTurns * ((double)node / Steps - 0.5);
                var weight = forcing * Complex.FromPolarCoordinates((node == 0 ? 1.0 : 2.0) / Steps, angle);
                Vectors.AddScaled(harmonics[2 * h - 2], weight.Real, _expected[node]);
                Vectors.AddScaled(harmonics[2 * h - 1], -weight.Imaginary, _expected[node]);
            }

            Inherit(h, harmonics[2 * h - 2], harmonics[2 * h - 1]);
        }

        return harmonics;
    }

    /// <summary>
    /// The weights that give the coefficients of cos φ, sin φ, cos 2φ, … in Γ·T. At n:m, averaging leaves Γ_j = Z_mj·conj(H_nj).
    /// </summary>
    public double[][] Averaged(Ratio ratio)
    {
        int count = Math.Max(1, GammaEstimate.MostHarmonics / Math.Max(ratio.TargetTurns, ratio.SourceTurns));
        double[][] terms = [.. Enumerable.Range(0, 2 * count).Select(_ => new double[Count])];
        for (int j = 1; j <= count; j++)
        {
            var forcing = ForcingAt(ratio.TargetTurns * j);

            // The trapezoid rule, since Z may jump at the event.
            for (int node = 0; node <= Steps; node++)
            {
                double share = (node % Steps == 0 ? 1.0 : 2.0) / Steps;
                var weight = share * Complex.Conjugate(forcing) * Turns[ratio.SourceTurns * j * node % Steps];
                Vectors.AddScaled(terms[2 * j - 2], weight.Real, AtNodes[node]);
                Vectors.AddScaled(terms[2 * j - 1], -weight.Imaginary, AtNodes[node]);
            }
        }

        return terms;
    }

    // 1 while the waveform creeps, and 0 where it is over twice as steep as a triangle wave.
    // Since Z·ẋ = ω, Z is small where the state moves fast.
    private static double[] PlateauOf(PeriodicCurve waveform)
    {
        const double Reach = Math.Tau / SamplesPerCycle / 2;
        double steep = 2 * (waveform.Value.Max() - waveform.Value.Min()) / Math.PI;
        return Angle.Tabulate(Steps, phase =>
            1 / (1 + Math.Pow((waveform.At(phase + Reach) - waveform.At(phase - Reach)) / (2 * Reach * steep), 4)));
    }

    // Whether the steep parts lie together, as those of a flash or a spike do, and not on opposite sides of the cycle.
    private static bool FiresOnce(double[] plateau)
    {
        const double Together = 0.7;
        var resultant = Turns.Zip(plateau).Aggregate(Complex.Zero, (sum, node) => sum + node.First * (1 - node.Second));
        return resultant.Magnitude > Together * plateau.Sum(level => 1 - level);
    }

    // H_h in H = Σ H_h e^(ihθ), over all whole h.
    private Complex ForcingAt(int harmonic)
    {
        var sum = Complex.Zero;
        for (int node = 0; node < Steps; node++)
            sum += Forcing.Value[node] / Steps * Turns[harmonic * node % Steps];
        return sum;
    }

    // A kernel adds a_{k+1} − a_k, where a_{k+1} = own + multiplier · a_k. A cycle earlier, harmonic h stood at e^(−ihΔ).
    private void Inherit(int harmonic, double[] cosines, double[] sines)
    {
        var earlier = Complex.FromPolarCoordinates(1, -Math.Tau * harmonic * _sourceTurns);
        for (int j = Basis.Columns; j < FirstLead; j++)
        {
            var term = new Complex(cosines[j], -sines[j]) * (1 - earlier) / (1 - Kernels[j - Basis.Columns].Multiplier * earlier);
            cosines[j] = term.Real;
            sines[j] = -term.Imaginary;
        }
    }
}
