using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;

namespace PhaseFit.Reporting.Tables;

/// <summary>The tables of Z, of single pulses and of g. A curve that means nothing is left out.</summary>
internal static class ResponseTables
{
    public static IEnumerable<OutputFile> Of(IReadOnlyList<CheckedResponse> responses, int grid)
    {
        CheckedResponse[] known = [.. responses.Where(response => response.Fit.Verdict != Verdict.Unidentifiable)];
        if (known.Length > 0)
        {
            yield return Table("z.csv", "stimulus_unit,verdict,phase_rad,value,lower,upper", known, (rows, response) =>
                rows.Curve(response.Fit.Model.Z.Resample(grid), row =>
                    Names(row, response).Text(response.Fit.StimulusUnit).Text(Spelling.Of(response.Fit.Verdict))));
        }

        if (known.Any(response => response.PulseGroups.Count > 0))
            yield return Table("pulses.csv", "trial,time_s,phase_rad,area,shift_rad", known, WritePulses);

        CheckedResponse[] reset = [.. responses.Where(response => response.Validation.Resetting is not null)];
        if (reset.Length > 0)
            yield return Table("resetting.csv", "area,old_phase_rad,new_phase_rad", reset, WriteTransitions);

        CheckedResponse[] detected = [.. known.Where(response => response.Fit.Verdict == Verdict.Detected)];
        if (detected.Any(response => response.PulseGroups.Any(group => group.Shift is not null)))
        {
            yield return Table("g.csv", "area,phase_rad,value,lower,upper", detected, (rows, response) =>
            {
                foreach (var group in response.PulseGroups.Where(group => group.Shift is not null))
                    rows.Curve(group.Shift!.Resample(grid), row => Names(row, response).Number(group.Area));
            });
        }
    }

    private static OutputFile Table(
        string name, string columns, CheckedResponse[] responses, Action<CsvRows, CheckedResponse> write) =>
        OutputFile.Table(name, "oscillator,stimulus," + columns, rows => Array.ForEach(responses, each => write(rows, each)));

    private static void WritePulses(CsvRows rows, CheckedResponse response)
    {
        foreach (var group in response.PulseGroups)
        {
            foreach (var pulse in group.Pulses)
            {
                var sweeps = response.Trials.ElementAtOrDefault(pulse.Trial)?.Sweeps;
                int trial = sweeps?.SweepAt(pulse.Time) + 1 ?? response.Oscillator.Trials[pulse.Trial].Number;
                Names(rows, response).Number(trial).LongNumber(pulse.Time - (sweeps?.OffsetOf(trial - 1) ?? 0))
                    .Number(pulse.Phase).Number(pulse.Area).Number(pulse.Shift).End();
            }
        }
    }

    private static void WriteTransitions(CsvRows rows, CheckedResponse response)
    {
        foreach (var transition in response.Validation.Resetting!.Transitions)
            Names(rows, response).Number(transition.Area).Number(transition.Old).Number(transition.New).End();
    }

    private static CsvRows Names(CsvRows row, CheckedResponse response) =>
        row.Text(response.Oscillator.Name).Text(response.Fit.Stimulus);
}
