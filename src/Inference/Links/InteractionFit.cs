using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>Q(θ_target, θ_source) of a detected link, fitted freely where the phase is known within the cycles.</summary>
internal static class InteractionFit
{
    /// <summary>A product that holds this share of a link fits it.</summary>
    public const double ProductShare = 0.85;

    private const int Harmonics = 3, Size = 2 * Harmonics + 1, StepsPerCycle = 16, MostCycles = 2000;

    /// <summary>Null where the phases cannot show Q.</summary>
    public static Interaction? Of(Phase[] target, Phase[] source, PeriodicCurve? waveform) =>
        Array.TrueForAll(target, phase => phase.InnerKnots.Length > 0) && FreeCoefficients(target, source) is { } free
            ? Factorised(free, waveform)
            : null;

    // Least squares on the target's speed in steps of a sixteenth cycle. Null where no term stands out of its noise.
    private static double[][]? FreeCoefficients(Phase[] target, Phase[] source)
    {
        var table = new CycleTable([.. target.Select(phase => phase.Cycles)]);
        int[] cycles = table.Sample(MostCycles);
        var blocks = new BlockedEquations(Size * Size, cycles.Length);
        var row = new double[Size * Size + 1];
        foreach (var (i, k) in cycles.Index())
        {
            double step = table.LocalPeriod(k) / StepsPerCycle;
            for (double time = table[k].Start; time + step <= table[k].End + step / 2; time += step)
            {
                var own = target[table.TrialOf(k)];
                double from = own.At(time), other = source[table.TrialOf(k)].At(time + step / 2);
                row[^1] = (own.At(time + step) - from - Math.Tau / StepsPerCycle) / step;
                if (double.IsNaN(row[^1] + other))
                    continue;
                double[] targetTerms = FourierTerms.At(from + Math.PI / StepsPerCycle, Size);
                double[] sourceTerms = FourierTerms.At(other, Size);
                for (int j = 0; j < Size * Size; j++)
                    row[j] = targetTerms[j / Size] * sourceTerms[j % Size];
                blocks.BlockOf(i).Add(row);
            }
        }

        double[][] shrunk = Shrink(blocks);
        return shrunk.Any(terms => terms.AsSpan().ContainsAnyExcept(0)) ? shrunk : null;
    }

    // Each pair of harmonics keeps what stands out of its jackknife variance over the folds, so that noise adds no rank.
    private static double[][] Shrink(BlockedEquations blocks)
    {
        const int Folds = BlockedEquations.Folds;
        const double NoiseMultiple = 4;
        double[] all = Solve(blocks.Total());
        double[][] without = [.. Enumerable.Range(0, Folds).Select(fold => Solve(blocks.Total(withoutFold: fold)))];
        double[][] kept = [.. Enumerable.Range(0, Size).Select(_ => new double[Size])];
        var termsWithSource = Enumerable.Range(0, all.Length).Where(j => j % Size > 0);
        foreach (var group in termsWithSource.GroupBy(j => (Target: (j / Size + 1) / 2, Source: (j % Size + 1) / 2)))
        {
            double noise = group.Sum(j => without.Sum(fit => Math.Pow(fit[j] - all[j], 2))) * (Folds - 1) / Folds;
            double energy = group.Sum(j => all[j] * all[j]);
            foreach (int j in group)
                kept[j / Size][j % Size] = energy > NoiseMultiple * noise ? all[j] * (1 - noise / energy) : 0;
        }

        return kept;

        static double[] Solve(NormalEquations equations) => new RidgeFit(equations, FlatChoice.PriorFor(equations)).Coefficients;
    }

    // The first singular pair, by power iteration from the largest row. H takes the sign of the source's waveform.
    private static Interaction Factorised(double[][] q, PeriodicCurve? waveform)
    {
        double[] forcing = [.. q.MaxBy(row => Vectors.Dot(row, row))!], response = [];
        for (int round = 0; round < 200; round++)
        {
            double norm = Math.Sqrt(Vectors.Dot(forcing, forcing));
            double[] unit = Array.ConvertAll(forcing, value => value / norm);
            response = Array.ConvertAll(q, row => Vectors.Dot(row, unit));
            forcing = new double[Size];
            for (int i = 0; i < Size; i++)
                Vectors.AddScaled(forcing, response[i] / Vectors.Dot(response, response), q[i]);
        }

        double share = Math.Min(1, Vectors.Dot(response, response) / q.Sum(row => Vectors.Dot(row, row)));
        double sign = waveform is null || Vectors.Dot(forcing, FourierTerms.Project(waveform, Size)) >= 0 ? 1 : -1;
        var split = share >= ProductShare ? Split.Fits : Split.DoesNotFit;
        return new(q, FourierTerms.Curve(response, sign), FourierTerms.Curve(forcing, sign), split, share);
    }
}
