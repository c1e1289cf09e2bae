using System.Text.Json;
using PhaseFit.Reporting.Json;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Studies;

/// <summary>Writes a study's own result: its JSON, its two tables, its figures and its index page.</summary>
internal static class StudyReport
{
    public const string SummaryName = "summary.csv", CurvesName = "curves.csv";

    public static void CheckFolder(string folder, IReadOnlyList<string> inputs) =>
        new ResultFolder(folder, inputs).Probe([Result.FileName, Report.PageName, SummaryName, CurvesName]);

    /// <summary>Whether the folder has a summary in which no recording is pending.</summary>
    public static bool IsFinished(string folder)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder, Result.FileName)));
            return !document.RootElement.Key("study").Items("recordings", line => line.Text("status")).Contains("pending");
        }
        catch (Exception cause) when (cause is IOException or JsonException or FormatException or InvalidOperationException)
        {
            return false;
        }
    }

    public static void Write(StudySummary study, string folder, IReadOnlyList<string> inputs)
    {
        var figures = StudyFigures.Of(study);
        List<OutputFile> files =
        [
            OutputFile.Table(SummaryName,
                "recording,group,status,curve,oscillator,source,verdict,omega_rad_per_s,cycles,rms,unit,warnings,folder,cause",
                rows => WriteSummary(rows, study)),
            OutputFile.Table(CurvesName, "group,curve,subject,unit,recordings,phase_rad,mean,sd,lower,upper",
                rows => WriteCurves(rows, study)),
            .. figures.Select(figure => OutputFile.Text(figure.FileName, writer => writer.Write(figure.Svg))),
        ];
        string[] names = [.. files.Select(file => file.Name)];
        files.Add(OutputFile.Text(Report.PageName,
            writer => StudyPage.Write(new Html(writer), study, figures, [Result.FileName, .. names])));
        files.Add(new(Result.FileName, stream => JsonWriting.WriteDocument(stream, json => WriteJson(json, study, names))));
        new ResultFolder(folder, inputs).Replace(files);
    }

    private static void WriteSummary(CsvRows rows, StudySummary study)
    {
        foreach (var line in study.Lines)
        {
            foreach (var finding in line.Findings.DefaultIfEmpty())
            {
                rows.Text(line.Name).Text(line.Group).Text(line.Status).Text(finding?.Key.KindName ?? "")
                    .Text(finding?.Oscillator.Name ?? "").Text(finding?.Source ?? "")
                    .Text(finding?.Verdict is { } verdict ? Spelling.Of(verdict) : "")
                    .Number(finding?.Oscillator.Omega ?? double.NaN).Number(finding?.Oscillator.Cycles ?? double.NaN)
                    .Number(finding?.Rms ?? double.NaN).Text(finding?.Key.Unit ?? "")
                    .Text(string.Join(' ', line.WarningCodes)).Text(line.IsDone ? line.Folder : "").Text(line.Cause ?? "").End();
            }
        }
    }

    private static void WriteCurves(CsvRows rows, StudySummary study)
    {
        foreach (var curve in study.Curves)
        {
            var (mean, key) = (curve.WithConfidence, curve.Key);
            for (int i = 0; i < mean.Count; i++)
            {
                rows.Text(curve.Group).Text(key.KindName).Text(key.Subject).Text(key.Unit).Number(curve.Count)
                    .Number(mean.PhaseOf(i)).Number(mean.Value[i]).Number(curve.Deviation(i))
                    .Number(mean.HasBand ? mean.Lower[i] : double.NaN).Number(mean.HasBand ? mean.Upper[i] : double.NaN).End();
            }
        }
    }

    // It has the keys that every result has, so that whatever opens a result opens this one.
    private static void WriteJson(Utf8JsonWriter json, StudySummary study, string[] files)
    {
        json.WriteNumber("formatVersion", Result.FormatVersion);
        json.WriteObject("provenance", study, WriteProvenance);
        json.WriteObjects("warnings", study.Warnings, (_, warning) =>
        {
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
        });
        foreach (string key in (string[])["picks", "oscillators", "responses", "couplings"])
            json.WriteStrings(key, []);
        json.WriteStartObject("study");
        json.WriteObjects("recordings", study.Lines, WriteLine);
        json.WriteObjects("curves", study.Curves, WriteCurve);
        json.WriteEndObject();
        json.WriteStrings("files", [Report.PageName, .. files]);
    }

    private static void WriteProvenance(Utf8JsonWriter json, StudySummary study)
    {
        json.WriteString("version", study.Version);
        json.WriteString("command", "batch");
        json.WriteStartObject("options");
        json.WriteEndObject();
        json.WriteNull("seed");
        json.WriteObjects("inputs", study.Lines.SelectMany(line => line.Inputs).Distinct(), (_, input) =>
        {
            json.WriteString("name", input.Name);
            json.WriteString("sha256", input.Sha256);
        });
    }

    private static void WriteLine(Utf8JsonWriter json, StudyLine line)
    {
        json.WriteString("name", line.Name);
        json.WriteString("group", line.Group);
        json.WriteString("status", line.Status);
        json.WriteString("folder", line.IsDone ? line.Folder : null);
        json.WriteString("cause", line.Cause);
    }

    private static void WriteCurve(Utf8JsonWriter json, GroupCurve curve)
    {
        var mean = curve.WithConfidence;
        json.WriteString("group", curve.Group);
        json.WriteString("curve", curve.Key.KindName);
        json.WriteString("subject", curve.Key.Subject);
        json.WriteString("unit", curve.Key.Unit);
        json.WriteNumber("recordings", curve.Count);
        json.WriteStartObject("mean");
        json.WriteOnOneLine("value", mean.Value.AsSpan());
        json.WriteOnOneLine("lower", mean.Lower.AsSpan());
        json.WriteOnOneLine("upper", mean.Upper.AsSpan());
        json.WriteEndObject();
        json.WriteOnOneLine("sd", mean.HasBand ? [.. Enumerable.Range(0, mean.Count).Select(curve.Deviation)] : []);
    }
}
