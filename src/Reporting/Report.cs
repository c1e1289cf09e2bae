using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Json;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting;

/// <summary>A result together with what it takes to show it.</summary>
public sealed class Report
{
    internal const string PageName = "report.html";

    private readonly IReadOnlyList<Chapter> _chapters;
    private readonly int _grid;

    /// <summary>The chapters fill the frame, with curves on a grid of this size. The last chapter gives the answer.</summary>
    internal Report(Result frame, IReadOnlyList<Chapter> chapters, IReadOnlyList<string> inputPaths, int grid)
    {
        (_chapters, InputPaths, _grid) = (chapters, inputPaths, grid);
        Result = chapters.Aggregate(frame, (result, chapter) => chapter.AddTo(result, grid));
        Answers = [.. chapters[^1].Answers()];
    }

    public Result Result { get; }

    internal IReadOnlyList<Answer> Answers { get; }

    internal IReadOnlyList<string> InputPaths { get; }

    /// <summary>
    /// Writes <c>result.json</c>, the tables, the figures and <c>report.html</c> in place of an earlier result's files.
    /// If that fails, the earlier result stays whole. Other files in the folder are left alone.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written, or an input or another file is in the way.</exception>
    public void Write(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        new ResultFolder(folder, InputPaths).Replace(Files(prefix: ""));
    }

    /// <summary>All its files. A prefix to their names lets several reports share a folder.</summary>
    internal List<OutputFile> Files(string prefix)
    {
        Section[] sections = [.. _chapters.OrderBy(chapter => !chapter.Leads).SelectMany(chapter => chapter.Sections())];
        var figures = Answers.Select(answer => answer.Figure)
            .Concat(sections.SelectMany(section => section.Blocks).OfType<Figure>());
        List<OutputFile> files =
        [
            .. _chapters.SelectMany(chapter => chapter.Tables(_grid)),
            .. figures.Select(figure => OutputFile.Text(figure.FileName, writer => writer.Write(figure.Svg))),
        ];
        string[] names = [.. files.Select(file => prefix + file.Name)];
        string[] linked = [prefix + Result.FileName, .. names.Where(name => !_chapters.Any(chapter => chapter.Links(name)))];
        files.Add(OutputFile.Text(PageName, writer => ReportPage.Write(new Html(writer), Result, Answers, sections, linked)));
        files.Add(new(Result.FileName, stream => ResultWriter.Write(Result, [prefix + PageName, .. names], stream)));
        return files.ConvertAll(file => file with { Name = prefix + file.Name });
    }

    /// <summary>Refuses before the long work a folder that <see cref="Write"/> would refuse after it.</summary>
    internal static void CheckFolder(string folder, IReadOnlyList<string> inputPaths) =>
        new ResultFolder(folder, inputPaths).Probe([Result.FileName, PageName, "phase.csv", "events.csv"]);
}
