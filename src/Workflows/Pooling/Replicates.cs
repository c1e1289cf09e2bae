using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>Channels that are copies of one oscillator under one stimulus, such as a plate's wells. Each is a trial.</summary>
internal static class Replicates
{
    /// <param name="job">Its options for the phase.</param>
    /// <param name="source">The recording.</param>
    /// <param name="wanted">The channels; none for all but the stimulus.</param>
    /// <param name="stimulus">One channel or several. Null takes the one channel that is named like a stimulus.</param>
    /// <param name="estimator">Fits the one Z.</param>
    /// <param name="log">Hears of the progress, the options and the warnings.</param>
    /// <param name="pulses">Lists of pulses, beside the stimulus or in its place.</param>
    public static Chapter[] Fit(
        RecordingJob job, ChannelSource source, IReadOnlyList<string> wanted, string? stimulus, ResponseEstimator estimator,
        JobLog log, string? pulses = null)
    {
        if (job.Signal is not null || job.SecondSignal is not null)
            throw new InputException("--replicates names the oscillator's channels. Leave out --signal and --second-signal.");
        string[] drivers = (stimulus ?? pulses) is null ? [NamedStimulus(source, log)] : source.ResolveList(stimulus);
        string[] words = wanted.Count > 0
            ? [.. wanted.Select(word => source.Resolve(word)!)]
            : [.. source.Measured.Select(source.WordFor).Except(drivers)];
        if (words.Length < 2 || words.Union(drivers).Count() < words.Length + drivers.Length)
        {
            throw new InputException(
                $"--replicates needs two or more different channels beside the stimulus: {ChannelNames.List(source.Names)}.");
        }

        string name = Listed(words, most: 3);
        var segments = source.Read([.. words, .. drivers], log);
        List<TrialInput> trials = [];
        foreach (var (index, segment) in segments.Index())
        {
            string part = segments.Count > 1 ? Invariant($", segment {index + 1}") : "";
            foreach (var (word, signal) in words.Zip(segment.Channels))
            {
                string label = Invariant($"Trial {trials.Count + 1} ({word}{part})");
                trials.Add(new(trials.Count + 1, label, [signal.Renamed(name), .. segment.Channels.Skip(words.Length)], [], []));
            }
        }

        var roles = new ChannelRoles(words[0], null, drivers.FirstOrDefault()) { OtherStimuli = [.. drivers.Skip(1)] };
        var pool = new TrialPool(job, roles, PulseLists.AddAll(trials, pulses, job.Reading, log), log, mayJoin: false);
        log.Options.AddList("replicates", words);
        log.Options.Add(job, roles with { Signal = null }, hasEvents: false);
        return pool.Fit(estimator);
    }

    private static string NamedStimulus(ChannelSource source, JobLog log)
    {
        if (Enumerable.Range(0, source.Names.Count).Where(i => NameHints.IsStimulus(source.Names[i])).ToList() is not [int only])
            throw new InputException($"Name the replicates' stimulus with --stimulus: {ChannelNames.List(source.Names)}.");
        log.Pick("stimulus", source.WordFor(only), "Its name says so.");
        return source.WordFor(only);
    }
}
