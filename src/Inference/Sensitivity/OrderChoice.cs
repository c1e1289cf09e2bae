using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Plain least squares on the terms that an information criterion picks: a flat prior on those, and none on the rest.
/// </summary>
/// <param name="basis">Z's functions.</param>
/// <param name="design">The further columns, if there are any.</param>
/// <param name="fixedOrder">Whether all of the basis's harmonics are to be used.</param>
/// <param name="mostTerms">The most terms that may be picked.</param>
internal sealed class OrderChoice(
    SensitivityBasis basis, ResponseDesign? design = null, bool fixedOrder = false, int mostTerms = int.MaxValue) : IPriorChoice
{
    // Without a prior, a transient that keeps more than this share a cycle trades freely against Z itself.
    private const double Slowest = 0.5;

    // How many of a cut's columns may be used: none, a line, a parabola, a cubic, and the cubic with its slower decays.
    private static readonly int[] CutSizes = [0, 1, 2, 3, 5];

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough) =>
        [TermSearch.Best(equations, [.. Parts()], mostTerms, Flat(equations))];

    public double[] Wider(NormalEquations equations, double[] chosen)
    {
        int order = (chosen.AsSpan(..basis.FirstOfCut(0)).LastIndexOfAnyExcept(0) + 1) / 2;
        double[] wider = [.. chosen];
        int widerOrder = Math.Min(basis.Harmonics, TermSearch.WiderOrder(equations, chosen, order));
        Array.Fill(wider, chosen[0], 0, SensitivityBasis.FourierColumns(widerOrder));
        return wider;
    }

    // Several times the curve's own size, which shrinks nothing that the data see. Without any bound, a term that the stimulus
    // hardly met would make a ripple a thousand times that size.
    private double Flat(NormalEquations equations)
    {
        var scales = new PriorScales(equations, SensitivityBasis.FourierColumns(Math.Min(basis.Harmonics, 4)));
        return 4 * scales.Typical + 1000 * scales.At(0);
    }

    // For each part of the model, the sets of columns that it may use, simplest first. Cuts come before harmonics, which
    // would otherwise ring to follow a jump and leave the cut nothing to gain.
    private IEnumerable<int[][]> Parts()
    {
        int[] sizes = Array.FindAll(CutSizes, size => size <= basis.ColumnsPerCut);
        for (int cut = 0; cut < basis.Cuts.Count; cut++)
            yield return Array.ConvertAll(sizes, size => Range(basis.FirstOfCut(cut), size));

        // One harmonic at least, where the basis has it: a band round a constant would claim that Z is flat.
        int lowest = fixedOrder ? basis.Harmonics : Math.Min(1, basis.Harmonics);
        int[] orders = Range(lowest, basis.Harmonics - lowest + 1);
        yield return Array.ConvertAll(orders, order => Range(0, SensitivityBasis.FourierColumns(order)));
        if (design is null)
            yield break;

        int[] fast = Range(basis.Columns, TransientBasis.FastFamilies);
        yield return [[], fast, [.. fast, .. Range(design.FirstLead, design.FirstEnding - design.FirstLead)]];
        yield return [[], Range(design.FirstTrend, design.OwnColumns - design.FirstTrend)];

        // One family, up to one of its harmonics.
        var slow = TransientBasis.Kernels.Index().Skip(TransientBasis.FastFamilies).Where(one => one.Item.Multiplier < Slowest);
        yield return
        [
            [],
            .. slow.Select(last => last.Item).Where(last => last.IsSine || last.Harmonic == 0).Select(last => slow
                .Where(other => other.Item.Family == last.Family && other.Item.Harmonic <= last.Harmonic)
                .Select(other => basis.Columns + other.Index).ToArray()),
        ];
    }

    private static int[] Range(int first, int count) => [.. Enumerable.Range(first, count)];
}
