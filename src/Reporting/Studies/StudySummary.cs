namespace PhaseFit.Reporting.Studies;

/// <summary>One curve of one recording, in a few numbers. The source is the stimulus, or the driving oscillator.</summary>
internal sealed record Finding(
    CurveKey Key, OscillatorResult Oscillator, string Source, Verdict? Verdict, double Rms);

/// <summary>A recording of a study. Its folder is relative to the study's. Without a result or a cause it is pending.</summary>
internal sealed record StudyLine(string Name, string Group, string Folder, string? Cause)
{
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<string> WarningCodes { get; init; } = [];

    public IReadOnlyList<HashedFile> Inputs { get; init; } = [];

    public bool IsDone { get; init; }

    /// <summary>Whether it is one of a recording's several windows, which each have a line.</summary>
    public bool IsWindow { get; init; }

    public string Status => IsDone ? "done" : Cause is null ? "pending" : "failed";
}

/// <summary>Takes a study's results one by one, and keeps only their figures and each group's running means.</summary>
internal sealed class StudySummary(string title, string version)
{
    private readonly List<StudyLine> _lines = [];
    private readonly OrderedDictionary<(string Group, CurveKey Key), GroupCurve> _curves = [];
    private readonly MeanDoubts _doubts = new();

    public string Title => title;

    public string Version => version;

    public IReadOnlyList<StudyLine> Lines => _lines;

    public IEnumerable<GroupCurve> Curves => _curves.Values.OrderBy(curve => curve.Key.Kind);

    public IReadOnlyList<Warning> Warnings => [.. _doubts.Warnings()];

    public void Add(StudyLine line, Result? result)
    {
        if (result is null)
        {
            _lines.Add(line);
            return;
        }

        // Each window is averaged with the same window of the group's other recordings.
        foreach (var window in result.Windows)
        {
            string group = line.Group == "" ? window.Name : $"{line.Group}: {window.Name}";
            Add(line with { Group = group, Cause = window.Refusal, IsWindow = true }, window.Result);
        }

        if (result.Windows.Count > 0)
            return;
        string data = MeanDoubts.DataOf(result.Provenance);
        List<Finding> findings = [];
        foreach (var (key, name, source, verdict, curve) in CurvesOf(result))
        {
            // Curves without a detection stay in the mean, which would otherwise overstate the effect.
            bool counts = curve is not null && verdict != Verdict.Unidentifiable;
            var oscillator = result.Oscillators.First(each => each.Name == name) with { Waveform = null };
            findings.Add(new(key, oscillator, source, verdict, counts && verdict is not null ? curve!.Rms : double.NaN));
            if (!counts)
                continue;
            if (!_curves.TryGetValue((line.Group, key), out var mean))
                _curves[(line.Group, key)] = mean = new(line.Group, key, curve!.Count);
            mean.Add(curve!, verdict == Verdict.Detected);
            _doubts.NoteMember(line, findings[^1], data);
            if (key.Kind == CurveKind.Waveform)
                _doubts.NoteWaveform(line, key.Subject, curve!);
        }

        _lines.Add(line with
        {
            IsDone = true,
            Findings = findings.Exists(finding => finding.Verdict is not null)
                ? findings.FindAll(finding => finding.Verdict is not null)
                : findings,
            WarningCodes = [.. result.Warnings.Select(warning => warning.Code).Distinct()],
            Inputs = result.Provenance.Inputs,
        });
    }

    // A lone oscillator is the same subject in every recording, whatever its channel is called there.
    private static string Subject(Result result, string oscillator) => result.Oscillators.Count == 1 ? "" : oscillator;

    private static IEnumerable<(CurveKey, string Oscillator, string Source, Verdict?, PeriodicCurve?)> CurvesOf(Result result)
    {
        foreach (var each in result.Responses)
        {
            string unit = $"rad/({(each.StimulusUnit == "" ? "unit" : each.StimulusUnit)}·s)";
            string subject = Subject(result, each.Oscillator);
            if (result.Responses.Any(other => other.Stimulus != each.Stimulus))
                subject = $"{each.Stimulus} → {each.Oscillator}";
            yield return (new(CurveKind.Z, subject, unit), each.Oscillator, each.Stimulus, each.Verdict, each.Z);
        }

        foreach (var link in result.Couplings)
        {
            string ratio = link.Ratio is { TargetTurns: 1, SourceTurns: 1 } ? "" : $" ({link.Ratio})";
            yield return (new(CurveKind.Gamma, $"{link.Source} → {link.Target}{ratio}", "rad/s"),
                link.Target, link.Source, link.Verdict, link.Gamma);
        }

        foreach (var each in result.Oscillators)
            yield return (new(CurveKind.Waveform, Subject(result, each.Name), each.Unit), each.Name, "", null, each.Waveform);
    }
}
