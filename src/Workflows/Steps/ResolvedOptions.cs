using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows.Steps;

/// <summary>A job's options as the command line spells them, such that they give the same numbers again.</summary>
internal sealed class ResolvedOptions
{
    private readonly OrderedDictionary<string, string> _all = [];

    public IReadOnlyDictionary<string, string> All => _all;

    /// <summary>Null until something is drawn at random.</summary>
    public int? Seed { get; private set; }

    public void Add(string name, double? value) => Add(name, value is { } number ? Invariant($"{number:R}") : null);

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
        Add("stimulus", roles.Stimulus);
        Add(job.Reading);
        if (hasEvents)
            return;
        Add("method", roles.Second is null ? job.Method.Name : "plane");
        Add("period", job.Method.PeriodHint);
        Add("origin", job.Method.Origin?.ToString().ToLowerInvariant());
        Add("threshold", (job.Method as ThresholdPhase)?.Level);
    }

    public void Add(ReadOptions reading)
    {
        Add("rate", reading.RateHz);
        Add("time-unit", reading.TimeUnit?.Symbol);
        Add("decimal", reading.DecimalMark switch { null => null, DecimalMark.Comma => "comma", _ => "point" });
        Add("encoding", reading.Encoding);
        Add("date-order", reading.DateOrder switch { null => null, DateOrder.DayFirst => "dmy", _ => "mdy" });
    }

    public void Add(ResponseEstimator estimator)
    {
        Add("estimator", estimator.Name);
        Add("harmonics", (estimator as RegressionResponse)?.Harmonics);
        Seed = estimator.Seed;
    }

    private void Add(string name, string? value)
    {
        if (value is not null)
            _all[name] = value;
    }
}
