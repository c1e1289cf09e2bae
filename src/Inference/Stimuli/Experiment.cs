using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Stimuli;

/// <summary>Trials made ready for a fit: the cycles that the stimulus covers, and what it did in each.</summary>
internal sealed class Experiment
{
    /// <summary>Fewer leave the noise and the shuffle test without support.</summary>
    public const int FewestCycles = 20;

    private readonly double[] _energies;

    /// <param name="trials">As recorded.</param>
    /// <param name="delay">The time from the recorded stimulus to its effect, in seconds.</param>
    /// <param name="keeps">Whether a trial's cycle may be used; null for all.</param>
    public Experiment(IReadOnlyList<StimulusTrial> trials, double delay, Func<int, Cycle, bool>? keeps = null)
    {
        if (trials.Count == 0)
            throw new ArgumentException("Give at least one trial.", nameof(trials));
        if (trials.FirstOrDefault(trial => trial.Stimulus.Unit != trials[0].Stimulus.Unit) is { } other)
        {
            throw new InputException(
                $"The stimulus is in '{trials[0].Stimulus.Unit}' in one trial and in '{other.Stimulus.Unit}' in another. "
                + "Save all trials in one unit.");
        }

        (Trials, Delay) = (trials, delay);
        ReclaimMemory();
        Stimuli = [.. trials.Select(trial => new Stimulus(trial.Stimulus.Delayed(delay), Math.Tau / trial.Phase.Omega))];
        List<double> energies = [];
        Table = new([.. trials.Select((trial, i) =>
            Covered(trial.Phase, Stimuli[i], cycle => keeps?.Invoke(i, cycle) != false, energies))]);
        Uncovered = trials.Sum(trial => trial.Phase.Cycles.Count) - Table.Count;
        if (Table.Count - Math.Max(Table.Trials, 1) + 1 < FewestCycles)
            throw new UnanswerableException(TooFewCycles());

        double meanEnergy = energies.Average();
        _energies = [.. energies.Select(energy => meanEnergy > 0 ? energy / meanEnergy : 1)];
        SamplesPerCycle = Table.Period / trials.Min(trial => trial.Stimulus.PulseList is null ? trial.Stimulus.Time.Step : 0);
        Reach = new(this);
    }

    public IReadOnlyList<StimulusTrial> Trials { get; }

    public double Delay { get; }

    /// <summary>One for each trial.</summary>
    public IReadOnlyList<Stimulus> Stimuli { get; }

    /// <summary>The same cycles under each further stimulus that was given at the same time.</summary>
    public IReadOnlyList<Experiment> Others { get; private set; } = [];

    public IEnumerable<Pulse> Pulses => Stimuli.SelectMany(stimulus => stimulus.Pulses);

    public bool HasPulses => Pulses.Any();

    /// <summary>Whether the pulses are only marks, of one sample each, whose true course is unknown.</summary>
    public bool HasOnlyMarks => HasPulses && Pulses.All(pulse => pulse.Samples == 1);

    public CycleTable Table { get; }

    /// <summary>The valid cycles left out because the stimulus is missing there.</summary>
    public int Uncovered { get; }

    /// <summary>The stimulus level that counts as I = 0, averaged over the trials that have any cycle.</summary>
    public double RestingLevel => Table.TrialRanges().Average(trial => StimulusOf(trial.First).RestingLevel);

    /// <summary>Of the stimulus; infinite for a list of pulses.</summary>
    public double SamplesPerCycle { get; }

    public StimulusReach Reach { get; }

    /// <summary>The noise as it stands if the stimulus does nothing.</summary>
    public CycleNoise NullNoise => field ??= CycleEquations.NullNoise(Table);

    public BlockedEquations NullEquations => field ??= ResponseTest.NullEquations(this);

    /// <summary>The mean frequency under the stimulus, in rad/s.</summary>
    public Interval ObservedOmega => Interval.WithMargin(
        Math.Tau / Table.Period, Statistics.Normal95 * NullNoise.Deviation / Math.Sqrt(Table.Count) / Table.Period);

    /// <summary>The phase with the most cycles, whose waveform stands for all.</summary>
    public Phase Phase => Trials.MaxBy(trial => trial.Phase.Cycles.Count)!.Phase;

    /// <summary>One experiment for each stimulus, with the rest as its others. They keep the cycles that all cover.</summary>
    /// <param name="stimuli">For each stimulus, its trials. They share their phases.</param>
    /// <param name="delay">As for one stimulus.</param>
    public static Experiment[] Together(IReadOnlyList<IReadOnlyList<StimulusTrial>> stimuli, double delay)
    {
        Experiment[] alone = [.. stimuli.Select(trials => new Experiment(trials, delay))];
        if (alone.Length == 1)
            return alone;
        var shared = alone.Select(CyclesOf).Aggregate((some, more) => some.Intersect(more)).ToHashSet();
        alone = Array.ConvertAll(alone, one =>
            one.Table.Count == shared.Count ? one : new(one.Trials, delay, (trial, cycle) => shared.Contains((trial, cycle))));
        return Array.ConvertAll(alone, one =>
        {
            var beside = (Experiment)one.MemberwiseClone();
            beside.Others = Array.FindAll(alone, other => other != one && !other.Reach.IsConstant);
            return beside;
        });

        static IEnumerable<(int Trial, Cycle Cycle)> CyclesOf(Experiment one) =>
            Enumerable.Range(0, one.Table.Count).Select(k => (one.Table.TrialOf(k), one.Table[k]));
    }

    /// <summary>Where the recording is long, frees what the last step left.</summary>
    public void ReclaimMemory() => LargeArray.ReclaimAfter(Trials.Sum(trial => (long)trial.Stimulus.Time.Count));

    public Stimulus StimulusOf(int k) => Stimuli[Table.TrialOf(k)];

    /// <summary>The energy of I in cycle k over its mean.</summary>
    public double Energy(int k) => _energies[k];

    /// <summary>∫ I dt over equal slices of cycle k.</summary>
    public void Slice(int k, Span<double> areas) => StimulusOf(k).Slice(Table[k].Start, Table[k].End, areas);

    private static List<Cycle> Covered(Phase phase, Stimulus stimulus, Func<Cycle, bool> keeps, List<double> energies)
    {
        var each = new double[phase.Cycles.Count];
        Parallelism.ForEach(each.Length, perPiece: 1024, k =>
        {
            Span<double> slices = stackalloc double[8];
            var cycle = phase.Cycles[k];

            // A cycle's weight must not depend on the length that is being fitted, and a fluctuation's area grows with that.
            double length = stimulus.IsPulsed ? Math.Tau / phase.Omega : cycle.Length;
            bool isCovered = keeps(cycle) && stimulus.Slice(cycle.Start, cycle.End, slices);
            each[k] = isCovered ? Vectors.Dot(slices, slices) / (length * length) : double.NaN;
        });

        energies.AddRange(each.Where(double.IsFinite));
        return [.. phase.Cycles.Where((_, k) => double.IsFinite(each[k]))];
    }

    private string TooFewCycles()
    {
        var (phase, stimulus) = Trials[0];
        var unit = stimulus.Time.Unit;
        string need = Invariant($"Z needs at least {FewestCycles} cycles")
            + (Trials.Count > 1 ? ", and one more for each further trial" : "");
        if (Uncovered == 0)
            return $"{need}, but '{phase.Name}' has {Counted(Table.Count, "valid cycle")}. Record for longer, or pool trials.";
        return $"{need}, but '{stimulus.Name}' covers only {Counted(Table.Count, "cycle")} of '{phase.Name}'. "
            + $"The stimulus runs from {unit.Format(stimulus.Time.Start)} to {unit.Format(stimulus.Time.End)} "
            + $"and the cycles from {unit.Format(phase.Cycles[0].Start)} to {unit.Format(phase.Cycles[^1].End)}. "
            + "Check that both are on one clock and in one unit, and that the stimulus has no missing stretches.";
    }
}
