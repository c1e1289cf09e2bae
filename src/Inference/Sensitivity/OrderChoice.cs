using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Plain least squares on the terms that an information criterion picks: a flat prior on those, and none on the rest.</summary>
/// <param name="basis">Z's functions; any further columns are the transient's.</param>
/// <param name="fixedOrder">Whether all of the basis's harmonics are to be used.</param>
internal sealed class OrderChoice(SensitivityBasis basis, bool fixedOrder = false) : IPriorChoice
{
    // Between Akaike's 2, which lets noise in, and Schwarz's ln n, which leaves a bias that the band would not show.
    private const double CostPerTerm = 3;

    // Wide enough to shrink nothing that the data see, and finite so that what they do not see gets a vast band.
    private const double FlatPrior = 1e9;

    // How many of a cut's columns may be used: none, a line, a parabola, a cubic, and the cubic with its slower decays.
    private static readonly int[] CutSizes = [0, 1, 2, 3, 5];

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
    {
        double flat = FlatPrior / Math.Max(Enumerable.Range(0, basis.Columns).Max(equations.Diagonal), 1e-200);
        List<int[][]> parts = [.. Parts(equations.Columns)];
        var chosen = new int[parts.Count];
        double best = Cost();
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int part = 0; part < parts.Count; part++)
            {
                for (int option = 0; option < parts[part].Length; option++)
                {
                    int[] before = [.. chosen];
                    chosen[part] = option;
                    if (Cost() is var cost && cost < best)
                        (best, improved) = (cost, true);
                    else
                        chosen = before;
                }
            }
        }

        return [Prior()];

        double[] Prior()
        {
            var prior = new double[equations.Columns];
            foreach (int column in parts.SelectMany((options, part) => options[chosen[part]]))
                prior[column] = flat;
            return prior;
        }

        double Cost()
        {
            double[] prior = Prior();
            double rows = equations.Rows, terms = prior.Count(variance => variance > 0);
            return terms > rows / 2
                ? double.PositiveInfinity
                : rows * Math.Log(RidgeFit.Assess(equations, prior).Misfit) + CostPerTerm * terms * rows / (rows - terms - 1);
        }
    }

    /// <summary>Two more harmonics, or a third more, as far as the rows allow.</summary>
    public double[] Wider(NormalEquations equations, double[] chosen)
    {
        int fourier = chosen.AsSpan(..basis.FirstOfCut(0)).LastIndexOfAnyExcept(0) + 1, order = fourier / 2;
        int room = Math.Max(0, (int)(equations.Rows / 2) - chosen.Count(variance => variance > 0)) / 2;
        double[] wider = [.. chosen];
        Array.Fill(wider, chosen[0], 0, SensitivityBasis.FourierColumns(Math.Min(basis.Harmonics, order + Math.Min(room, Math.Max(2, order / 3)))));
        return wider;
    }

    // For each part of the model, the sets of columns that it may use, simplest first. Cuts come before harmonics, which
    // would otherwise ring to follow a jump and leave the cut nothing to gain.
    private IEnumerable<int[][]> Parts(int columns)
    {
        for (int cut = 0; cut < basis.Cuts.Count; cut++)
            yield return [.. CutSizes.Where(size => size <= basis.ColumnsPerCut).Select(size => Range(basis.FirstOfCut(cut), size))];

        // One harmonic at least, where the basis has it: a band round a constant would claim that Z is flat.
        int lowest = fixedOrder ? basis.Harmonics : Math.Min(1, basis.Harmonics);
        yield return [.. Enumerable.Range(lowest, basis.Harmonics - lowest + 1).Select(order => Range(0, SensitivityBasis.FourierColumns(order)))];
        if (columns == basis.Columns)
            yield break;

        int firstLead = basis.Columns + TransientBasis.Kernels.Count;
        int[] fast = Range(basis.Columns, TransientBasis.FastFamilies);
        yield return [[], fast, [.. fast, .. Range(firstLead, columns - firstLead)]];

        // One family, up to one of its harmonics.
        var slow = TransientBasis.Kernels.Index().Skip(TransientBasis.FastFamilies);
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
