using PhaseFit.Core.Numerics;

namespace PhaseFit.Reporting.Studies;

/// <summary>One curve of one recording, in a few numbers. The source is the stimulus, or the driving oscillator.</summary>
internal sealed record Finding(
    Quantity Quantity, OscillatorResult Oscillator, string Source, Verdict? Verdict, double Rms);

/// <summary>A recording of a study. Its folder is relative to the study's. Without a result or a cause it is pending.</summary>
internal sealed record StudyLine(string Name, string Group, string Folder, string? Cause)
{
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<string> WarningCodes { get; init; } = [];

    public IReadOnlyList<InputFile> Inputs { get; init; } = [];

    public bool IsDone { get; init; }

    public string Status => IsDone ? "done" : Cause is null ? "pending" : "failed";
}

/// <summary>Takes a study's results one by one, and keeps only their figures and each group's running means.</summary>
internal sealed class StudySummary(string title, string version)
{
    /// <summary>In radians, as for pooled trials. A curve that is further out blurs the mean.</summary>
    private const double LargestOffset = Math.Tau / 12;

    private readonly List<StudyLine> _lines = [];
    private readonly OrderedDictionary<(string Group, Quantity Quantity), GroupCurve> _curves = [];
    private readonly Dictionary<(string Group, string Subject), PeriodicCurve> _firstWaveforms = [];
    private readonly List<string> _misaligned = [];

    public string Title => title;

    public string Version => version;

    public IReadOnlyList<StudyLine> Lines => _lines;

    public IEnumerable<GroupCurve> Curves => _curves.Values.OrderBy(curve => curve.Quantity.Kind);

    public IReadOnlyList<Warning> Warnings => _misaligned.Count == 0 ? [] :
    [
        new("origins-differ", $"The mean waveform of {Listed(_misaligned)} lies over a twelfth of a cycle from that of its "
            + "group's first recording. Phase 0 is another point of the cycle there, which blurs the group's mean. "
            + "Give all the same --signal and --origin."),
    ];

    public void Add(StudyLine line, Result? result)
    {
        if (result is null)
        {
            _lines.Add(line);
            return;
        }

        List<Finding> findings = [];
        foreach (var (quantity, name, source, verdict, curve) in CurvesOf(result))
        {
            // Curves without a detection stay in the mean, which would otherwise overstate the effect.
            bool counts = curve is not null && verdict != Verdict.Unidentifiable;
            var oscillator = result.Oscillators.First(each => each.Name == name) with { Waveform = null };
            findings.Add(new(quantity, oscillator, source, verdict, counts && verdict is not null ? curve!.Rms : double.NaN));
            if (!counts)
                continue;
            if (!_curves.TryGetValue((line.Group, quantity), out var mean))
                _curves[(line.Group, quantity)] = mean = new(line.Group, quantity, curve!.Count);
            mean.Add(curve!, verdict == Verdict.Detected);
        }

        bool isMisaligned = false;
        foreach (var each in result.Oscillators)
            isMisaligned |= IsMisaligned(line.Group, Subject(result, each.Name), each.Waveform);
        if (isMisaligned)
            _misaligned.Add(line.Name);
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

    private static IEnumerable<(Quantity, string Oscillator, string Source, Verdict?, PeriodicCurve?)> CurvesOf(Result result)
    {
        foreach (var each in result.Responses)
        {
            string unit = $"rad/({(each.StimulusUnit == "" ? "unit" : each.StimulusUnit)}·s)";
            yield return (new(CurveKind.Z, Subject(result, each.Oscillator), unit),
                each.Oscillator, each.Stimulus, each.Verdict, each.Z);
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

    private bool IsMisaligned(string group, string subject, PeriodicCurve? waveform) =>
        waveform is not null && !_firstWaveforms.TryAdd((group, subject), waveform)
        && Math.Abs(Angle.Align(_firstWaveforms[(group, subject)], waveform).Shift) > LargestOffset;
}
