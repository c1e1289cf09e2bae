using PhaseFit.Core.Numerics;
using PhaseFit.Forward;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Runs a virtual experiment, and writes its recording with the truth beside it. The model may also be the <c>result.json</c>
/// of a fit, whose phase model is then simulated.
/// </summary>
public sealed record SimulationJob : ModelJob
{
    public SimulationJob(string model)
        : base(model)
    {
    }

    /// <summary>By default a noise stimulus, with a little intrinsic and sensor noise.</summary>
    public VirtualLab Lab { get; init; } = new RoundTrip().Lab;

    /// <summary>The variables or aux quantities to record; none means the first variable.</summary>
    public IReadOnlyList<string> Observed { get; init; } = [];

    /// <summary>For a network of copies x1, x2, …: the share by which each is faster than the model.</summary>
    public IReadOnlyList<double> Detunings { get; init; } = [];

    /// <summary>The network's links. One without a coupling of its own gets the job's.</summary>
    public IReadOnlyList<Connection> Links { get; init; } = [];

    public Dynamics Dynamics { get; init; }

    internal override string Command => "simulate";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var (name, simulation) = IsResult && !HoldsCollective(Model) ? FromFit(log) : FromEquations(log);
        log.Options.Add(this);
        log.Warn(Relevant(simulation.Warnings));
        return [new SimulationChapter(name, simulation)];
    }

    private (string, Simulation) FromEquations(JobLog log)
    {
        var reduction = Reduce(Open(log), log);
        var ensemble = EnsembleOf(reduction, Detunings, Links);
        log.Step("Simulating");
        return (reduction.Model.Name,
            Lab.Run(reduction, new() { Input = Input, Observed = Observed, Ensemble = ensemble, Dynamics = Dynamics }));
    }

    private (string, Simulation) FromFit(JobLog log)
    {
        if (Parameters.Count + Start.Count + Observed.Count + Detunings.Count + Links.Count > 0
            || (Input ?? Coupling) is not null)
        {
            throw new InputException(
                $"'{Model}' is a fitted phase model, without variables or parameters. Leave out their options.");
        }

        log.Options.AddModel(this);
        var fit = Result.Read(Model);
        var waveform = (fit.Oscillators is [var first, ..] ? first.Waveform : null) ?? new(Angle.Tabulate(Grid, Math.Cos));
        log.Step("Simulating");
        if (fit.Responses.FirstOrDefault(response => response.Verdict == Verdict.Detected) is { } found)
        {
            var own = fit.Oscillators.First(oscillator => oscillator.Name == found.Oscillator).Waveform;
            return ($"the fit of {found.Oscillator}", Lab.Run(new PhaseModel(found.Omega, found.Z), own ?? waveform));
        }

        // A network's noise is its nodes' own, and it has no Z for a stimulus to act through.
        return fit.ToNetworkModel() is { } network
            ? ("the fitted network", (Lab with { Stimulus = null, IntrinsicNoise = default }).Run(network, waveform))
            : throw new UnanswerableException(
                $"'{Model}' holds no detected Z and no fitted network. Give the result of 'prc' or 'coupling'.");
    }
}
