using PhaseFit.Forward;
using PhaseFit.Forward.Populations;
using PhaseFit.Forward.Populations.Stepping;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>Simulates a population of phase oscillators, beside the theories that apply to it.</summary>
public sealed record NetworkJob : PredictionJob
{
    internal const string Kuramoto = "kuramoto", Winfree = "winfree";

    /// <summary>A square, so that it suits a lattice too.</summary>
    private const int UsualNodes = 1024, UsualFullNodes = 36;

    /// <summary>A run that is repeated on the full equations has this share of the usual length.</summary>
    private const double FullShare = 0.25;

    /// <param name="model">
    /// "kuramoto" or "winfree"; equations, whose Γ couples the nodes; or a fit of a coupling. A fit gives its whole network, or
    /// the Γ of one link where <see cref="PredictionJob.Oscillators"/> names its source and its target.
    /// </param>
    public NetworkJob(string model = Kuramoto)
        : base(model)
    {
    }

    /// <summary>Null is as many as a file holds, or else 1,024; 36 for the full equations.</summary>
    public int? Nodes { get; init; }

    /// <summary>As the command line spells them, such as "lorentzian:0.5", or a file's path. Null is identical.</summary>
    public string? Frequencies { get; init; }

    /// <summary>Their centre in rad/s. Null is the oscillator's own, or 1.</summary>
    public double? Omega { get; init; }

    /// <summary>As the command line spells it, such as "scale-free:20", or an edge list's path. Null is all-to-all.</summary>
    public string? Graph { get; init; }

    /// <summary>Whether each link of an edge list acts both ways.</summary>
    public bool IsUndirected { get; init; }

    /// <inheritdoc cref="Population.DividesByDegree"/>
    public bool DividesByDegree { get; init; }

    /// <summary>α in Kuramoto's Γ = −sin(φ + α).</summary>
    public double? Lag { get; init; }

    /// <summary>In place of Kuramoto's Γ: the factors of cos φ, sin φ, cos 2φ, sin 2φ and so on.</summary>
    public IReadOnlyList<double> Gamma { get; init; } = [];

    /// <summary>K. Null is the sweep's last; without one it is 1, or for equations a weak one.</summary>
    public double? Strength { get; init; }

    /// <summary>Strengths at which to simulate as well; the parameter's name is not used.</summary>
    public Sweep? Sweep { get; init; }

    /// <inheritdoc cref="Population.Diffusion"/>
    public double Diffusion { get; init; }

    /// <inheritdoc cref="Population.Delay"/>
    public double Delay { get; init; }

    /// <summary>The run's length, step and start. Its seed is the job's.</summary>
    public PopulationSimulator Simulator { get; init; } = new();

    /// <summary>Whether the run is repeated on the full equations, which needs a model.</summary>
    public Dynamics Dynamics { get; init; } = Dynamics.PhaseModel;

    internal override string Command => "network";

    internal override IReadOnlyList<string> Inputs =>
        [.. base.Inputs, .. new[] { Graph, Frequencies }.Where(Spelled.IsFile).OfType<string>()];

    private protected override string Question => Command;

    private bool IsFull => Dynamics == Dynamics.FullEquations;

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        Refuse(Model != Kuramoto && (Lag is not null || Gamma.Count > 0),
            "--lag and --gamma shape Kuramoto's Γ, and this model has its own");
        Refuse(Lag is not null && Gamma.Count > 0, "--gamma says all about Γ, so --lag would be ignored");
        Refuse(IsUndirected && !Spelled.IsFile(Graph), "--undirected is for an edge list; the standard graphs are undirected");
        var reduction = IsFit || Model is Kuramoto or Winfree ? null : ReduceFinely(log);
        Refuse(IsFull && reduction is null, $"'{Model}' has no equations for --dynamics full");
        var (population, words, oscillator) = IsFit && Oscillators.Count == 0 ? Inferred(log) : Built(reduction, log);
        Refuse(DividesByDegree && population.Graph is null, "--divide-by-degree is for a graph");
        population = population with { Diffusion = Diffusion, Delay = Delay, DividesByDegree = DividesByDegree };
        population = population with { Strength = StrengthOf(population, oscillator, log) };
        var simulator = Simulator with { Seed = Seed };
        if (IsFull && simulator.Duration is null)
            simulator = simulator with { Duration = FullShare * new Pace(population, null, simulator.Step).Duration };
        Note(log, population);

        var wiring = IsFull
            ? FullPopulation.Wire(population, reduction!, CouplingOf(reduction!), reduction!.Model.IndexOf(Input), Seed)
            : null;
        var study = new PopulationStudy(population, simulator, log.ProgressOf("Simulating"));
        var sweep = Sweep is null ? null : new StrengthSweep(population, simulator, Sweep.Values, log.ProgressOf("Sweeping"));
        var full = wiring is null ? null : new FullPopulation(study, simulator, wiring, log.ProgressOf("Simulating in full"));
        log.Warn([.. study.Warnings.Concat(sweep?.Warnings ?? []).DistinctBy(warning => warning.Code), .. full?.Warnings ?? []]);
        return [new NetworkChapter(words, study, sweep, log.HasWarnings) { HasEquations = reduction is not null, Full = full }];
    }

    private string CouplingOf(Reduction reduction) => Coupling ?? reduction.Diffusive(Input);

    private static void Refuse(bool isWrong, string why)
    {
        if (isWrong)
            throw new InputException($"{why}. Leave it out.");
    }

    private (Population, string, Subject?) Inferred(JobLog log)
    {
        Refuse((Frequencies ?? Graph) is not null || (Nodes ?? Omega) is not null,
            "A fitted network has its own nodes, frequencies and graph, unless --link takes one Γ from it for such an option");
        return (new(new StoredFit(this, log).Network([])), "fitted oscillators", null);
    }

    private (Population, string, Subject?) Built(Reduction? reduction, JobLog log)
    {
        var (law, name, oscillator) = Law(reduction, log);
        Refuse(Omega is not null && Spelled.IsFile(Frequencies),
            "A file gives the frequencies themselves, so --omega would be ignored");
        var frequencies = Spelled.Distribution(Frequencies ?? "identical", Omega ?? oscillator?.Model.Omega ?? 1);
        int usual = frequencies.Given.Length is > 0 and var given ? given : IsFull ? UsualFullNodes : UsualNodes;
        log.Step("Building the graph");
        var (population, words) = Spelled.IsFile(Graph)
            ? (new Population(EdgeList.Read(Graph!, IsUndirected), frequencies), $"on the graph of {Path.GetFileName(Graph)}")
            : Spelled.Wiring(Graph ?? "all", Nodes ?? usual, frequencies, Seed);
        Refuse(Nodes is { } nodes && nodes != population.Nodes,
            Invariant($"The edge list has {population.Nodes:N0} nodes, which --nodes cannot change"));
        if (Spelled.IsFile(Graph) && !IsUndirected)
            log.Pick("undirected", "off", "Each link acts from its source on its target only.");
        return (population with { Law = law }, $"{name} oscillators {words}", oscillator);
    }

    private (CouplingLaw Law, string Name, Subject? Oscillator) Law(Reduction? reduction, JobLog log)
    {
        if (IsFit)
        {
            Refuse(Oscillators.Count != 2, "--link needs a source and a target, or the whole network is taken");
            var pair = new StoredFit(this, log).Network(Oscillators, isOneLink: true);
            log.Options.AddList("link", pair.Nodes.Select(node => node.Name));
            return (CouplingLaw.Of(pair.Links[0]), $"{pair.Nodes[1].Name}-like",
                new(new(pair.Nodes[1].Omega, pair.Links[0].Gamma)));
        }

        if (reduction is not null)
        {
            return (CouplingLaw.Of(Average(reduction, CouplingOf(reduction), Ratio.OneToOne, log)), reduction.Model.Name,
                Subject.Of(reduction, null) with { Reduction = IsFull ? reduction : null });
        }

        Refuse(Parameters.Count + Start.Count + Oscillators.Count > 0 || (Input ?? Coupling) is not null,
            $"'{Model}' has no equations or fit for that option");
        log.Options.AddModel(this);
        return Model == Winfree ? (CouplingLaw.Winfree, "Winfree", null)
            : Gamma.Count > 0 ? (CouplingLaw.OfSeries(Gamma), "phase", null)
            : (CouplingLaw.Sakaguchi(Lag ?? 0), Lag is null ? "Kuramoto" : "Sakaguchi-Kuramoto", null);
    }

    private double StrengthOf(Population population, Subject? oscillator, JobLog log)
    {
        double? given = Strength ?? Sweep?.Values[^1];
        double degree = population.Graph is null
            ? 1
            : Enumerable.Range(0, population.Nodes).Average(node => Math.Abs(population.Degree(node)));
        double pull = population.Law.Size * degree;
        double strength = oscillator is not null && !IsFit && pull > 0
            ? Resolve(log, "strength", given, WeakStrength(oscillator, pull), Weak)
            : given ?? 1;
        log.Options.Add("strength", strength);
        double largest = (Sweep?.Values ?? []).Append(strength).MaxBy(Math.Abs);
        log.Warn(oscillator is null ? [] : Doubts.IfStrong(oscillator, Math.Abs(largest) * pull, "The coupling"));
        log.Warn(IsFit ? StoredFit.IfScaled(largest * degree) : []);
        return strength;
    }

    private void Note(JobLog log, Population population)
    {
        var options = log.Options;
        options.Add("nodes", population.Network is null ? population.Nodes : null);
        options.Add("frequencies", Spelled.IsFile(Frequencies) ? Path.GetFileName(Frequencies) : Frequencies);
        options.Add("omega", Omega);
        options.Add("graph", Spelled.IsFile(Graph) ? Path.GetFileName(Graph) : Graph);
        options.Add("undirected", IsUndirected ? "" : null);
        options.Add("divide-by-degree", DividesByDegree ? "" : null);
        options.Add("lag", Lag);
        options.AddList("gamma", Gamma.Select(factor => Invariant($"{factor:R}")));
        options.Add("sweep", Sweep?.Range);
        options.Add("dynamics", IsFull ? "full" : null);
        options.Add("noise", Diffusion > 0 ? Diffusion : null);
        options.Add("delay", Delay > 0 ? Delay : null);
        options.Add("from", Simulator.Start.ToString().ToLowerInvariant());
        options.Add("duration", Simulator.Duration);
        options.Add("step", Simulator.Step);
        options.Seed = Seed;
    }
}
