using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Mixing;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Gathers trials of several oscillators, and keeps only their phases. The first trial in which two or more oscillate settles
/// which take part; a later one that lacks any of them is left out.
/// </summary>
internal sealed class EnsemblePool
{
    private readonly List<Member> _members = [];
    private readonly PhaseEstimator _method;
    private readonly JobLog _log;
    private long _samples;

    private EnsemblePool(PhaseEstimator method, JobLog log) => (_method, _log) = (method, log);

    /// <exception cref="UnanswerableException">No trial has two oscillators.</exception>
    public static Oscillator[] Gather(IEnumerable<TrialInput> trials, PhaseEstimator method, JobLog log)
    {
        var (pool, trialLog) = (new EnsemblePool(method, log), new TrialLog(log));
        trialLog.TakeAll(trials, trial =>
        {
            foreach (var phase in pool.Take(trial))
                trialLog.Warn(trial, phase.Warnings, phase.Name);
        });
        LargeArray.ReclaimAfter(pool._samples);
        return [.. pool._members.Select(member => new Oscillator(member.Trials[0].Phase.Name, member.Trials, member.Traces!))];
    }

    /// <summary>Channels of one trial whose phases have been found already.</summary>
    public static Oscillator[] Gather(
        IReadOnlyList<Signal> signals, IReadOnlyList<Phase> phases, PhaseEstimator method, JobLog log)
    {
        var clean = Unmixing.Of(signals, phases, (_, signal) => method.Estimate(signal));
        foreach (var phase in clean.Phases)
            log.Warn(phase.Warnings, phase.Name);
        return [.. clean.Phases.Zip(clean.Signals, (phase, signal) =>
        {
            var trial = PhaseTrial.Of(1, phase, signal.Time) with { Leaks = clean.Into(phase.Name) };
            return new Oscillator(phase.Name, [trial], Traces.Of(trial, signal, stimulus: null));
        })];
    }

    private Phase[] Take(TrialInput trial)
    {
        bool isFirst = _members.Count == 0;
        List<Member> members = isFirst
            ? [.. Enumerable.Range(0, trial.Signals.Count + trial.Events.Count).Select(slot => new Member(slot))]
            : _members;
        var attempts = Attempt(members, trial);
        string[] refusals = [.. attempts.Select(attempt => attempt.Refusal).OfType<string>()];
        if (!isFirst && refusals.Length > 0)
            throw new UnanswerableException(refusals[0]);
        List<(Member Member, Phase Phase)> found =
            [.. members.Zip(attempts).Where(one => one.Second.Phase is not null).Select(one => (one.First, one.Second.Phase!))];
        if (found.Count < 2)
        {
            string left = found.Count == 0 ? "none oscillates" : $"only {found[0].Phase.Name} oscillates";
            throw new UnanswerableException($"Coupling needs two oscillators, and {left}. {string.Join(' ', refusals.Take(2))}");
        }

        _log.Warn(refusals.Select(refusal => WarningKind.ChannelLeftOut.Raise($"A channel was left out. {refusal}")));
        if (isFirst)
            _members.AddRange(found.Select(each => each.Member));

        // The channels come before the files of events.
        Signal[] recorded = [.. found.Select(each => trial.Signals.ElementAtOrDefault(each.Member.Slot)).OfType<Signal>()];
        Phase[] phases = [.. found.Select(each => each.Phase)];
        var clean = Unmixing.Of(recorded, phases[..recorded.Length], (i, signal) => PhaseOf(found[i].Member, signal, trial));
        phases = [.. clean.Phases, .. phases[recorded.Length..]];
        foreach (var (i, (member, _)) in found.Index())
        {
            var signal = clean.Signals.ElementAtOrDefault(i);
            member.Trials.Add(PhaseTrial.Of(trial.Number, phases[i], signal?.Time) with { Leaks = clean.Into(phases[i].Name) });
            member.Traces ??= Traces.Of(member.Trials[0], signal, stimulus: null);
        }

        _samples += trial.Signals.Sum(signal => (long)signal.Time.Count);
        return phases;
    }

    private (Phase? Phase, string? Refusal)[] Attempt(List<Member> members, TrialInput trial)
    {
        var progress = trial.Label is null ? _log.ProgressOf("Finding the phases") : null;
        int done = 0;
        progress?.Report(0);
        return Parallelism.Map<(Phase?, string?)>(members.Count, i =>
        {
            try
            {
                return (PhaseOf(members[i], trial), null);
            }
            catch (UnanswerableException refusal)
            {
                return (null, refusal.Message);
            }
            finally
            {
                progress?.Report((double)Interlocked.Increment(ref done) / members.Count);
            }
        }, CancellationToken.None);
    }

    // A member keeps its first name: files of events, and channels chosen by number, may be called otherwise in a later trial.
    private Phase PhaseOf(Member member, TrialInput trial)
    {
        if (trial.Signals.ElementAtOrDefault(member.Slot) is { } signal)
            return PhaseOf(member, signal, trial);

        string? known = member.Trials.FirstOrDefault()?.Phase.Name;
        var events = trial.Events.ElementAtOrDefault(member.Slot - trial.Signals.Count)
            ?? throw new InputException("It has no events, though the first trial has. Give events for all or for none.");
        var taken = trial.Signals.Select(one => one.Name).Concat(trial.Events.Select(one => one.Name)).Take(member.Slot);
        string name = known ?? (taken.Contains(events.Name) ? Invariant($"{events.Name} {member.Slot + 1}") : events.Name);
        return new EventPhase { IsPooled = trial.Label is not null }.Estimate(new(name, events.Times, events.Unit));
    }

    private Phase PhaseOf(Member member, Signal signal, TrialInput trial)
    {
        signal = signal.Renamed(member.Trials.FirstOrDefault()?.Phase.Name ?? signal.Name);
        return trial.Label is null ? _method.Estimate(signal) : member.Origin.Estimate(_method, signal);
    }

    /// <summary>One oscillator. Its slot counts through the channels and then the files of events.</summary>
    private sealed class Member(int slot)
    {
        public int Slot => slot;

        public SharedOrigin Origin { get; } = new();

        public List<PhaseTrial> Trials { get; } = [];

        public Traces? Traces { get; set; }
    }
}
