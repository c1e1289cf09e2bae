using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Gathers trials of several oscillators, and keeps only their phases. The first trial in which two or more oscillate settles
/// which take part; a later one that lacks any of them is left out.
/// </summary>
internal sealed class EnsemblePool(CouplingJob job, string[] channels, int count, JobLog log)
{
    private readonly List<Member> _members = [];
    private readonly TrialWarnings _warnings = new(count);
    private string? _firstRefusal;

    public void Add(int number, string? path, IReadOnlyList<string> events)
    {
        string label = Invariant($"{number} ({Path.GetFileName(path)})");
        try
        {
            if (count > 1)
                log.Step("Reading the trials", (number - 1.0) / count);
            var recording = path is null ? null : new ChannelSource(path, job.Reading).Read(channels, count == 1 ? log : null);
            if (count > 1)
                _warnings.Add(number, label, recording!.Warnings);
            Take(number, label, recording?.Channels ?? [], events);
        }
        catch (UnanswerableException refusal) when (count > 1)
        {
            _firstRefusal ??= $"Trial {label}: {refusal.Message}";
            _warnings.Add(number, label, [new("trial-left-out", $"Left out of the fit. {refusal.Message}")]);
        }
        catch (InputException error) when (count > 1)
        {
            throw new InputException($"Trial {label}: {error.Message}", error);
        }
    }

    /// <exception cref="UnanswerableException">No trial has two oscillators.</exception>
    public Oscillator[] Finish()
    {
        if (_members.Count == 0)
            throw new UnanswerableException($"No trial has two oscillators. {_firstRefusal}");
        log.Warn(_warnings.Merged());
        return [.. _members.Select(member => new Oscillator(member.Name, member.Trials, member.Traces!))];
    }

    private void Take(int number, string label, IReadOnlyList<Signal> signals, IReadOnlyList<string> events)
    {
        List<Member> members = _members.Count > 0 ? _members : [.. Enumerable.Range(0, signals.Count + events.Count).Select(slot => new Member(slot))];
        List<(Member Member, Phase Phase)> found = [];
        List<string> refusals = [];
        foreach (var member in members)
        {
            if (count == 1)
                log.Step("Finding the phases", (double)member.Slot / members.Count);
            try
            {
                found.Add((member, member.Slot < signals.Count
                    ? Estimate(member, signals[member.Slot])
                    : OfEvents(member, events.ElementAtOrDefault(member.Slot - signals.Count), signals, found.Select(other => other.Phase.Name))));
            }
            catch (UnanswerableException refusal) when (_members.Count == 0)
            {
                refusals.Add(refusal.Message);
            }
        }

        if (found.Count < 2)
        {
            string left = found.Count == 0 ? "none oscillates" : $"only {found[0].Phase.Name} oscillates";
            throw new UnanswerableException($"Coupling needs two oscillators, and {left}. {string.Join(' ', refusals.Take(2))}");
        }

        log.Warn(refusals.Select(refusal => new Warning("channel-left-out", $"A channel was left out. {refusal}")));
        if (_members.Count == 0)
            _members.AddRange(found.Select(each => each.Member));
        foreach (var (member, phase) in found)
        {
            var signal = member.Slot < signals.Count ? signals[member.Slot] : null;
            member.Trials.Add(PhaseTrial.Of(number, phase, signal?.Time));
            member.Traces ??= Traces.Of(member.Trials[0], signal, stimulus: null);
            if (count == 1)
                log.Warn(phase.Warnings, phase.Name);
            else
                _warnings.Add(number, label, phase.Warnings);
        }
    }

    private Phase Estimate(Member member, Signal signal)
    {
        // Channels chosen by number may be called otherwise in a later trial.
        signal = member.Trials.Count > 0 ? signal.Renamed(member.Name) : signal;
        return count == 1 ? job.Method.Estimate(signal) : member.Origin.Estimate(job.Method, signal);
    }

    // Events are named after their file or header; where that name is taken, or changes with the trial, they get a plain one.
    private Phase OfEvents(Member member, string? path, IReadOnlyList<Signal> signals, IEnumerable<string> taken)
    {
        if (path is null)
            throw new InputException("It has no events, though the first trial has. Give events for all or for none.");
        var events = EventFile.Read(path, signals.Count == 0 ? job.Reading : job.Reading with { TimeUnit = null });
        string name = count > 1 ? "events" : events.Name;
        name = taken.Contains(name) ? Invariant($"{name} {member.Slot + 1}") : name;
        return new EventPhase().Estimate(new(name, events.Times, signals.Count > 0 ? signals[0].Time.Unit : events.Unit));
    }

    /// <summary>One oscillator. Its slot counts through the channels and then the files of events.</summary>
    private sealed class Member(int slot)
    {
        public int Slot => slot;

        public SharedOrigin Origin { get; } = new();

        public List<PhaseTrial> Trials { get; } = [];

        public Traces? Traces { get; set; }

        public string Name => Trials[0].Phase.Name;
    }
}
