using PhaseFit.Forward;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Reduces a model: its cycle, Floquet exponents, Z, isochrons and Γ, and what else is asked for.</summary>
public sealed record ReductionJob : ModelJob
{
    internal const int MapPoints = 70;

    public ReductionJob(string model)
        : base(model)
    {
    }

    /// <summary>The sizes of finite kicks to the input's variable, for g(θ; I).</summary>
    public IReadOnlyList<double> Kicks { get; init; } = [];

    /// <summary>Where to draw the isochrons. Null draws them for a smooth model of two variables, round its cycle.</summary>
    public PhaseGrid? Plane { get; init; }

    /// <summary>Terms added to the rates, such as "u' = 0.01", whose change of the frequency is wanted.</summary>
    public string? Heterogeneity { get; init; }

    public Sweep? Sweep { get; init; }

    /// <summary>The job's input takes the place of this method's own, as for the three that follow.</summary>
    public AmplitudeMethod? Amplitude { get; init; }

    public NoiseMethod? Noise { get; init; }

    public SlowInputMethod? SlowInput { get; init; }

    /// <summary>A noisy population, whose collective phase is wanted.</summary>
    public FokkerPlanckMethod? Population { get; init; }

    /// <summary>
    /// For the collective phase of a locked network x1, x2, …: the share by which each is faster than the model.
    /// </summary>
    public IReadOnlyList<double> Detunings { get; init; } = [];

    /// <summary>The network's links. One without a coupling of its own gets the job's.</summary>
    public IReadOnlyList<Connection> Links { get; init; } = [];

    internal override string Command => "reduce";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        if (Population is not null && Detunings.Count > 0)
            throw new InputException("A result holds one collective phase. Ask for the network or for the population.");
        var written = Open(log);
        var reduction = Reduce(written, log);
        var model = reduction.Model;
        log.Options.Add(this);
        int input = model.IndexOf(Input);
        string coupling = Coupling ?? reduction.Diffusive(Input);
        var averaged = Optional(Coupling is null, () => reduction.Couple(coupling), "Γ", log);

        Chapter[] extras = [.. Extras(reduction, log)];

        var plane = Plane ?? (model.Variables.Count == 2 && reduction.Kind == SystemKind.Smooth
            ? new() { Points = MapPoints }
            : null);
        if (plane is not null || Kicks.Count > 0)
            log.Step("Following the isochrons");
        var map = plane is null ? null : Optional(Plane is null, () => reduction.Map(plane), "The isochrons", log);
        KickResponse[] kicks = [.. Kicks.Select(size => reduction.Kick(model.Variables[input], size))];
        log.Warn([.. averaged?.Warnings ?? [], .. map?.Warnings ?? [], .. kicks.SelectMany(kick => kick.Warnings)]);

        if (Sweep is not null)
            log.Step("Sweeping");
        return
        [
            new ReductionChapter(new(reduction, coupling, averaged?.Gamma)
            {
                Input = input,
                Extras = extras,
                Map = map,
                Kicks = kicks,
                Heterogeneity = Heterogeneity is null ? null : (Heterogeneity, reduction.FrequencyShift(Heterogeneity)),
                Sweep = Sweep is null ? null : (Sweep.Parameter, Method.Sweep(written, Sweep.Parameter, Sweep.Values)),
            }),
        ];
    }

    private IEnumerable<Chapter> Extras(Reduction reduction, JobLog log)
    {
        if (reduction.Pattern is { } pattern)
            yield return new PatternChapter(pattern, reduction.Model.Variables);
        if (Amplitude is not null)
        {
            log.Step("Finding the amplitude");
            yield return new AmplitudeChapter((Amplitude with { Input = Input ?? Amplitude.Input }).Reduce(reduction));
        }

        if (Noise is not null)
        {
            log.Step("Finding the noise's term");
            var noise = (Noise with { Input = Input ?? Noise.Input }).Reduce(reduction);
            log.Warn(noise.Warnings);
            yield return new NoiseChapter(noise, reduction);
        }

        if (SlowInput is not null)
        {
            log.Step("Following the slow input");
            var slow = (SlowInput with { Input = Input ?? SlowInput.Input }).Reduce(reduction);
            log.Warn(slow.Warnings);
            yield return new SlowInputChapter(slow);
        }

        if (Population is not null || Detunings.Count > 0)
            log.Step("Finding the collective phase");
        var collective = EnsembleOf(reduction, Detunings, Links) is { } ensemble
            ? new LockedNetworkMethod(ensemble) { Input = Input }.Reduce(reduction)
            : Population is null ? null
            : (Population with { Input = Input ?? Population.Input, Coupling = Coupling ?? Population.Coupling })
                .Reduce(reduction);
        log.Warn(collective?.Warnings ?? []);
        if (collective is not null)
            yield return new CollectiveChapter(collective, reduction);
    }

    // What the user did not ask for may fail without costing them the rest.
    private static T? Optional<T>(bool isDefault, Func<T> make, string what, JobLog log)
        where T : class
    {
        try
        {
            return make();
        }
        catch (UnanswerableException refusal) when (isDefault)
        {
            log.Warn([WarningKind.LeftOut.Raise($"{what} could not be had. {refusal.Message}")]);
            return null;
        }
    }
}

/// <summary>Evenly spaced values of one parameter, both ends included.</summary>
public sealed record Sweep
{
    internal const int MostCount = 1000;

    public Sweep(string parameter, double first, double last, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostCount);
        (Parameter, double span) = (parameter, Guard.Finite(last - first));
        Values = [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? last : first + span * i / (count - 1))];
    }

    public string Parameter { get; }

    public IReadOnlyList<double> Values { get; }

    /// <summary>"FROM:TO:N", as the command line spells it.</summary>
    internal string Range => Invariant($"{Values[0]:R}:{Values[^1]:R}:{Values.Count}");
}
