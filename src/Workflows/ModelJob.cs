using PhaseFit.Forward;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>A job that starts from equations.</summary>
public abstract record ModelJob : Job
{
    private protected ModelJob(string model) => Model = model;

    /// <summary>The path of an .ode file, or the name of a built-in model.</summary>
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

    internal override IReadOnlyList<string> Inputs => File.Exists(Model) ? [Model] : [];

    internal override string Stem => $"{Path.GetFileNameWithoutExtension(Model)}-{Command}";

    private protected OdeModel Open(JobLog log)
    {
        log.Options.AddModel(this);
        var model = Parameters.Aggregate(OdeModel.Open(Model), (changed, value) => changed.WithParameter(value.Key, value.Value));
        return Start.Aggregate(model, (changed, value) => changed.WithStart(value.Key, value.Value));
    }

    private protected Reduction Reduce(OdeModel model, JobLog log)
    {
        model.IndexOf(Input);
        log.Step("Finding the cycle");
        var reduction = new AdjointMethod { Grid = Grid }.Reduce(model);
        log.Warn(Relevant(reduction.Warnings));
        return reduction;
    }

    /// <summary>
    /// A coarse grid matters only where the curves themselves are the result; the lab has a fine one of its own.
    /// </summary>
    private protected IEnumerable<Warning> Relevant(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => this is ReductionJob || warning.Code != "coarse-grid");
}
