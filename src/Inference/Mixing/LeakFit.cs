using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Mixing;

/// <summary>
/// How much of each oscillator's waveform stands in each other channel at the same instant: x_i = w_i(θ_i) + Σ m_ij·w_j(θ_j).
/// Each cycle may move in time and in level, so only what no shift of the phase can mimic counts as a leak.
/// </summary>
internal sealed class LeakFit
{
    private const int Runs = 32, SamplesPerCycle = 32, FewestInCycle = 8, FewestRows = 8192, AllRows = 1 << 17;

    // The level, and the error of the phase at the cycle's start and at its end.
    private const int Nuisances = 3;

    private readonly (double Gain, double Error)[][] _rows;

    /// <param name="signals">Channels on one clock.</param>
    /// <param name="phases">Theirs, each with its waveform.</param>
    public LeakFit(IReadOnlyList<Signal> signals, IReadOnlyList<Phase> phases)
    {
        // Channels with the same times share their excerpt.
        var excerpts = signals.Select(signal => signal.Time).DistinctBy(KeyOf)
            .ToDictionary(KeyOf, time => new Excerpt(time, phases));
        _rows = Parallelism.Map(
            signals.Count, i => Regress(signals[i], i, phases[i], excerpts[KeyOf(signals[i].Time)]), CancellationToken.None);

        static (int, double, double) KeyOf(TimeBase time) => (time.Count, time.Start, time.End);
    }

    /// <summary>m, in the target's unit over the source's, with its standard error, which is infinite if unknown.</summary>
    public (double Gain, double Error) Of(int source, int target) => _rows[target][source];

    private static (double Gain, double Error)[] Regress(Signal signal, int own, Phase phase, Excerpt excerpt)
    {
        int count = excerpt.Count;
        var gram = new GramAccumulator(count);
        double[][][] runs = [.. Enumerable.Range(0, Runs).Select(run => RowsOf(signal, own, phase, excerpt, run))];
        foreach (double[] row in runs.SelectMany(rows => rows))
            gram.Add(row);
        var equations = gram.Sum();
        if (equations.Rows < 10 * count || !(equations.SumOfSquares > 0))
            return [.. Enumerable.Repeat((0.0, double.PositiveInfinity), count)];

        // The samples' noise is far from independent, so the error comes from how the runs disagree.
        var fit = new RidgeFit(equations);
        double[][] scores = Array.ConvertAll(runs, rows =>
        {
            var score = new double[count];
            foreach (double[] row in rows)
                Vectors.AddScaled(score, row[^1] - Vectors.Dot(fit.Coefficients, row), row);
            return fit.Whiten(score);
        });
        return [.. Enumerable.Range(0, count).Select(source =>
        {
            double[] unit = fit.WhitenUnit(source);
            double scatter = scores.Sum(score => Math.Pow(Vectors.Dot(unit, score), 2));
            return (fit.Coefficients[source], Math.Sqrt(Math.Max(scatter, fit.NoiseVariance * Vectors.Dot(unit, unit))));
        })];
    }

    // One run's rows: the other waveforms, then what the channel has beyond its own, each less its cycle's nuisances.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] RowsOf(Signal signal, int own, Phase phase, Excerpt excerpt, int run)
    {
        const double Step = Math.Tau / SamplesPerCycle / 4;
        List<double[]> done = [], rows = [], nuisances = [];
        double cycle = double.NaN;
        for (int r = run * excerpt.RunLength; r < (run + 1) * excerpt.RunLength; r++)
        {
            double angle = excerpt.Angles[own][r], value = signal.Values[excerpt.Samples[r]];
            if (double.IsNaN(angle + value))
                continue;
            if (Math.Floor(angle / Math.Tau) != cycle)
                Close();
            cycle = Math.Floor(angle / Math.Tau);
            var row = new double[excerpt.Count + 1];
            excerpt.Waves[r].CopyTo(row, 0);
            row[^1] = value - row[own];
            row[own] = 0;
            double slope = phase.Waveform!.At(angle + Step) - phase.Waveform.At(angle - Step);
            rows.Add(row);
            nuisances.Add([1, slope, slope * (angle / Math.Tau - cycle - 0.5)]);
        }

        Close();
        return [.. done];

        void Close()
        {
            if (rows.Count >= FewestInCycle)
            {
                ProjectOut(rows, nuisances);
                done.AddRange(rows);
            }

            rows.Clear();
            nuisances.Clear();
        }
    }

    // Gram and Schmidt's method: each nuisance in turn is taken out of the rows, and of the later nuisances.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ProjectOut(List<double[]> rows, List<double[]> nuisances)
    {
        Span<double> overlap = stackalloc double[rows[0].Length], later = stackalloc double[Nuisances];
        for (int n = 0; n < Nuisances; n++)
        {
            overlap.Clear();
            later.Clear();
            for (int r = 0; r < rows.Count; r++)
            {
                Vectors.AddScaled(overlap, nuisances[r][n], rows[r]);
                Vectors.AddScaled(later, nuisances[r][n], nuisances[r]);
            }

            for (int r = 0; r < rows.Count && later[n] > 0; r++)
            {
                double weight = -nuisances[r][n] / later[n];
                Vectors.AddScaled(rows[r], weight, overlap);
                Vectors.AddScaled(nuisances[r], weight, later);
            }
        }
    }

    /// <summary>Evenly spread runs of a clock's samples, with every oscillator's phase and waveform there.</summary>
    private sealed class Excerpt
    {
        public Excerpt(TimeBase time, IReadOnlyList<Phase> phases)
        {
            Count = phases.Count;
            double shortest = Math.Tau / phases.Max(phase => phase.Omega) * time.Count / (time.End - time.Start);
            int stride = Math.Max(1, (int)(shortest / SamplesPerCycle));
            RunLength = Math.Min(Math.Max(FewestRows, AllRows / Count), time.Count / stride) / Runs;
            Samples = [.. from run in Enumerable.Range(0, Runs)
                          from r in Enumerable.Range(0, RunLength)
                          select (int)((long)run * time.Count / Runs) + r * stride];
            Angles = [.. phases.Select(phase => Array.ConvertAll(Samples, sample => phase.At(time[sample])))];
            double[] means = [.. phases.Select(phase => phase.Waveform!.Mean)];
            Waves = new double[Samples.Length][];
            for (int r = 0; r < Waves.Length; r++)
            {
                Waves[r] = new double[Count];
                for (int j = 0; j < Count; j++)
                    Waves[r][j] = double.IsNaN(Angles[j][r]) ? 0 : phases[j].Waveform!.At(Angles[j][r]) - means[j];
            }
        }

        public int Count { get; }

        public int RunLength { get; }

        public int[] Samples { get; }

        /// <summary>By oscillator, then sample.</summary>
        public double[][] Angles { get; }

        /// <summary>By sample, then oscillator; less its mean, and zero where there is no phase.</summary>
        public double[][] Waves { get; }
    }
}
