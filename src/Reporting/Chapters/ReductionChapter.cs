using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A reduction, and all that was derived from it on request.</summary>
internal sealed record ReducedModel(Reduction Reduction, string Coupling, PeriodicCurve? Gamma)
{
    /// <summary>Θ over a plane; null where none was asked for, or none could be had.</summary>
    public PhaseMap? Map { get; init; }

    public IReadOnlyList<KickResponse> Kicks { get; init; } = [];

    public (string Terms, double Shift)? Heterogeneity { get; init; }

    public (string Parameter, IReadOnlyList<SweepPoint> Points)? Sweep { get; init; }

    /// <summary>The index of the variable that gets the kicks.</summary>
    public int Input { get; init; }
}

/// <summary>A model's cycle, isochrons, Z and Γ, with their accuracy.</summary>
internal sealed class ReductionChapter(ReducedModel reduced) : Chapter
{
    private const int MostVariablesShown = 8, MostListed = 12;

    private Reduction Reduction => reduced.Reduction;

    public override Result AddTo(Result result, int grid) => result with
    {
        Reduction = new()
        {
            Model = Reduction.Model.Name,
            Parameters = Reduction.Model.Parameters.Zip(Reduction.Model.ParameterValues).ToDictionary(),
            Period = Reduction.Period,
            FloquetExponents = Reduction.FloquetExponents,
            ClosureError = Reduction.ClosureError,
            NormalisationError = Reduction.NormalisationError,
            Origin = Reduction.Origin,
            Variables = Reduction.Variables,
            Coupling = reduced.Coupling,
            Gamma = reduced.Gamma,
            FrequencyShift = reduced.Heterogeneity?.Shift,
            Kicks = [.. reduced.Kicks.Select(kick => new KickResult(kick.Variable, kick.Size, kick.Shift))],
            Sweep = reduced.Sweep is var (parameter, points) ? [.. points.Select(point => SweepOf(parameter, point))] : [],
        },
    };

    public override IEnumerable<Answer> Answers()
    {
        string loops = Reduction.Loops > 1 ? Invariant($" of {Reduction.Loops} loops") : "";
        string attraction = Reduction.FloquetExponents is [var slowest, ..]
            ? $"A small deviation shrinks {Shrinks(slowest * Reduction.Period)} in each cycle. "
            : "";
        string shift = reduced.Heterogeneity is var (terms, change) ? $" The terms {terms} change ω by {Number(change, 6)}." : "";
        yield return new(Tone.Finding, "Reduced",
            $"{Reduction.Model.Name} has a stable cycle{loops} with period {Number(Reduction.Period, 8)}.",
            $"{attraction}Phase 0 is {Reduction.Origin}, and times are in the model's own unit.{shift}",
            ReductionFigures.Portrait(reduced),
            [
                new("Frequency ω", Number(Reduction.Omega, 8)),
                new("The cycle closes to", Number(Reduction.ClosureError, 1)),
                new("Z·F equals ω to", Number(Reduction.NormalisationError, 1)),
            ]);
    }

    public override IEnumerable<Section> Sections()
    {
        var variables = Reduction.Variables;
        List<Block> blocks = [.. variables.Take(MostVariablesShown)
            .Select((variable, i) => ReductionFigures.Variable(variable, Suffix(i, variables.Count)))];
        if (variables.Count > MostVariablesShown)
            blocks.Add(new Paragraph($"cycle.csv has all {Counted(variables.Count, "variable")}."));
        yield return new("The cycle and Z of each variable", blocks);
        if (reduced.Kicks.Count > 0)
            yield return new("Finite kicks", [ReductionFigures.Kicks(reduced)]);
        if (reduced.Gamma is { } gamma)
            yield return new("Two coupled copies", [ReductionFigures.Gamma(gamma, reduced.Coupling)]);
        if (reduced.Sweep is var (parameter, points))
            yield return new($"A sweep of {parameter}", [.. ReductionFigures.Sweep(parameter, points, reduced.Input)]);
        yield return new("The model",
            [Facts(), .. Reduction.Model.Text.Length > 0 ? [new Listing(Reduction.Model.Text)] : Array.Empty<Block>()]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) => ModelTables.Of(reduced);

    private static SweepResult SweepOf(string parameter, SweepPoint point) =>
        new(parameter, point.Value, point.Reduction?.Period,
            point.Reduction?.FloquetExponents is [var slowest, ..] ? slowest : null, point.Refusal);

    private static string Shrinks(double logarithm) =>
        logarithm < -14 ? "over a million times" : $"to {Percent(Math.Exp(logarithm))} of its size";

    private FactList Facts() => new(
    [
        new("Parameters", string.Join(", ",
            Reduction.Model.Parameters.Zip(Reduction.Model.ParameterValues, (name, value) => $"{name} = {Number(value, 10)}"))),
        new("Floquet exponents", Listed([.. Reduction.FloquetExponents.Select(exponent => Number(exponent, 6))], MostListed)),
        new("Integrator", Reduction.IsStiff ? "Radau IIA, as the model is stiff." : "Dormand-Prince of order 8."),
    ]);
}
