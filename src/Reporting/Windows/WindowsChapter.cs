using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Windows;

/// <summary>Windows of one recording side by side: their periods and curves, and how each differs from the first.</summary>
internal sealed class WindowsChapter : Chapter
{
    private const string OwnFiles = "window-";

    private readonly IReadOnlyList<WindowReport> _reports;
    private readonly WindowComparison[] _windows;
    private readonly WindowAnswers _answers;

    /// <summary>At least one window has a report.</summary>
    public WindowsChapter(IReadOnlyList<WindowReport> reports)
    {
        var first = reports.First(window => window.Report is not null);
        _reports = reports;
        _windows = [.. reports.Select(window => new WindowComparison(window, first))];
        _answers = new(_windows);
    }

    public override Result AddTo(Result result, int grid) => result with { Windows = [.. _windows.Select(each => each.Result)] };

    // Curves are what a fit was run for, so they come first, and among them those that changed.
    public override IEnumerable<Answer> Answers() => _answers.CurveNames
        .Where(name => _windows.Any(window => window.Curves.GetValueOrDefault(name)?.Verdict == Verdict.Detected))
        .OrderBy(name => !_windows.Any(window => window.Changes.GetValueOrDefault(name)?.IsClear == true))
        .Take(MostShown - 1).Select((name, i) => _answers.OfCurve(name, Invariant($"-{i + 1}")))
        .Append(_answers.OfPeriods());

    public override IEnumerable<Section> Sections()
    {
        string[] names = [.. _windows.Select(window => window.Name)];
        yield return new("The periods", [new Grid(["Oscillator", .. names], [.. _answers.Oscillators.Select(PeriodRow)]),
            new Paragraph($"Each has its 95% interval, and in brackets its change from '{_answers.First.Name}'.")]);
        if (_answers.CurveNames.Length > 0)
            yield return new("The curves", [new Grid(["Curve", .. names], [.. _answers.CurveNames.Select(CurveRow)])]);
        foreach (var (i, window) in _reports.Index())
        {
            var unit = _answers.Unit;
            string from = window.From is { } start ? unit.Format(start, 6) : "the start";
            string title = $"{window.Name}: from {from} to {(window.To is { } end ? unit.Format(end, 6) : "the end")}";
            yield return window.Report is { } report
                ? new(title, [.. report.Answers.Select(answer => new Paragraph($"{answer.Verdict}: {answer.Headline}")),
                    new FileLink("The whole report of this window", PrefixOf(i) + Report.PageName)])
                : new(title, [new Paragraph(window.Refusal!)]);
        }
    }

    public override IEnumerable<OutputFile> Tables(int grid)
    {
        yield return OutputFile.Table("windows.csv",
            "window,oscillator,period_s,lower,upper,change_s,change_lower,change_upper", WritePeriods);
        if (_windows.Any(window => window.Changes.Count > 0))
        {
            yield return OutputFile.Table(
                "differences.csv", "window,curve,source,target,phase_rad,value,lower,upper", WriteDifferences);
        }

        foreach (var file in _reports.SelectMany((window, i) => window.Report?.Files(PrefixOf(i)) ?? []))
            yield return file;
    }

    public override bool Links(string file) => file.StartsWith(OwnFiles, StringComparison.Ordinal);

    // By number, since a window's name may not suit a file.
    private static string PrefixOf(int window) => Invariant($"{OwnFiles}{window + 1}-");

    private string[] PeriodRow(string oscillator) =>
    [
        oscillator,
        .. _windows.Select(window => !window.Periods.TryGetValue(oscillator, out var period)
            ? "no rhythm found"
            : _answers.Format(period) + (ChangeOf(window, oscillator) is { } change ? $" ({_answers.Signed(change)})" : "")),
    ];

    private string[] CurveRow(CurveName name) =>
    [
        name.Title,
        .. _windows.Select(window => window.Curves.GetValueOrDefault(name) is not { } curve
            ? "not fitted"
            : Spelling.Of(curve.Verdict) + window.Changes.GetValueOrDefault(name) switch
            {
                null => "",
                { IsClear: true } => "; changed",
                _ => "; no clear change",
            }),
    ];

    private static Interval? ChangeOf(WindowComparison window, string oscillator) =>
        window.Result.PeriodChanges.FirstOrDefault(change => change.Oscillator == oscillator)?.Difference;

    private void WritePeriods(CsvRows rows)
    {
        foreach (var window in _windows)
        {
            foreach (var (oscillator, period) in window.Periods)
            {
                var change = ChangeOf(window, oscillator) ?? new(double.NaN, double.NaN, double.NaN);
                rows.Text(window.Name).Text(oscillator).Number(period.Value).Number(period.Lower).Number(period.Upper)
                    .Number(change.Value).Number(change.Lower).Number(change.Upper).End();
            }
        }
    }

    private void WriteDifferences(CsvRows rows)
    {
        foreach (var window in _windows)
        {
            foreach (var change in window.Changes.Values)
            {
                rows.Curve(change.Difference, row =>
                    row.Text(window.Name).Text(change.IsCoupling ? "gamma" : "z").Text(change.Source).Text(change.Target));
            }
        }
    }
}
