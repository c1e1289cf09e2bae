using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Stimuli;

/// <summary>What a stimulus could have shown of Z, judged from how it varies between cycles and not from any response.</summary>
internal sealed class StimulusReach
{
    /// <summary>The mean and two harmonics: the least that makes a curve.</summary>
    public const int BasicTerms = 5;

    private const int Bins = 24;

    // A phase, a harmonic or a term counts as seen from this share of the strongest one's power.
    private const double Visible = 0.01;

    public StimulusReach(Experiment experiment)
    {
        // Pulses can be few among many cycles, so this looks at more of them than a pilot fit does.
        var (covariance, power) = Covariance(experiment, experiment.Table.Sample(8 * CycleEquations.PilotCycles));
        double[] variances = [.. Enumerable.Range(0, Bins).Select(bin => covariance[bin][bin])];
        double level = experiment.Stimuli.Max(stimulus => Math.Abs(stimulus.RestingLevel)) * experiment.Table.Period / Bins;
        IsConstant = power <= 1e-24 * level * level * Bins;
        VaryingShare = IsConstant ? 0 : variances.Sum() / power;

        bool[] met = Array.ConvertAll(variances, variance => variance > 3 * Visible * variances.Average());
        MetShare = (double)met.Count(seen => seen) / Bins;
        Gap = WidestGap(met);
        double[] flat = Wave(_ => 1), cosine = Wave(Math.Cos), sine = Wave(Math.Sin);
        bool isBalanced = experiment.Pulses.Sum(pulse => Math.Abs(pulse.Area) - 0.1 * pulse.AbsoluteArea) < 0;
        ShowsMean = !isBalanced
            && Form(covariance, flat, flat) > 0.1 * (Form(covariance, cosine, cosine) + Form(covariance, sine, sine));
        TermsSeen = Rank(covariance);
        IsPeriodic = experiment.Table.TrialRanges().Average(trial => Recurrence(experiment, trial.First, trial.End)) > 0.8;
    }

    /// <summary>Whether the stimulus keeps one level through each trial.</summary>
    public bool IsConstant { get; }

    /// <summary>
    /// The share of the stimulus's power that differs from cycle to cycle; small where the oscillator is locked to it.
    /// </summary>
    public double VaryingShare { get; }

    /// <summary>The share of the cycle's phases that the stimulus met.</summary>
    public double MetShare { get; }

    /// <summary>The widest range of phases that it never met, in radians.</summary>
    public (double From, double Width) Gap { get; }

    /// <summary>How many combinations of Z's <see cref="BasicTerms"/> it shows: two, for one sine.</summary>
    public int TermsSeen { get; }

    /// <summary>Whether the net area varies from cycle to cycle, by a third as much as the first harmonic or more.</summary>
    public bool ShowsMean { get; }

    /// <summary>Whether the stimulus repeats within most trials, as sines and square waves do.</summary>
    public bool IsPeriodic { get; }

    // The size of the stimulus's autocorrelation, at its largest over lags of one to four cycles.
    private static double Recurrence(Experiment experiment, int first, int end)
    {
        int cycles = Math.Min(end - first, 64), span = Bins * (cycles - 4);
        if (span < 4 * Bins)
            return 0;
        var areas = new double[Bins * cycles];
        experiment.StimulusOf(first).Slice(experiment.Table[first].Start, experiment.Table[first + cycles - 1].End, areas);
        areas = Vectors.Centred(areas);
        double power = Vectors.Dot(areas, areas) * span / areas.Length + double.Epsilon;
        return Enumerable.Range(Bins, 3 * Bins).Max(lag => Math.Abs(Vectors.Dot(areas.AsSpan(lag, span), areas))) / power;
    }

    // The covariance over cycles of ∫ I dt in bins of phase, within trials; and the bins' summed power about the trial's mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[][] Covariance, double Power) Covariance(Experiment experiment, int[] cycles)
    {
        double[][] covariance = [.. Enumerable.Range(0, Bins).Select(_ => new double[Bins])];
        double[] areas = new double[Bins], sums = new double[Bins];
        double power = 0;
        foreach (int[] trial in cycles.GroupBy(experiment.Table.TrialOf).Select(group => group.ToArray()))
        {
            Array.Clear(sums);
            foreach (int k in trial)
            {
                experiment.Slice(k, areas);
                double stretch = experiment.Table.Period / experiment.Table[k].Length;
                for (int bin = 0; bin < Bins; bin++)
                    Vectors.AddScaled(covariance[bin], stretch * stretch * areas[bin], areas);
                Vectors.AddScaled(sums, stretch, areas);
                power += stretch * stretch * Vectors.Dot(areas, areas);
            }

            for (int bin = 0; bin < Bins; bin++)
                Vectors.AddScaled(covariance[bin], -sums[bin] / trial.Length, sums);
            power -= Math.Pow(sums.Sum(), 2) / (trial.Length * Bins);
        }

        return (covariance, power);
    }

    private static (double From, double Width) WidestGap(bool[] met)
    {
        var (first, length) = Enumerable.Range(0, Bins)
            .Select(start => (start, Length: Enumerable.Range(start, Bins).TakeWhile(bin => !met[bin % Bins]).Count()))
            .MaxBy(gap => gap.Length);
        return (Math.Tau * first / Bins, Math.Tau * length / Bins);
    }

    // By elimination with the largest pivot first.
    private static int Rank(double[][] covariance)
    {
        double[][] terms =
        [
            Wave(_ => Math.Sqrt(0.5)),
            Wave(Math.Cos),
            Wave(Math.Sin),
            Wave(phase => Math.Cos(2 * phase)),
            Wave(phase => Math.Sin(2 * phase)),
        ];
        double[][] gram = [.. terms.Select(a => Array.ConvertAll(terms, b => Form(covariance, a, b)))];
        double strongest = Enumerable.Range(0, BasicTerms).Max(i => gram[i][i]);
        for (int rank = 0; rank < BasicTerms; rank++)
        {
            int pivot = Enumerable.Range(0, BasicTerms).MaxBy(i => gram[i][i]);
            double[] row = [.. gram[pivot]];
            if (row[pivot] <= Visible * strongest)
                return rank;
            for (int i = 0; i < BasicTerms; i++)
                Vectors.AddScaled(gram[i], -row[i] / row[pivot], row);
        }

        return BasicTerms;
    }

    private static double[] Wave(Func<double, double> function) =>
        Core.Numerics.Angle.Tabulate(Bins, phase => function(phase + Math.PI / Bins));

    private static double Form(double[][] matrix, double[] a, double[] b) =>
        Vectors.Dot(a, Array.ConvertAll(matrix, row => Vectors.Dot(row, b)));
}
