using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Forward;
using PhaseFit.Forward.Populations;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands;

internal sealed class NetworkCommand : JobCommand
{
    private readonly ModelOptions _model = new("; kuramoto or winfree; or the result.json of a fitted coupling");
    private readonly ValueOption _nodes =
        new("--nodes", "N", "The number of oscillators. [default: 1024, or as many as a file holds]");
    private readonly ValueOption _frequencies =
        new("--frequencies", "KIND", $"{Spelled.Distributions}, or a file. [default: identical]");
    private readonly ValueOption _omega = new("--omega", "RAD/S", "Their centre. [default: the model's own, or 1]");
    private readonly ValueOption _strength =
        new("--strength", "K", "The factor on the coupling. [default: 1; for equations a weak one]");
    private readonly ValueOption _sweep = new("--sweep", "FROM:TO:N", "Also simulate at N strengths, from two starts each.");
    private readonly ValueOption _lag = new("--lag", "RAD", "α in Γ = −sin(φ + α). [default: 0]");
    private readonly ValueOption _gamma = new("--gamma", "A1,B1,…", "Any Γ: the factors of cos φ, sin φ, cos 2φ, sin 2φ, ….");
    private readonly ValueOption _link =
        new("--link", "SOURCE,TARGET", "Take this link's Γ from a fit, and not its whole network.");
    private readonly ValueOption _graph = new("--graph", "KIND", $"{Spelled.Wirings}, or an edge list. [default: all]");
    private readonly Option<bool> _undirected =
        new("--undirected") { Description = "Each link of the edge list acts both ways." };
    private readonly Option<bool> _divide =
        new("--divide-by-degree") { Description = "Divide each node's coupling by its degree." };
    private readonly ValueOption _noise = new("--noise", "D", "Each phase's variance grows as 2Dt. [default: 0]");
    private readonly ValueOption _delay = new("--delay", "S", "Of every link. [default: 0]");
    private readonly ValueOption _from =
        new("--from", "START", "scattered, together, or bump for a chimera. [default: scattered]");
    private readonly ValueOption _duration = new("--duration", "T", "Of a run, in seconds. [default: from the rates]");
    private readonly ValueOption _step = new("--step", "DT", "The Runge-Kutta step, in seconds. [default: from the rates]");
    private readonly ValueOption _dynamics =
        new("--dynamics", "KIND", "phase; or full, to repeat the run on a model's equations, with 36 nodes. [default: phase]");
    private readonly ValueOption _seed = FitOptions.SeedOption();

    public NetworkCommand(Screen screen)
        : base("network", "Simulate a population, all-to-all or on a graph, beside its mean-field theory.", screen)
    {
        _model.Model.DefaultValueFactory = _ => NetworkJob.Kuramoto;
        Arguments.Add(_model.Model);
        Add([_nodes, _frequencies, _omega, _strength, _sweep, _lag, _gamma, _link, _graph, _undirected, _divide, _noise, _delay]);
        Add([_from, _duration, _step, _dynamics, _seed, .. _model.All, .. OutputOptions]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("Kuramoto's transition", "network --nodes 4000 --frequencies lorentzian:0.5 --sweep 0:3:16"),
        new("Phase against degree on a scale-free graph", "network --nodes 1000 --graph scale-free:20 --lag -0.5 --strength 0.5"),
        new("A chimera", "network --nodes 512 --graph nonlocal:4 --lag 1.457 --from bump"),
        new("The network that 'coupling' inferred, with stronger links", "network results/result.json --sweep 0:10:21"),
    ];

    protected override Job JobFor(ParseResult call) => _model.Apply(call, new NetworkJob(_model.NameFrom(call))
    {
        Nodes = _nodes.Whole(call, 2, int.MaxValue / 2),
        Frequencies = _frequencies.Text(call),
        Omega = _omega.Finite(call),
        Strength = _strength.Finite(call),
        Sweep = _sweep.SweepOf(call, "strength"),
        Lag = _lag.Finite(call),
        Gamma = _gamma.Numbers(call) ?? [],
        Oscillators = _link.List(call) ?? [],
        Graph = _graph.Text(call),
        IsUndirected = call.GetValue(_undirected),
        DividesByDegree = call.GetValue(_divide),
        Diffusion = _noise.Finite(call) ?? 0,
        Delay = _delay.Finite(call) ?? 0,
        Dynamics = _dynamics.Choice(call, "phase", "full") == "full" ? Dynamics.FullEquations : Dynamics.PhaseModel,
        Seed = _seed.Whole(call, 0, int.MaxValue) ?? 1,
        Simulator = new()
        {
            Duration = _duration.Positive(call),
            Step = _step.Positive(call),
            Start =
                Enum.Parse<StartingPhases>(_from.Choice(call, "scattered", "together", "bump") ?? "scattered", ignoreCase: true),
        },
    });
}
