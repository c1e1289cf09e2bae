using PhaseFit.Ingest;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>One stretch of recording: a whole file, one of its segments or sweeps, or an entry of a list of trials.</summary>
/// <param name="Number">From 1, counting through all files' segments.</param>
/// <param name="Label">What messages call it; null where it is the only one.</param>
/// <param name="Signals">The channels that were asked for, in that order.</param>
/// <param name="Events">The events within it, one set for each train.</param>
/// <param name="Warnings">The reader's.</param>
internal sealed record TrialInput(
    int Number, string? Label, IReadOnlyList<Signal> Signals, IReadOnlyList<EventTimes> Events, IReadOnlyList<Warning> Warnings)
{
    /// <summary>What a table of events calls it; else null.</summary>
    public string? Sweep { get; init; }

    /// <summary>The stimuli that were given as lists of pulses.</summary>
    public IReadOnlyList<Signal> Pulses { get; init; } = [];

    /// <summary>A file's segments. The log hears of the progress and the reader's warnings.</summary>
    public static IEnumerable<TrialInput> OfFile(
        ChannelSource source, IReadOnlyList<string> channels, IReadOnlyList<string> events, JobLog log) =>
        OfSegments([.. source.Read(channels, log).Select(segment => segment.Channels)], events, source.Options);

    /// <summary>Segments that have been read already; none for events alone.</summary>
    public static IEnumerable<TrialInput> OfSegments(
        IReadOnlyList<IReadOnlyList<Signal>> segments, IReadOnlyList<string> events, ReadOptions reading) =>
        EventTrials.Of(segments, [.. events.Select(path => new Train(path))], reading);

    /// <summary>The segments of each listed file in turn, read only when they are reached.</summary>
    /// <param name="list">The files.</param>
    /// <param name="channels">Of each recording.</param>
    /// <param name="reading">For all files.</param>
    /// <param name="log">Hears of the progress.</param>
    /// <param name="isNetwork">Whether one file may give several trains.</param>
    public static IEnumerable<TrialInput> OfList(
        IReadOnlyList<TrialRow> list, IReadOnlyList<string> channels, ReadOptions reading, JobLog log, bool isNetwork = false)
    {
        int number = 0;
        Train[]? kinds = null;
        foreach (var (i, files) in list.Index())
        {
            log.Step("Reading the trials", (double)i / list.Count);
            string name = Path.GetFileName(files.Events.FirstOrDefault().Path ?? files.Recording)!;
            TrialInput[] segments;
            IReadOnlyList<Warning> warnings;
            try
            {
                var read = files.Recording is null ? [] : new ChannelSource(files.Recording, reading).Read(channels, log: null);
                Train[] trains = [.. files.Events.Select(file => new Train(file.Path, Name: file.Name))];

                // The first trial settles the kinds, and their order.
                kinds ??= isNetwork ? Train.Several(trains, isAlone: read.Count == 0, reading) : [];
                if (kinds.Length > 1 && trains is [var only])
                    trains = Array.ConvertAll(kinds, kind => kind with { Path = only.Path });
                segments = EventTrials.Of([.. read.Select(segment => segment.Channels)], trains, reading);
                segments = files.Pulses is null ? segments : PulseLists.Add(segments, files.Pulses, reading, mustMeet: false);
                warnings = read.Count == 0 ? [] : read[0].Warnings;
            }
            catch (InputException error)
            {
                throw new InputException(Invariant($"Trial {number + 1} ({name}): {error.Message}"), error);
            }

            foreach (var segment in segments)
            {
                string part = segment.Label is null ? "" : Invariant($", segment {segment.Number}");
                yield return segment with
                {
                    Number = ++number,
                    Label = Invariant($"Trial {number} ({name}{part})"),
                    Warnings = segment.Number == 1 ? [.. warnings, .. segment.Warnings] : [],
                    Sweep = list.Count == 1 ? segment.Sweep : null,
                };
            }
        }
    }

    /// <summary>When each trial was recorded. Trials of events alone are taken to last from the earliest to the latest.</summary>
    /// <exception cref="UnanswerableException">There are fewer than two events in all.</exception>
    public static TimeBase[] ClocksOf(IReadOnlyList<TrialInput> trials)
    {
        if (trials[0].Signals.Count > 0)
            return [.. trials.Select(trial => trial.Signals[0].Time)];
        var sets = trials.SelectMany(trial => trial.Events).Where(events => events.Times.Length > 1).ToList();
        if (sets.Count == 0)
            throw new UnanswerableException("There are fewer than two events, and so no cycle. Record for longer.");
        double[] span = [sets.Min(events => events.Times[0]), sets.Max(events => events.Times[^1])];
        return [.. Enumerable.Repeat(TimeBase.Listed(span, sets[0].Unit), trials.Count)];
    }
}
