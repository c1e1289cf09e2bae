using PhaseFit.Forward;
using PhaseFit.Forward.Collective;
using PhaseFit.Reporting;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>A job that starts from equations.</summary>
public abstract record ModelJob : Job
{
    private protected ModelJob(string model) => Model =
        Path.Combine(model, Result.FileName) is var file && File.Exists(file) && !OdeModel.BuiltInNames.Contains(model)
            ? file
            : model;

    /// <summary>The path of an .ode file, the name of a built-in model, or a result, given as its file or its folder.</summary>
    public string Model { get; }

    /// <summary>Values that replace the model's own.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();

    /// <summary>Starting values that replace the model's own, where it has another attractor beside the cycle.</summary>
    public IReadOnlyDictionary<string, double> Start { get; init; } = new Dictionary<string, double>();

    /// <summary>The variable to whose rate a stimulus or the default coupling is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>
    /// Terms added to a target's rates, such as "u' = u_source - u"; null is just that, in <see cref="Input"/>.
    /// </summary>
    public string? Coupling { get; init; }

    /// <summary>A factor on the limit on work, which ends the search for a cycle; null is 1.</summary>
    public double? WorkLimit { get; init; }

    internal override IReadOnlyList<string> Inputs => File.Exists(Model) ? [Model] : [];

    internal override string Stem => $"{ModelStem}-{Command}";

    /// <summary>A model's name, or that of a result's folder.</summary>
    private protected string ModelStem => Path.GetFileName(Model) == Result.FileName
        ? Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(Model))!).Replace("-phasefit", "")
        : Path.GetFileNameWithoutExtension(Model);

    private protected bool IsResult => Path.GetExtension(Model).Equals(".json", StringComparison.OrdinalIgnoreCase);

    private protected AdjointMethod Method => new() { WorkLimit = WorkLimit ?? 1, Input = Input };

    internal static bool HoldsCollective(string result) =>
        File.Exists(result) && Result.Read(result).Reduction?.Collective is not null;

    internal static string MemberName(int number) => Invariant($"x{number}");

    private protected OdeModel Open(JobLog log)
    {
        log.Options.AddModel(this);
        var given = IsResult && Stored() is var stored
            ? CollectiveRhythm.ModelFor(stored.Collective!, stored.Variables.Select(each => each.Name).FirstOrDefault(""))
            : OdeModel.Open(Model);
        var model = Parameters.Aggregate(given, (changed, value) => changed.WithParameter(value.Key, value.Value));
        return Start.Aggregate(model, (changed, value) => changed.WithStart(value.Key, value.Value));
    }

    private protected Reduction Reduce(OdeModel model, JobLog log)
    {
        model.IndexOf(Input);
        if (IsResult)
            return new(model, new CollectiveRhythm(Stored().Collective!), Grid);
        log.Step("Finding the cycle");
        var reduction = (Method with { Grid = Grid, Progress = (stage, share) => log.Step(stage, share) }).Reduce(model);
        log.Warn(Relevant(reduction.Warnings));
        return reduction;
    }

    /// <summary>Copies x1, x2, … of the model; null without detunings. A link without a coupling gets the job's.</summary>
    private protected Ensemble? EnsembleOf(Reduction reduction, IReadOnlyList<double> detunings,
        IReadOnlyList<Connection> links) =>
        links.Count > 0 && detunings.Count < 2
            ? throw new InputException("Links need a network. Give each oscillator's detuning, such as --detunings 0,0.03.")
            : detunings.Count == 0 ? null : new(
                detunings.Select((detuning, i) => new Member(MemberName(i + 1)) { Detuning = detuning }),
                links.Select(link => link with { Coupling = link.Coupling ?? Coupling ?? reduction.Diffusive(Input) }));

    private ReductionResult Stored() => this is not ReductionJob && Result.Read(Model).Reduction is { Collective: { } } stored
        ? stored
        : throw new InputException($"'{Model}' is a result, not a model. Give an .ode file or a built-in name.");

    /// <summary>
    /// A coarse grid matters only where the curves themselves are the result; the lab has a fine one of its own.
    /// </summary>
    private protected IEnumerable<Warning> Relevant(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => this is ReductionJob || warning.Code != WarningKind.CoarseGrid.Code);
}
