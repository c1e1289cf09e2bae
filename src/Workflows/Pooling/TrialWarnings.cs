namespace PhaseFit.Workflows.Pooling;

/// <summary>Merges the warnings of many trials into one for each code, which names the trials and quotes the first.</summary>
internal sealed class TrialWarnings(int trials)
{
    private const int MostNamed = 12;

    private readonly List<Entry> _entries = [];

    public void Add(int trial, string label, IEnumerable<Warning> warnings) =>
        _entries.AddRange(warnings.Select(warning => new Entry(trial, label, warning)));

    public IEnumerable<Warning> Merged() => _entries.GroupBy(entry => entry.Warning.Code).Select(alike =>
    {
        var first = alike.First();
        string message = string.Join(' ',
            alike.Where(entry => entry.Trial == first.Trial).Select(entry => entry.Warning.Message));
        string[] numbers = [.. alike.Select(entry => Invariant($"{entry.Trial}")).Distinct()];
        string others = numbers.Length == 1 ? ""
            : numbers.Length == trials ? Invariant($" Likewise for all {trials} trials.")
            : $" Likewise for {Counted(numbers.Length - 1, "other trial")}: {Listed(numbers[1..], MostNamed)}.";
        return new Warning(alike.Key, $"Trial {first.Label}: {message}{others}");
    });

    private sealed record Entry(int Trial, string Label, Warning Warning);
}
