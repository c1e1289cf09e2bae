using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;

namespace PhaseFit.Reporting.Tables;

/// <summary>The tables of phases, events and mean waveforms.</summary>
internal static class PhaseTables
{
    public const int RowsPerCycle = 16, MostRows = 200_000;

    public static IEnumerable<OutputFile> Of(IReadOnlyList<Oscillator> oscillators, int grid)
    {
        yield return OutputFile.Table("phase.csv", "oscillator,trial,time_s,phase_rad", rows => WritePhases(rows, oscillators));
        yield return OutputFile.Table("events.csv", "oscillator,trial,time_s,cycle_length_s", rows =>
        {
            foreach (var oscillator in oscillators)
            {
                foreach (var trial in oscillator.Trials)
                    WriteEvents(rows, oscillator.Name, trial);
            }
        });
        if (oscillators.All(oscillator => oscillator.Waveform is null))
            yield break;
        yield return OutputFile.Table("waveform.csv", "oscillator,unit,phase_rad,value,lower,upper", rows =>
        {
            foreach (var each in oscillators.Where(oscillator => oscillator.Waveform is not null))
                rows.Curve(each.Waveform!.Resample(grid), row => row.Text(each.Name).Text(each.Account.SignalUnit));
        });
    }

    private static void WritePhases(CsvRows rows, IReadOnlyList<Oscillator> oscillators)
    {
        double periods = oscillators.Sum(each => each.Trials.Sum(trial => trial.End - trial.Start) / each.Period);
        double rowsPerCycle = Math.Min(RowsPerCycle, MostRows / periods);
        foreach (var oscillator in oscillators)
        {
            double step = oscillator.Period / rowsPerCycle;
            foreach (var trial in oscillator.Trials)
            {
                for (int i = 0, last = (int)((trial.End - trial.Start) / step); i <= last; i++)
                {
                    double time = trial.Start + i * step;
                    rows.Text(oscillator.Name).Number(trial.Number).LongNumber(time).LongNumber(trial.Phase.At(time)).End();
                }
            }
        }
    }

    private static void WriteEvents(CsvRows rows, string name, PhaseTrial trial)
    {
        var cycles = trial.Phase.Cycles;
        for (int k = 0; k < cycles.Count; k++)
        {
            rows.Text(name).Number(trial.Number).LongNumber(cycles[k].Start).Number(cycles[k].Length).End();
            if (k + 1 == cycles.Count || cycles[k + 1].Start != cycles[k].End)
                rows.Text(name).Number(trial.Number).LongNumber(cycles[k].End).Number(double.NaN).End();
        }
    }
}
