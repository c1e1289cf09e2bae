using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;
using PhaseFit.Validation;

namespace PhaseFit.Workflows.Steps;

/// <summary>A job's options as the command line spells them, such that they give the same numbers again.</summary>
internal sealed class ResolvedOptions
{
    private readonly OrderedDictionary<string, string> _all = [];

    public IReadOnlyDictionary<string, string> All => _all;

    /// <summary>Null until something is drawn at random.</summary>
    public int? Seed { get; set; }

    public void Add(string name, double? value) => Add(name, value is { } number ? Invariant($"{number:R}") : null);

    /// <summary>An empty list is left out.</summary>
    public void AddList(string name, IEnumerable<string> items) =>
        Add(name, string.Join(',', items) is [_, ..] text ? text : null);

    public void AddFile(string name, string? path) => Add(name, Path.GetFileName(path));

    public void Add(RecordingJob job, ChannelRoles roles, string? events)
    {
        AddFile("events", events);
        Add(job, roles, hasEvents: events is not null);
    }

    public void Add(RecordingJob job, ChannelRoles roles, bool hasEvents)
    {
        Add("signal", roles.Signal);
        Add("second-signal", roles.Second);
        AddList("stimulus", roles.OtherStimuli.Prepend(roles.Stimulus).OfType<string>());
        Add(job.Reading);
        if (hasEvents)
            return;
        Add(job.Method);
        Add("method", roles.Second is null ? null : "plane");
    }

    public void Add(CouplingJob job, IReadOnlyList<string> channels)
    {
        AddList("signals", channels);
        AddList("events", job.Events.Select(path => Path.GetFileName(path)));
        Add(job.Reading);
        if (channels.Count > 0)
            Add(job.Method);
    }

    /// <summary>A switch is an option with an empty value.</summary>
    public void Add(CouplingEstimator estimator, ExtraChecks checks)
    {
        Add("estimator", estimator.Name);
        Add("surrogates", checks.Surrogates);
        Add("trees", checks.Trees ? "" : null);
        Seed = estimator.Seed;
    }

    public void Add(ReadOptions reading)
    {
        Add("rate", reading.RateHz);
        Add("time-unit", reading.TimeUnit?.Symbol);
        Add("decimal", reading.DecimalMark switch { null => null, DecimalMark.Comma => "comma", _ => "point" });
        Add("encoding", reading.Encoding);
        Add("segment", reading.Segment);
        Add("sheet", reading.Sheet);
        Add("from", reading.From);
        Add("to", reading.To);
        Add("event-name", reading.EventName);
        Add("date-order", reading.DateOrder switch { null => null, DateOrder.DayFirst => "dmy", _ => "mdy" });
    }

    public void Add(ResponseEstimator estimator)
    {
        Add("estimator", estimator.Name);
        Add("stimulus-delay", estimator.StimulusDelay == 0 ? null : estimator.StimulusDelay);
        Add("harmonics", (estimator as RegressionResponse)?.Harmonics);
        Seed = estimator.Seed;
    }

    private void Add(PhaseEstimator method)
    {
        Add("method", method.Name);
        Add("period", method.PeriodHint);
        Add("origin", method.Origin?.ToString().ToLowerInvariant());
        Add("threshold", (method as ThresholdPhase)?.Level);
    }

    public void Add(string name, string? value)
    {
        if (value is not null)
            _all[name] = value;
    }
}
