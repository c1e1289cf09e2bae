using PhaseFit.Core.Numerics;

namespace PhaseFit.Reporting.Studies;

/// <summary>Watches what enters a study's means, and warns where they are less than they seem.</summary>
internal sealed class MeanDoubts
{
    /// <summary>In radians, as for pooled trials. A curve that is further out blurs the mean.</summary>
    private const double LargestOffset = Math.Tau / 12;

    /// <summary>Waveforms that correlate less have different shapes, and no one shift between them.</summary>
    private const double AlikeShapes = 0.9;

    private readonly Dictionary<(string Group, string Subject), PeriodicCurve> _firstInGroup = [];
    private readonly Dictionary<string, (string Group, PeriodicCurve Waveform)> _firstInStudy = [];
    private readonly HashSet<(string Group, CurveKey CurveKey, string Oscillator, string Data)> _counted = [];
    private readonly HashSet<(string Group, CurveKey Key, string Source)> _members = [];
    private readonly List<string> _misaligned = [], _shiftedGroups = [], _repeated = [];

    public void NoteWaveform(StudyLine line, string subject, PeriodicCurve waveform)
    {
        if (!_firstInGroup.TryAdd((line.Group, subject), waveform))
        {
            if (Math.Abs(Angle.Align(_firstInGroup[(line.Group, subject)], waveform).Shift) > LargestOffset)
                _misaligned.Add(line.Name);
        }
        else if (!_firstInStudy.TryAdd(subject, (line.Group, waveform))
            && Angle.Align(_firstInStudy[subject].Waveform, waveform) is { Correlation: > AlikeShapes } match
            && Math.Abs(match.Shift) > LargestOffset)
        {
            _shiftedGroups.AddRange(Label(_firstInStudy[subject].Group), Label(line.Group));
        }
    }

    /// <summary>Tells the data behind a result. Other channels or sweeps of one file may well be other oscillators.</summary>
    public static string DataOf(Provenance provenance) =>
        string.Join(' ', provenance.Inputs.Select(input => input.Sha256).Append(provenance.Options.GetValueOrDefault("segment")));

    public void NoteMember(StudyLine line, Finding finding, string data)
    {
        _members.Add((line.Group, finding.Key, finding.Source));
        if (!_counted.Add((line.Group, finding.Key, finding.Oscillator.Name, data)))
            _repeated.Add(line.Name);
    }

    public IEnumerable<Warning> Warnings()
    {
        const string SameOrigin = "Give all the same --signal and --origin.";
        if (_misaligned.Count > 0)
        {
            yield return WarningKind.OriginsDiffer.Raise(
                $"The mean waveform of {Named(_misaligned)} lies over a twelfth of a cycle from "
                + "that of its group's first recording. Phase 0 is another point of the cycle there, which blurs the group's "
                + $"mean. {SameOrigin}");
        }

        if (_shiftedGroups.Count > 0)
        {
            yield return WarningKind.OriginsDiffer.Raise(
                $"The groups {Named(_shiftedGroups)} have like waveforms, but phase 0 at "
                + $"different points of them. That alone shifts their curves against each other. {SameOrigin}");
        }

        if (_repeated.Count > 0)
        {
            yield return WarningKind.CountedTwice.Raise(
                $"The bytes of {Named(_repeated)} are those of an earlier recording in the same "
                + "mean, so its band is too narrow. Remove the copy, or give each analysis of one recording its own group.");
        }

        foreach (var stimuli in _members.Where(member => member.Key.Kind == CurveKind.Z)
            .GroupBy(member => (member.Group, member.Key), member => member.Source)
            .Where(stimuli => stimuli.Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1)
            .DistinctBy(stimuli => stimuli.Key.Group))
        {
            yield return WarningKind.StimuliDiffer.Raise(
                $"The mean Z{Within(stimuli.Key.Group)} mixes responses to {Named(stimuli)}. "
                + "Unless these name one stimulus, give --stimulus, or give each its own group.");
        }

        foreach (var units in _members
            .GroupBy(member => (member.Group, member.Key.Kind, member.Key.Subject), member => member.Key.Unit)
            .Where(units => units.Distinct().Count() > 1).DistinctBy(units => (units.Key.Group, units.Key.Kind)))
        {
            yield return WarningKind.UnitsDiffer.Raise(
                $"{(units.Key.Kind == CurveKind.Z ? "Z" : "The waveform")}{Within(units.Key.Group)} "
                + $"comes in {Named(units.Select(unit => unit == "" ? "no unit" : unit))}, and each has a mean of its own. "
                + "For one mean, export the recordings in one unit.");
        }
    }

    private static string Named(IEnumerable<string> names) => Listed([.. names.Distinct()]);

    private static string Label(string group) => $"'{group}'";

    private static string Within(string group) => group == "" ? "" : $" of the group {Label(group)}";
}
