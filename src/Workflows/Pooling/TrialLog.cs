using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Goes through trials and keeps track of their troubles. One of several that gives no phase is left out, and their warnings
/// are merged into one for each code, which names the trials and quotes the first.
/// </summary>
internal sealed class TrialLog(JobLog log)
{
    private const int MostNamed = 12;

    private readonly List<Entry> _entries = [];

    /// <exception cref="UnanswerableException">No trial could be taken.</exception>
    public void TakeAll(IEnumerable<TrialInput> trials, Action<TrialInput> take)
    {
        List<string> refusals = [];
        int count = 0;
        foreach (var trial in trials)
        {
            count++;
            try
            {
                take(trial);
                Warn(trial, trial.Warnings);
            }
            catch (UnanswerableException refusal) when (trial.Label is not null)
            {
                refusals.Add($"{trial.Label}: {refusal.Message}");
                Warn(trial, [WarningKind.TrialLeftOut.Raise($"Left out of the fit. {refusal.Message}")]);
            }
            catch (InputException error) when (trial.Label is not null)
            {
                throw new InputException($"{trial.Label}: {error.Message}", error);
            }
        }

        if (refusals.Count == count)
            throw new UnanswerableException($"No trial gives a phase. {refusals[0]}");

        // A few patchy trials among many leave the pool well filled.
        var kinds = _entries.GroupBy(entry => entry.Warning.Code)
            .Where(alike => alike.Key != WarningKind.MuchLeftOut.Code || alike.Count() > count / 4);
        log.Warn(kinds.Select(alike => Merged(alike, count)));
    }

    /// <summary>The channel is given where the job has several.</summary>
    public void Warn(TrialInput trial, IEnumerable<Warning> warnings, string? channel = null)
    {
        if (trial.Label is null)
            log.Warn(warnings, channel);
        else
            _entries.AddRange(warnings.Select(warning => new Entry(trial.Number, trial.Label, warning)));
    }

    private static Warning Merged(IGrouping<string, Entry> alike, int trials)
    {
        var first = alike.First();
        string message = string.Join(' ',
            alike.Where(entry => entry.Trial == first.Trial).Select(entry => entry.Warning.Message));
        string[] numbers = [.. alike.Select(entry => Invariant($"{entry.Trial}")).Distinct()];
        string others = numbers.Length == 1 ? ""
            : numbers.Length == trials ? Invariant($" Likewise for all {trials} trials.")
            : $" Likewise for {Counted(numbers.Length - 1, "other trial")}: {Listed(numbers[1..], MostNamed)}.";
        return new(alike.Key, $"{first.Label}: {message}{others}");
    }

    private sealed record Entry(int Trial, string Label, Warning Warning);
}
