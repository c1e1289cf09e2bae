using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>The same oscillators in one or more trials, checked and indexed.</summary>
internal sealed class RecordedNetwork
{
    // A target's noise and drift take the first; each source's lowest harmonic takes the second, at four cycles a term.
    private const int BaseCycles = 30, CyclesPerSource = 8;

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
    }

    public IReadOnlyList<CouplingTrial> Trials { get; }

    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

    /// <summary>For each oscillator, its cycles during which any other has a phase.</summary>
    public IReadOnlyList<CycleTable> Tables { get; }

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

    private static Cycle[] CyclesInCompany(CouplingTrial trial, int target)
    {
        Phase[] others = [.. trial.Phases.Where((_, i) => i != target)];
        return [.. trial.Phases[target].Cycles.Where(cycle => IsAccompanied(cycle.Start + cycle.Length / 2))];

        bool IsAccompanied(double time) => others.Any(other => !double.IsNaN(other.At(time)));
    }

    private void RequireCycles()
    {
        var (fewest, table) = Tables.Index().MinBy(entry => entry.Item.Count - entry.Item.Trials);
        int needed = BaseCycles + CyclesPerSource * (Count - 1) + Math.Max(table.Trials - 1, 0);
        if (table.Count >= needed)
            return;
        bool isApart = PhasesOf(fewest).Sum(phase => phase.Cycles.Count) >= needed;
        string remedy = isApart ? "Check that all are on one clock."
            : Count > 2 ? "Record for longer, or name fewer oscillators."
            : "Record for longer.";
        throw new UnanswerableException(
            $"With {Counted(Count - 1, "source")}, each oscillator needs {Counted(needed, "cycle")}, but '{Names[fewest]}' has "
            + Invariant($"{table.Count}{(isApart ? " during which any other was recorded" : "")}. {remedy}"));
    }
}
