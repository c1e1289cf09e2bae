using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Stimuli;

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

    public const int PolynomialsPerCut = 3, MostHarmonics = 32;

    // A coarser basis stands for samples too far apart to show the decays.
    private const int HarmonicsForDecays = 8;

    // Decay lengths in cycles: the approach to a switch, and the doubt about where exactly it lies.
    private static readonly double[] DecayLengths = [1.0 / 24, 1.0 / 160];

    /// <param name="harmonics">The highest harmonic.</param>
    /// <param name="cuts">Where Z may jump, in radians.</param>
    public SensitivityBasis(int harmonics, IReadOnlyList<double> cuts)
    {
        (Harmonics, Cuts) = (harmonics, cuts);
        ColumnsPerCut = PolynomialsPerCut + (harmonics >= HarmonicsForDecays ? 2 * DecayLengths.Length : 0);
        AtNodes = [.. Enumerable.Range(0, Steps + 1).Select(Tabulate)];
    }

    public int ColumnsPerCut { get; }

    public int Harmonics { get; }

    public IReadOnlyList<double> Cuts { get; }

    public int Columns => FirstOfCut(Cuts.Count);

    /// <summary>The functions' values at each node, from 0 to 2π inclusive.</summary>
    public double[][] AtNodes { get; }

    /// <summary>The finest basis that an experiment's samples resolve.</summary>
    public static SensitivityBasis For(Experiment experiment) => new(
        (int)Math.Clamp(experiment.SamplesPerCycle / 2, 1, MostHarmonics),
        Switches.Of(experiment.Phase, experiment.SamplesPerCycle));

    /// <summary>The number of Fourier columns up to a harmonic; they come first.</summary>
    public static int FourierColumns(int harmonics) => 1 + 2 * harmonics;

    public static int HarmonicOf(int column) => (column + 1) / 2;

    public int FirstOfCut(int cut) => FourierColumns(Harmonics) + cut * ColumnsPerCut;

    private double[] Tabulate(int node)
    {
        var values = new double[Columns];
        double phase = Math.Tau * node / Steps;
        values[0] = 1;
        for (int n = 1; n <= Harmonics; n++)
            (values[2 * n], values[2 * n - 1]) = Math.SinCos(n * phase);
        for (int cut = 0; cut < Cuts.Count; cut++)
        {
            // The share of a cycle since the cut.
            double since = Cuts[cut] == 0 ? (double)node / Steps : Angle.Wrap(phase - Cuts[cut]) / Math.Tau, x = 2 * since - 1;
            var own = values.AsSpan(FirstOfCut(cut));
            (own[0], own[1], own[2]) = (x, (3 * x * x - 1) / 2, (5 * x * x - 3) * x / 2);
            for (int d = 0; PolynomialsPerCut + 2 * d < ColumnsPerCut; d++)
            {
                own[PolynomialsPerCut + 2 * d] = Math.Exp(-since / DecayLengths[d]);
                own[PolynomialsPerCut + 2 * d + 1] = Math.Exp((since - 1) / DecayLengths[d]);
            }
        }

        return values;
    }
}
