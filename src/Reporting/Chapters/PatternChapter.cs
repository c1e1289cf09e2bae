using System.Collections.Immutable;
using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A pattern and its Z over space.</summary>
internal sealed class PatternChapter(Pattern pattern, IReadOnlyList<string> variables) : Chapter
{
    /// <summary>The phases in the table for a line and for a plane, and in the picture of a line.</summary>
    private const int LinePhases = 32, PlanePhases = 4, DrawnPhases = 96;

    private bool IsLine => pattern.Axes.Count == 1;

    public override Result AddTo(Result result, int grid) =>
        result with { Reduction = result.Reduction! with { Space = pattern.Axes, CellError = pattern.CellError } };

    public override IEnumerable<Answer> Answers() => [];

    public override IEnumerable<Section> Sections()
    {
        yield return new("The fields", [.. variables.Take(MostShown).SelectMany((name, i) => new[]
        {
            Map("field" + Suffix(i, variables.Count), name, "The pattern", phase => pattern.Field(name, phase)),
            Map("z-field" + Suffix(i, variables.Count), $"Z of {name}", "The advance per unit of a local kick",
                phase => pattern.Z(name, phase)),
        })]);
    }

    public override IEnumerable<OutputFile> Tables(int grid)
    {
        int phases = IsLine ? LinePhases : PlanePhases, width = pattern.Axes[0].Centres.Length;
        yield return OutputFile.Table("fields.csv", "variable,phase_rad,x,y,value,z",
            from name in variables
            from phase in Core.Numerics.Angle.Tabulate(phases, phase => phase)
            from cell in pattern.Field(name, phase).Zip(pattern.Z(name, phase)).Index()
            select (name, phase, cell.Index, cell.Item),
            (row, at) => row.Text(at.name).Number(at.phase).Number(pattern.Axes[0].Centres[at.Index % width])
                .Number(IsLine ? double.NaN : pattern.Axes[1].Centres[at.Index / width])
                .Number(at.Item.First).Number(at.Item.Second));
    }

    private static Scale ScaleOf(PatternAxis axis)
    {
        double half = (axis.Centres[1] - axis.Centres[0]) / 2;
        return new(axis.Name, axis.Centres[0] - half, axis.Centres[^1] + half);
    }

    private Figure Map(string file, string title, string what, Func<double, ImmutableArray<double>> field) => IsLine
        ? FieldMap.Of(file, title, $"{what}, through one cycle.", ScaleOf(pattern.Axes[0]), Scale.Phase,
            [.. Enumerable.Range(0, DrawnPhases).Select(k => field(Math.Tau * (k + 0.5) / DrawnPhases).ToArray())])
        : FieldMap.Of(file, title, $"{what}, at phase 0.", ScaleOf(pattern.Axes[0]), ScaleOf(pattern.Axes[1]),
            [.. field(0).Chunk(pattern.Axes[0].Centres.Length)]);
}
