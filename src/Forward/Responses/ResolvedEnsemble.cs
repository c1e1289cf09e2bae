using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Responses;

/// <summary>An ensemble with its formulas compiled and averaged, and its strengths in the model's units.</summary>
internal sealed class ResolvedEnsemble
{
    /// <summary>A Γ below this share of ω is rounding error.</summary>
    private const double Vanishing = 1e-11;

    private readonly Reduction _reduction;

    public ResolvedEnsemble(Reduction reduction, Ensemble ensemble)
    {
        (_reduction, Members) = (reduction, ensemble.Members);
        Heterogeneities = [.. Members.Select(
            member => member.Heterogeneity is { } text ? Perturbation.Heterogeneity(reduction.Model, text) : null)];
        var index = Members.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Dictionary<string, (Perturbation Terms, AveragedCoupling Average)> couplings = [];
        foreach (var connection in ensemble.Connections)
        {
            if (!couplings.TryGetValue(connection.Coupling ?? "", out var coupling))
            {
                var terms = Perturbation.Coupling(reduction.Model, connection.Coupling);
                couplings[connection.Coupling ?? ""] = coupling =
                    (terms, Averaging.Gamma(reduction.Rhythm, terms, reduction.Grid));
                Warnings.AddRange(coupling.Average.Warnings);
            }

            double largest = coupling.Average.Gamma.Peak;
            double factor = connection.Strength.Resolve(largest > Vanishing * reduction.Omega ? largest * reduction.Period : 0);
            Edges.Add(new(index[connection.Source], index[connection.Target], factor, coupling.Terms, coupling.Average.Gamma));
        }
    }

    public IReadOnlyList<Member> Members { get; }

    public Perturbation?[] Heterogeneities { get; }

    public List<Edge> Edges { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public NetworkModel Network(double diffusion) => new(
        Members.Select((member, k) => new Node(member.Name, OmegaOf(k), diffusion)),
        Edges.Select(edge => new Link(
            Members[edge.Source].Name, Members[edge.Target].Name,
            new([.. edge.UnitGamma.Value.Select(value => edge.Factor * value)]))));

    private double OmegaOf(int member)
    {
        double omega = _reduction.Omega * (1 + Members[member].Detuning)
            + (Heterogeneities[member] is { } terms ? Averaging.Shift(_reduction.Rhythm, terms) : 0);
        return omega > 0 ? omega : throw new UnanswerableException(
            $"The heterogeneity of '{Members[member].Name}' would stop its phase model. Weaken it.");
    }

    internal sealed record Edge(int Source, int Target, double Factor, Perturbation Terms, PeriodicCurve UnitGamma);
}
