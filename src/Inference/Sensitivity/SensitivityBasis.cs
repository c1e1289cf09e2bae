using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The functions that Z is a sum of: a constant, then cos nθ and sin nθ for each harmonic, then for each phase where Z may jump
/// a cubic that is cut there and one-sided decays towards the cut.
/// </summary>
internal sealed class SensitivityBasis
{
    /// <summary>
    /// Functions are tabulated at 2πi/Steps for i = 0…Steps, so that both sides of the event have their own value.
    /// </summary>
    public const int Steps = PeriodicCurve.DefaultGrid;

    public const int PolynomialsPerCut = 3;

    // A coarser basis stands for a stimulus too slow to show the decays.
    private const int HarmonicsForDecays = 8;

    // Decay lengths in cycles: the approach to a switch, and the doubt about where exactly it lies.
    private static readonly double[] DecayLengths = [1.0 / 24, 1.0 / 160];

    private readonly double[] _table;

    /// <param name="harmonics">The highest harmonic.</param>
    /// <param name="cuts">Where Z may jump, in radians.</param>
    public SensitivityBasis(int harmonics, IReadOnlyList<double> cuts)
    {
        (Harmonics, Cuts) = (harmonics, cuts);
        ColumnsPerCut = PolynomialsPerCut + (harmonics >= HarmonicsForDecays ? 2 * DecayLengths.Length : 0);
        _table = new double[(Steps + 1) * Columns];
        for (int node = 0; node <= Steps; node++)
            Tabulate(node, _table.AsSpan(node * Columns, Columns));
    }

    public int ColumnsPerCut { get; }

    public int Harmonics { get; }

    public IReadOnlyList<double> Cuts { get; }

    public int Columns => FirstOfCut(Cuts.Count);

    /// <summary>The number of Fourier columns up to a harmonic; they come first.</summary>
    public static int FourierColumns(int harmonics) => 1 + 2 * harmonics;

    public static int HarmonicOf(int column) => (column + 1) / 2;

    public int FirstOfCut(int cut) => FourierColumns(Harmonics) + cut * ColumnsPerCut;

    public ReadOnlySpan<double> AtNode(int node) => _table.AsSpan(node * Columns, Columns);

    /// <summary>Z at the nodes, from 0 to 2π inclusive.</summary>
    public double[] Combine(ReadOnlySpan<double> coefficients)
    {
        var z = new double[Steps + 1];
        for (int node = 0; node <= Steps; node++)
            z[node] = Vectors.Dot(AtNode(node), coefficients);
        return z;
    }

    /// <summary>The functions' values at a phase in [0, 2π).</summary>
    public void At(double phase, Span<double> values) => AtNode((int)Math.Round(phase / Math.Tau * Steps)).CopyTo(values);

    private void Tabulate(int node, Span<double> values)
    {
        double phase = Math.Tau * node / Steps;
        values[0] = 1;
        for (int n = 1; n <= Harmonics; n++)
            (values[2 * n], values[2 * n - 1]) = Math.SinCos(n * phase);
        for (int cut = 0; cut < Cuts.Count; cut++)
        {
            // The share of a cycle since the cut.
            double since = Cuts[cut] == 0 ? (double)node / Steps : Angle.Wrap(phase - Cuts[cut]) / Math.Tau, x = 2 * since - 1;
            var own = values[FirstOfCut(cut)..];
            (own[0], own[1], own[2]) = (x, (3 * x * x - 1) / 2, (5 * x * x - 3) * x / 2);
            for (int d = 0; PolynomialsPerCut + 2 * d < ColumnsPerCut; d++)
            {
                own[PolynomialsPerCut + 2 * d] = Math.Exp(-since / DecayLengths[d]);
                own[PolynomialsPerCut + 2 * d + 1] = Math.Exp((since - 1) / DecayLengths[d]);
            }
        }
    }
}
