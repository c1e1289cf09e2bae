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
    private const int BroadbandHarmonic = 8;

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

        double[] spectrum = [.. Enumerable.Range(0, Bins / 2).Select(n => TaperedPower(covariance, n))];
        HighestHarmonic = Array.FindLastIndex(spectrum, value => value >= Visible * spectrum.Max());
        TermsSeen = Rank(covariance);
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

    /// <summary>The highest multiple of the oscillator's frequency near which the stimulus has power, up to 11.</summary>
    public int HighestHarmonic { get; }

    /// <summary>How many combinations of Z's <see cref="BasicTerms"/> it shows: two, for one sine.</summary>
    public int TermsSeen { get; }

    public bool IsBroadband => HighestHarmonic >= BroadbandHarmonic && TermsSeen == BasicTerms;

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

    // A Hann taper keeps the cycle's own ends from leaking power into high harmonics.
    private static double TaperedPower(double[][] covariance, int harmonic)
    {
        double[] cosine = Wave(phase => Math.Cos(harmonic * phase) * (1 - Math.Cos(phase)));
        double[] sine = Wave(phase => Math.Sin(harmonic * phase) * (1 - Math.Cos(phase)));
        return Form(covariance, cosine, cosine) + Form(covariance, sine, sine);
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
