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

    /// <summary>The fields of a pattern, and the parts of the theory that were asked for.</summary>
    public IReadOnlyList<Chapter> Extras { get; init; } = [];

    /// <summary>The index of the variable that gets the kicks.</summary>
    public int Input { get; init; }
}

/// <summary>A model's cycle, isochrons, Z and Γ, with their accuracy.</summary>
internal sealed class ReductionChapter(ReducedModel reduced) : Chapter
{
    private const int MostVariablesShown = 8, MostListed = 12;

    private Reduction Reduction => reduced.Reduction;

    private string Input => Reduction.Variables[reduced.Input].Name;

    /// <summary>A pattern's fixed steps leave it fewer.</summary>
    private int Digits => Reduction.Kind == SystemKind.Pattern ? 5 : 8;

    private string KindNote => Reduction.Kind switch
    {
        SystemKind.Hybrid => $" The cycle has {Counted(Reduction.Rhythm.JumpPhases.Count, "event")}, where Z may jump.",
        SystemKind.Delay => " Z is for a kick to the present state, which leaves the past as it was.",
        SystemKind.Pattern => " The curves are the values at that point, and Z for input to the whole medium. "
            + (Reduction.Pattern!.CellError is var share && Math.Abs(share) < 1e-4
                ? "The cells' size moves ω by less than 0.01%."
                : $"The cells' size makes ω about {Percent(Math.Abs(share))} too {(share > 0 ? "high" : "low")}."),
        _ => "",
    };

    public override Result AddTo(Result result, int grid) =>
        reduced.Extras.Aggregate(WithReduction(result), (filled, extra) => extra.AddTo(filled, grid));

    private Result WithReduction(Result result) => result with
    {
        Reduction = new()
        {
            Model = Reduction.Model.Name,
            Parameters = Reduction.Model.Parameters.Zip(Reduction.Model.ParameterValues).ToDictionary(),
            Kind = Reduction.Kind,
            Jumps = Reduction.Jumps,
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
        bool isCoarse = WarningKind.CoarseCells.IsIn(Reduction.Warnings);
        yield return new(isCoarse ? Tone.Doubt : Tone.Finding, "Reduced",
            $"{Reduction.Model.Name} has a stable cycle{loops} with period {Number(Reduction.Period, Digits)}.",
            $"{attraction}Phase 0 is {Reduction.Origin}, and times are in the model's own unit.{KindNote}{shift}",
            ReductionFigures.Portrait(reduced),
            [
                new("Frequency ω", Number(Reduction.Omega, Digits)),
                new("The cycle closes to", Number(Reduction.ClosureError, 1)),
                new(Reduction.Kind == SystemKind.Delay ? "The bilinear form equals ω to" : "Z·F equals ω to",
                    Number(Reduction.NormalisationError, 1)),
            ]);
        foreach (var answer in reduced.Extras.SelectMany(extra => extra.Answers()))
            yield return answer;
    }

    public override IEnumerable<Section> Sections()
    {
        foreach (var section in reduced.Extras.SelectMany(extra => extra.Sections()))
            yield return section;
        var variables = Reduction.Variables;
        List<Block> blocks = [.. variables.Take(MostVariablesShown)
            .Select((variable, i) => ReductionFigures.Variable(Reduction, variable, Suffix(i, variables.Count)))];
        if (variables.Count > MostVariablesShown)
            blocks.Add(new Paragraph($"cycle.csv has all {Counted(variables.Count, "variable")}."));
        yield return new("The cycle and Z of each variable", blocks);
        if (reduced.Kicks.Count > 0)
            yield return new("Finite kicks", [ReductionFigures.Kicks(reduced)]);
        if (reduced.Gamma is { } gamma)
            yield return new("Two coupled copies", [ReductionFigures.Gamma(gamma, reduced.Coupling)]);
        if (reduced.Sweep is var (parameter, points))
            yield return new($"A sweep of {parameter}", [.. ReductionFigures.Sweep(parameter, points, Input)]);
        yield return new("The model",
            [Facts(), .. Reduction.Model.Text.Length > 0 ? [new Listing(Reduction.Model.Text)] : Array.Empty<Block>()]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
        ModelTables.Of(reduced).Concat(reduced.Extras.SelectMany(extra => extra.Tables(grid)));

    private static SweepResult SweepOf(string parameter, SweepPoint point) =>
        new(parameter, point.Value, point.Reduction?.Period,
            point.Reduction?.FloquetExponents is [var slowest, ..] ? slowest : null, point.Refusal);

    private static string Shrinks(double logarithm) =>
        logarithm < -14 ? "over a million times"
        : logarithm > -0.05 ? $"by {Percent(1 - Math.Exp(logarithm))}"
        : $"to {Percent(Math.Exp(logarithm))} of its size";

    private FactList Facts() => new(
    [
        new("Parameters", string.Join(", ",
            Reduction.Model.Parameters.Zip(Reduction.Model.ParameterValues, (name, value) => $"{name} = {Number(value, 10)}"))),
        new("Floquet exponents", Listed([.. Reduction.FloquetExponents.Select(exponent => Number(exponent, 6))], MostListed)),
        new("Integrator", Reduction.Kind switch
        {
            SystemKind.Smooth => Reduction.IsStiff ? "Radau IIA, as the model is stiff." : "Dormand-Prince of order 8.",
            SystemKind.Hybrid => "Adaptive, with located events and saltation matrices.",
            SystemKind.Delay => "Adaptive, by the method of steps. Only the leading exponents are given.",
            _ => Invariant(
                $"Runge-Kutta of order 4, in steps of {Reduction.Pattern!.Step}. Only the leading exponents are given."),
        }),
    ]);
}
