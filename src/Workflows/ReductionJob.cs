using PhaseFit.Forward;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Reduces a model: its cycle, Floquet exponents, Z, isochrons and Γ, and on request kicks and a sweep.</summary>
public sealed record ReductionJob : ModelJob
{
    internal const int MapPoints = 70;

    public ReductionJob(string model)
        : base(model)
    {
    }

    /// <summary>The sizes of finite kicks to the input's variable, for g(θ; I).</summary>
    public IReadOnlyList<double> Kicks { get; init; } = [];

    /// <summary>Where to draw the isochrons. Null draws them for a model of two variables, round its cycle.</summary>
    public PhaseGrid? Plane { get; init; }

    /// <summary>Terms added to the rates, such as "u' = 0.01", whose change of the frequency is wanted.</summary>
    public string? Heterogeneity { get; init; }

    public Sweep? Sweep { get; init; }

    internal override string Command => "reduce";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var model = Open(log);
        var reduction = Reduce(model, log);
        log.Options.Add(this);
        int input = model.IndexOf(Input);
        string coupling = Coupling ?? reduction.Diffusive(Input);
        var averaged = Optional(Coupling is null, () => reduction.Couple(coupling), "Γ", log);

        log.Step("Following the isochrons");
        var plane = Plane ?? (model.Variables.Count == 2 ? new() { Points = MapPoints } : null);
        var map = plane is null ? null : Optional(Plane is null, () => reduction.Map(plane), "The isochrons", log);
        KickResponse[] kicks = [.. Kicks.Select(size => reduction.Kick(model.Variables[input], size))];
        log.Warn([.. averaged?.Warnings ?? [], .. map?.Warnings ?? [], .. kicks.SelectMany(kick => kick.Warnings)]);

        log.Step("Sweeping");
        return
        [
            new ReductionChapter(new(reduction, coupling, averaged?.Gamma)
            {
                Input = input,
                Map = map,
                Kicks = kicks,
                Heterogeneity = Heterogeneity is null ? null : (Heterogeneity, reduction.FrequencyShift(Heterogeneity)),
                Sweep = Sweep is null ? null : (Sweep.Parameter, new AdjointMethod().Sweep(model, Sweep.Parameter, Sweep.Values)),
            }),
        ];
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
            log.Warn([new("left-out", $"{what} could not be had. {refusal.Message}")]);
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
}
