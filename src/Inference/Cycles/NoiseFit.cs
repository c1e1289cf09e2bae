using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Cycles;

/// <summary>Finds the <see cref="CycleNoise"/> under which a fit's residuals are likeliest.</summary>
/// <param name="table">All cycles.</param>
/// <param name="cycles">Those to use, in rising order.</param>
/// <param name="residuals">Theirs, in radians.</param>
/// <param name="energies">The input's energy in each over its mean; null where no noise grows with an input.</param>
internal sealed class NoiseFit(CycleTable table, int[] cycles, double[] residuals, double[]? energies)
{
    // Gaussian noise passes 3.5 deviations once in 2,000 cycles, so clean data lose nothing.
    private const double OutlierDeviations = 3.5;
    private const int Hyperparameters = 5, DrivenPosition = 3, MemoryPosition = 4, TimingPosition = 2;

    private readonly Dictionary<double, double> _typicalDeviations = [];

    /// <summary>A coordinate search from a coarse grid, as the likelihood is flat wherever a term is absent.</summary>
    /// <param name="robust">False before any input is fitted, when the responses themselves would look like outliers.</param>
    public CycleNoise Find(bool robust)
    {
        var positions = new double[Hyperparameters];
        double outlierSize = double.PositiveInfinity;
        foreach (double step in (ReadOnlySpan<double>)[1.0 / 4, 1.0 / 8, 1.0 / 16, 1.0 / 32])
        {
            double best = Cost(positions, outlierSize);
            for (int i = 0; i < Hyperparameters; i++)
            {
                // A term that changes nothing only adds to the cost.
                bool isIdle = i == MemoryPosition && positions[TimingPosition] == 0 && positions[i] == 0;
                if (isIdle || (i == DrivenPosition && energies is null))
                    continue;
                double centre = positions[i], chosen = centre;
                int reach = step > 0.1 ? 4 : 1;
                for (int move = -reach; move <= reach; move++)
                {
                    positions[i] = centre + move * step;
                    if (move == 0 || positions[i] is < 0 or > 1)
                        continue;
                    double cost = Cost(positions, outlierSize);
                    if (cost < best)
                        (best, chosen) = (cost, positions[i]);
                }

                positions[i] = chosen;
            }

            if (robust)
            {
                var current = NoiseAt(positions, outlierSize);
                outlierSize = OutlierDeviations * Spread(Innovations(current)) * TypicalDeviation(current.Driven);
            }
        }

        var noise = NoiseAt(positions, outlierSize);
        return noise with { Deviation = Statistics.Rms(Innovations(noise)), Cost = Cost(positions, outlierSize) };
    }

    /// <summary>The whitened residuals in radians; NaN for the first cycle of a trial.</summary>
    public double[] Whiten(CycleNoise noise)
    {
        var innovations = new double[cycles.Length];
        Array.Fill(innovations, double.NaN);
        Filter(noise, innovations);
        return innovations;
    }

    // The 90% point, not the median, so that cycles with and without a pulse both count as normal.
    private static double Spread(double[] innovations) =>
        Math.Max(Statistics.Quantile(Array.ConvertAll(innovations, Math.Abs), 0.9) / 1.645, 1e-12);

    private double[] Innovations(CycleNoise noise) => Array.FindAll(Whiten(noise), double.IsFinite);

    // Position 0 switches a term off; the rest of [0, 1] spans its useful range, from barely visible to dominant.
    private CycleNoise NoiseAt(ReadOnlySpan<double> positions, double outlierSize)
    {
        double run = Math.Max(4, (double)cycles.Length / table.Trials);
        double driven = 1 - Math.Pow(0.01, positions[DrivenPosition]);
        return new(
            Timing: Span(positions[TimingPosition], 0.02, Math.Min(300, run / 4)),
            Memory: 0.9 * positions[MemoryPosition],
            Wander: Span(positions[1], 1 / (run * run), 10),
            Bend: Span(positions[0], 10 / Math.Pow(run, 4), 1),
            Driven: driven)
        { OutlierSize = outlierSize / TypicalDeviation(driven) };

        static double Span(double position, double low, double high) => position == 0 ? 0 : low * Math.Pow(high / low, position);
    }

    // Of a typical cycle, over σ. The size of an outlier must follow it, or driven noise would win by making outliers of the
    // rest.
    private double TypicalDeviation(double driven)
    {
        if (energies is null)
            return 1;
        if (!_typicalDeviations.ContainsKey(driven))
            _typicalDeviations[driven] = Math.Exp(energies.Average(energy => Math.Log(1 + driven * (energy - 1))) / 2);
        return _typicalDeviations[driven];
    }

    // −2 ln likelihood with σ profiled out, plus Akaike's 2 for each term in use.
    private double Cost(ReadOnlySpan<double> positions, double outlierSize)
    {
        var (count, squares, logVariances) = Filter(NoiseAt(positions, outlierSize), []);
        return count * Math.Log(squares + 1e-200) + logVariances + 2 * (Hyperparameters - positions.Count(0.0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, double Squares, double LogVariances) Filter(CycleNoise noise, Span<double> innovations)
    {
        var filter = new WhiteningFilter(table, noise, 1);
        int count = 0;
        double squares = 0, logVariances = 0, product = 1;
        for (int i = 0; i < cycles.Length; i++)
        {
            double value = residuals[i];
            if (!filter.Whiten(cycles[i], energies?[i] ?? 1, new(ref value)))
                continue;
            if (!innovations.IsEmpty)
                innovations[i] = value;
            count++;
            squares += value * value;

            // One logarithm serves many cycles.
            product *= filter.Variance;
            if (product is > 1e100 or < 1e-100)
            {
                logVariances += Math.Log(product);
                product = 1;
            }
        }

        return (count, squares, logVariances + Math.Log(product));
    }
}
