using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Gathers trials of one oscillator one at a time. Of each it keeps the phase and the stimulus, but not the signal.
/// </summary>
internal sealed class TrialPool(RecordingJob job, ChannelRoles roles, int count)
{
    /// <summary>What warnings call an oscillator that is known only by its events.</summary>
    private const string Unnamed = "the oscillator";

    private readonly List<PhaseTrial> _phases = [];
    private readonly List<StimulusTrial> _trials = [];
    private readonly TrialWarnings _warnings = new(count);
    private readonly SharedOrigin _origin = new();
    private Traces? _traces;
    private Units? _units;
    private string? _firstRefusal;

    public IReadOnlyList<StimulusTrial> Trials => _trials;

    public void Add(int number, TrialFiles files)
    {
        string label = Invariant($"{number} ({Path.GetFileName(files.Events ?? files.Recording)})");
        try
        {
            var channels = new ChannelSource(files.Recording, job.Reading).Read(roles, log: null);
            RequireSameUnits(channels, label);
            var phase = files.Events is null
                ? _origin.Estimate(Phasing.MethodFor(job, channels.Second, forResponse: true), channels.Signal!)
                : Phasing.OfEvents(files.Events, job.Reading, channels, channels.Signal?.Name ?? Unnamed);
            _phases.Add(PhaseTrial.Of(number, phase, channels.Stimulus!.Time));
            _trials.Add(new(phase, channels.Stimulus));
            _traces ??= Traces.Of(_phases[0], channels.Signal, channels.Stimulus);
            _warnings.Add(number, label, channels.Warnings.Concat(phase.Warnings));
        }
        catch (UnanswerableException refusal)
        {
            _firstRefusal ??= $"Trial {label}: {refusal.Message}";
            _warnings.Add(number, label, [new("trial-left-out", $"Left out of the fit. {refusal.Message}")]);
        }
        catch (InputException error)
        {
            throw new InputException($"Trial {label}: {error.Message}", error);
        }
    }

    /// <exception cref="UnanswerableException">No trial gave a phase.</exception>
    public Oscillator Finish(JobLog log)
    {
        if (_traces is null)
            throw new UnanswerableException($"No trial gives a phase. {_firstRefusal}");
        log.Warn(_warnings.Merged());
        return new(_phases[0].Phase.Name is not Unnamed and var name ? name : "events", _phases, _traces);
    }

    private void RequireSameUnits(Channels channels, string label)
    {
        _units ??= new(label, channels.Signal?.Unit, channels.Stimulus!.Unit);
        Require(channels.Stimulus, _units.Stimulus);
        Require(channels.Signal, _units.Signal);

        void Require(Signal? channel, string? unit)
        {
            if (channel is not null && Plain(channel.Unit) != Plain(unit!))
            {
                throw new InputException(
                    $"{channel.Name} has {Named(channel.Unit)}, but {Named(unit!)} in trial {_units.Trial}. Use one unit.");
            }
        }

        // Micro is written as the micro sign, as the Greek letter or as u.
        static string Plain(string unit) => unit.Replace('\u00B5', 'u').Replace('\u03BC', 'u');

        static string Named(string unit) => unit.Length == 0 ? "no unit" : $"the unit {unit}";
    }

    private sealed record Units(string Trial, string? Signal, string Stimulus);
}
