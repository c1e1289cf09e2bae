using PhaseFit.Ingest;
using PhaseFit.Ingest.EventLists;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>Shares a list of pulses out among trials. Where their clocks overlap, one list serves each of them.</summary>
internal static class PulseLists
{
    /// <summary>The files of a list that is parted by commas, unless one file has that whole name.</summary>
    public static string[] FilesOf(string? lists) =>
        lists is null ? [] : File.Exists(lists) ? [lists] : lists.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Adds each of <see cref="FilesOf"/> as one more stimulus.</summary>
    public static IEnumerable<TrialInput> AddAll(IEnumerable<TrialInput> trials, string? lists, ReadOptions reading, JobLog log)
    {
        log.Options.AddList("stimulus-times", FilesOf(lists).Select(path => Path.GetFileName(path)));
        return FilesOf(lists).Aggregate(trials, (some, path) => Add([.. some], path, reading));
    }

    /// <param name="trials">Each gets one more stimulus.</param>
    /// <param name="path">The list.</param>
    /// <param name="reading">The oscillator's options.</param>
    /// <param name="mustMeet">Whether it is a mistake if no pulse falls within any trial.</param>
    public static TrialInput[] Add(TrialInput[] trials, string path, ReadOptions reading, bool mustMeet = true)
    {
        // The options' unit of time is that of the recording where there is one, as for events.
        var options = reading with { TimeUnit = trials[0].Signals.Count == 0 ? reading.TimeUnit : null, Sheet = null };
        var clocks = TrialInput.ClocksOf(trials);
        bool areSweeps = trials.Length > 1 || trials[0].Sweep is not null;
        var bySweep = areSweeps ? PulseFile.ReadSweeps(path, options) : null;
        PulseTimes[] lists = bySweep is null ? [PulseFile.Read(path, options)] : [.. bySweep.Values];
        PulseTimes?[] own = bySweep is null ? [.. trials.Select(_ => lists[0])] : Matched(trials, bySweep, path);
        Signal[] stimuli = [.. clocks.Select(StimulusOf)];
        if (mustMeet && Array.TrueForAll(stimuli, stimulus => stimulus.Extremes is (0, 0)))
        {
            var unit = lists[0].Times.Unit;
            string given = Range(lists.Min(list => list.Times.Times[0]), lists.Max(list => list.Times.Times[^1]));
            string recorded = Range(clocks.Min(clock => clock.Start), clocks.Max(clock => clock.End));
            throw new InputException($"No pulse meets the oscillator: the pulses run {given}, and the oscillator {recorded}. "
                + "Put both on one clock and in one unit.");

            string Range(double from, double to) => $"from {unit.Format(from, 10)} to {unit.Format(to, 10)}";
        }

        return [.. trials.Select((trial, i) => trial with
        {
            Pulses = [.. trial.Pulses, stimuli[i]],
            Warnings = i == 0 ? [.. trial.Warnings, .. lists[0].Times.Warnings] : trial.Warnings,
        })];

        // Where segments share one clock, a sweep's pulses may also count as they would in the first.
        Signal StimulusOf(TimeBase clock, int i)
        {
            if (own[i] is not { } pulses)
                return lists[0].ToSignalWithin(clock.Start, clock.End, delay: double.PositiveInfinity);
            bool isEarly = bySweep is not null && pulses.Times.Times[^1] < clock.Start && SweepNames.FollowEachOther(clocks);
            return pulses.ToSignalWithin(clock.Start, clock.End, isEarly ? clock.Start - clocks[0].Start : 0);
        }
    }

    // A sweep that the list leaves out had no pulse.
    private static PulseTimes?[] Matched(TrialInput[] trials, OrderedDictionary<string, PulseTimes> bySweep, string path)
    {
        if (trials[0].Sweep is not null)
        {
            return trials.Any(trial => bySweep.ContainsKey(trial.Sweep!))
                ? [.. trials.Select(trial => bySweep.GetValueOrDefault(trial.Sweep!))]
                : throw new InputException($"The sweeps of '{path}' are {Listed([.. bySweep.Keys], most: 3)}, and those of the "
                    + $"events {Listed([.. trials.Select(trial => trial.Sweep!)], most: 3)}. Name them alike in both.");
        }

        var own = new PulseTimes?[trials.Length];
        foreach (var (place, pulses) in SweepNames.Among([.. bySweep.Keys], trials.Length, path).Zip(bySweep.Values))
            own[place] = pulses;
        return own;
    }
}
