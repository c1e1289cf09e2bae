using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Conventions;

/// <summary>AcqKnowledge's MAT export, in which "isi" is the time between samples and "start_sample" the first time.</summary>
internal static class BiopacMat
{
    public static void Apply(Variables variables, VariableIndex index, ReadLog log)
    {
        if (TimeUnits.Find(index.Text("isi_units") ?? "") is not { } unit || index.Number("isi") is not (> 0 and var interval))
            return;
        double rate = SettingNames.RateOf(interval * unit.Seconds), start = (index.Number("start_sample") ?? 0) * unit.Seconds;
        log.Note($"The file is a MAT export of Biopac. The rate, {Number(rate, 7)} Hz, comes from 'isi'.");
        foreach (var vector in index.Vectors("data"))
            variables.Replace(vector, vector with { Segments = [Timing.Uniform(vector.Count, rate, start)] });
    }
}
