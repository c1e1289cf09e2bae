using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Forward.Predictions.Theory;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>
/// Predicts how two coupled oscillators lock, and checks it by simulation: two copies of a model, or a fitted pair.
/// </summary>
public sealed record PairJob : PredictionJob
{
    public PairJob(string model)
        : base(model)
    {
    }

    /// <summary>A factor on the coupling. Null is a weak one for a model, and 1 for a fit.</summary>
    public double? Strength { get; init; }

    /// <summary>The factor on the link from the second to the first, where it differs.</summary>
    public double? Reverse { get; init; }

    /// <summary>n:m for a model, whose first copy is sped up to turn n times while the second turns m. Null is 1:1.</summary>
    public Ratio? Ratio { get; init; }

    /// <summary>mω₁ − nω₂ in rad/s. Null is 0 for a model, and the measured one for a fit.</summary>
    public double? Detuning { get; init; }

    /// <summary>Of both links, in seconds.</summary>
    public double Delay { get; init; }

    private protected override string Question => "pair";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var (network, equations, strength) = IsFit ? Fitted(log) : Derived(log);
        var (first, second) = (network.Nodes[0], network.Nodes[1]);
        var (n, m) = Entrainment.LowestTerms(CoupledPair.RatioOf(network.Links, first.Name));
        double mean = (m * first.Omega + n * second.Omega) / 2, half = (Detuning ?? m * first.Omega - n * second.Omega) / 2;
        if (!(Math.Abs(half) < mean))
            throw new InputException(Invariant($"The detuning must be well below the frequency, which is {mean} rad/s."));
        if (strength == 0 && (Reverse ?? 0) == 0)
            throw new InputException("With a strength of 0 the two are not coupled. Give another.");
        log.Options.Add("reverse", Reverse);
        log.Options.Add("detuning", Detuning);
        log.Options.Add("delay", Delay > 0 ? Delay : null);
        var scaled = new NetworkModel(
            [new(first.Name, (mean + half) / m), new(second.Name, (mean - half) / n)],
            network.Links.Select(link => Scaled(link, link.Target == first.Name ? Reverse ?? strength : strength)));

        log.Step("Simulating");
        bool isFull = equations is not null && Subject.Of(equations.Reduction, null).IsFull;
        var study = new PairStudy(new CoupledPair(scaled, first.Name, second.Name, Delay), isFull ? equations : null);
        log.Warn(study.Warnings);
        string name = equations is null ? $"{first.Name} and {second.Name}" : $"Two copies of {equations.Reduction.Model.Name}";
        string words = equations is null ? "" : Invariant($"They are coupled by {equations.Coupling}, times {strength}.");
        return [new PairChapter(new(Question, name, words, isFull, log.HasWarnings), study)];
    }

    private static Link Scaled(Link link, double factor)
    {
        var gamma = UncertainCurve.Of(link.Gamma, link.Modes).Map(curve => curve.Moved(curve.Count, 0, factor));
        return link with { Gamma = gamma.Mean, Modes = gamma.Modes };
    }

    private (NetworkModel, PairEquations?, double) Fitted(JobLog log)
    {
        if (Ratio is not null)
            throw new InputException("Fitted links have their own ratio. Leave out --ratio.");
        var network = new StoredFit(this, log).Network(Oscillators);
        if (network.Nodes.Count != 2)
            throw new InputException($"Choose two of {Listed([.. network.Nodes.Select(node => node.Name)])} with --oscillators.");
        log.Options.AddList("oscillators", network.Nodes.Select(node => node.Name));
        log.Options.Add("strength", Strength);
        log.Warn(StoredFit.IfScaled(Strength ?? 1).Concat(StoredFit.IfScaled(Reverse ?? 1)).Take(1));
        return (network, null, Strength ?? 1);
    }

    private (NetworkModel, PairEquations?, double) Derived(JobLog log)
    {
        var reduction = ReduceFinely(log);
        string coupling = Coupling ?? reduction.Diffusive(Input);
        var (n, m) = Entrainment.LowestTerms(Ratio ?? Ratio.OneToOne);
        log.Options.Add("ratio", Ratio?.ToString());
        var toFirst = LinkOf("x2", "x1", new(n, m));
        var toSecond = n == m ? toFirst with { Source = "x1", Target = "x2" } : LinkOf("x1", "x2", new(m, n));
        double weak = WeakStrength(Subject.Of(reduction, null), Math.Max(m * toFirst.Gamma.Peak, n * toSecond.Gamma.Peak));
        double strength = Resolve(log, "strength", Strength, weak, Weak);
        return (
            new([new("x1", reduction.Omega * n / m), new("x2", reduction.Omega)], [toSecond, toFirst]),
            new(reduction, coupling, Reverse ?? strength, strength),
            strength);

        Link LinkOf(string source, string target, Ratio ratio) =>
            new(source, target, Average(reduction, coupling, ratio, log)) { Ratio = ratio };
    }
}
