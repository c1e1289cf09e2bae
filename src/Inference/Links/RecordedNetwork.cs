using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Mixing;

namespace PhaseFit.Inference.Links;

/// <summary>The same oscillators in one or more trials, checked and indexed.</summary>
internal sealed class RecordedNetwork
{
    // A target's noise and drift take the first; each source's lowest harmonic takes the second, at four cycles a term.
    private const int BaseCycles = 30, CyclesPerSource = 8;

    // Fewer give an oscillator no frequency and no noise of its own.
    private const int FewestCycles = 3;

    private readonly Stroboscope?[][] _views;
    private readonly double[][] _likenesses;
    private readonly ILookup<(string Source, string Target), Leak> _leaks;

    public RecordedNetwork(IReadOnlyList<CouplingTrial> trials)
    {
        if (trials.Count == 0)
            throw new ArgumentException("Give at least one trial.", nameof(trials));
        (Trials, Names) = (trials, [.. trials[0].Phases.Select(phase => phase.Name)]);
        RequireCount(Names.Count);
        if (Names.CountBy(name => name).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
            throw new InputException($"'{twice}' is given twice. Name each oscillator once.");
        if (trials.Any(trial => !trial.Phases.Select(phase => phase.Name).SequenceEqual(Names)))
            throw new InputException("The trials differ in their oscillators. Give the same ones in each, in the same order.");
        Tables = [.. Names.Select((_, i) => new CycleTable([.. trials.Select(trial => CyclesInCompany(trial, i))]))];
        RequireCycles();
        _views = Parallelism.Map(Count, ViewsFrom, CancellationToken.None);
        _likenesses = [.. Names.Select((_, i) => LinkPrior.LikenessOf(WaveformOf(i), Screening.MostHarmonics))];
        _leaks = trials.SelectMany(trial => trial.Leaks).ToLookup(leak => (leak.Source, leak.Target));
        Twins = new(this);
    }

    public IReadOnlyList<CouplingTrial> Trials { get; }

    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

    /// <summary>For each oscillator, its cycles during which any other has a phase.</summary>
    public IReadOnlyList<CycleTable> Tables { get; }

    public Twins Twins { get; }

    /// <summary>By each target, in one trial.</summary>
    public static int CyclesNeeded(int oscillators) => BaseCycles + CyclesPerSource * (oscillators - 1);

    public static void RequireCount(int oscillators)
    {
        if (oscillators < 2)
            throw new InputException("Coupling needs two oscillators or more, and there is one. Name another.");
        if (oscillators > CouplingEstimator.MostOscillators)
        {
            throw new InputException(
                Invariant($"There are {oscillators} oscillators, and the limit is {CouplingEstimator.MostOscillators}. ")
                + "Name a group of them with --signals; a link through one that is left out will look direct.");
        }
    }

    /// <summary>One oscillator's phase in each trial.</summary>
    public Phase[] PhasesOf(int oscillator) => [.. Trials.Select(trial => trial.Phases[oscillator])];

    public Stroboscope View(int source, int target) => _views[target][source]!;

    /// <summary>Null for events, and for a flat waveform, which has no shape for a forcing to take.</summary>
    public PeriodicCurve? WaveformOf(int oscillator) =>
        Trials[0].Phases[oscillator].Waveform is { } shape && shape.Value.Max() > shape.Value.Min() ? shape : null;

    /// <inheritdoc cref="LinkPrior.LikenessOf"/>
    public double[] LikenessOf(int oscillator) => _likenesses[oscillator];

    /// <summary>The worst of the trials'; null where the channels are not mixed.</summary>
    public Leak? LeakFrom(int source, int target) => _leaks[(Names[source], Names[target])].MaxBy(leak => leak.Advance);

    /// <summary>Why an oscillator has too few cycles to be a target, with the remedy; null where it has enough.</summary>
    public string? Shortage(int target)
    {
        var table = Tables[target];
        int needed = CyclesNeeded(Count) + Math.Max(table.Trials - 1, 0);
        if (table.Count >= needed)
            return null;
        bool isApart = PhasesOf(target).Sum(phase => phase.Cycles.Count) >= needed;
        string remedy = isApart ? "Check that all are on one clock."
            : Count > 2 ? "Record for longer, or name fewer oscillators."
            : "Record for longer.";
        return $"With {Counted(Count - 1, "source")}, a target needs {Counted(needed, "cycle")}, but '{Names[target]}' has "
            + Invariant($"{table.Count}{(isApart ? " during which any other was recorded" : "")}. {remedy}");
    }

    private static Cycle[] CyclesInCompany(CouplingTrial trial, int target)
    {
        Phase[] others = [.. trial.Phases.Where((_, i) => i != target)];
        return [.. trial.Phases[target].Cycles.Where(cycle => IsAccompanied(cycle.Start + cycle.Length / 2))];

        bool IsAccompanied(double time) => others.Any(other => !double.IsNaN(other.At(time)));
    }

    private Stroboscope?[] ViewsFrom(int target) => [.. Names.Select((_, source) => source == target
        ? null
        : new Stroboscope(Tables[target], PhasesOf(source)) { TargetAccount = Trials[0].Phases[target].Account })];

    // An oscillator with too few cycles can still be a source, as the breath is for the heart.
    private void RequireCycles()
    {
        int[] rising = [.. Enumerable.Range(0, Count).OrderBy(i => Tables[i].Count - Tables[i].Trials)];
        var fewest = Tables[rising[0]];
        if (fewest.Count - fewest.Trials < FewestCycles)
            throw new UnanswerableException(Shortage(rising[0]) ?? $"'{Names[rising[0]]}' has too few cycles in each trial.");
        if (rising.All(target => Shortage(target) is not null))
            throw new UnanswerableException(Shortage(rising[^1])!);
    }
}
