using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;

namespace PhaseFit.Reporting.Tables;

/// <summary>The tables of a network: every link and pair, and the curves of the links that were detected.</summary>
internal static class CouplingTables
{
    private const int MapSide = 32;

    public static IEnumerable<OutputFile> Of(CheckedNetwork network, int grid)
    {
        yield return Table("links.csv", "verdict,target_turns,source_turns,strength,lower,upper", network.Fit.Couplings,
            (rows, coupling) => Names(rows, coupling).Text(Spelling.Of(coupling.Verdict)).Number(coupling.Link.Ratio.TargetTurns)
                .Number(coupling.Link.Ratio.SourceTurns).Interval(coupling.Strength).End());
        yield return OutputFile.Table(
            "pairs.csv",
            "first,second,first_turns,second_turns,slips,synchronisation,synchronisation_lower,synchronisation_upper,"
                + "direction,direction_lower,direction_upper",
            rows =>
            {
                foreach (var pair in network.Fit.Pairs)
                {
                    rows.Text(pair.First).Text(pair.Second).Number(pair.Ratio.TargetTurns).Number(pair.Ratio.SourceTurns)
                        .Number(pair.Slips).Interval(pair.Synchronisation).Interval(pair.Direction).End();
                }
            });
        if (network.Detected.Count == 0)
            yield break;

        yield return Table("gamma.csv", "difference_rad,value,lower,upper", network.Detected, (rows, coupling) =>
            rows.Curve(coupling.Link.Gamma.Resample(grid), row => Names(row, coupling)));
        yield return Table("strength.csv", "trial,time_s,strength,lower,upper", network.Detected, (rows, coupling) =>
        {
            var trials = network[coupling.Link.Target].Trials;
            foreach (var point in coupling.Course!.Points)
                Names(rows, coupling).Number(trials[point.Trial].Number).LongNumber(point.Time).Interval(point.Strength).End();
        });

        Coupling[] changing = [.. network.Detected.Where(coupling => coupling.Course!.Stretches.Count > 0)];
        if (changing.Length > 0)
        {
            const string Columns = "first_trial,start_s,last_trial,end_s,difference_rad,value,lower,upper";
            yield return Table("stretches.csv", Columns, changing, (rows, coupling) =>
            {
                var trials = network[coupling.Link.Target].Trials;
                foreach (var stretch in coupling.Course!.Stretches)
                {
                    rows.Curve(stretch.Gamma.Resample(grid), row => Names(row, coupling).Number(trials[stretch.FirstTrial].Number)
                        .LongNumber(stretch.Start).Number(trials[stretch.LastTrial].Number).LongNumber(stretch.End));
                }
            });
        }

        Coupling[] mapped = [.. network.Detected.Where(coupling => coupling.Interaction is not null)];
        if (mapped.Length == 0)
            yield break;
        yield return Table("q.csv", "target_phase_rad,source_phase_rad,value", mapped, WriteMap);
        yield return Table("split.csv", "split,share,phase_rad,response,forcing", mapped, (rows, coupling) =>
        {
            var interaction = coupling.Interaction!;
            var (response, forcing) = (interaction.Response.Resample(grid), interaction.Forcing.Resample(grid));
            string split = interaction.Split switch { Split.Fits => "fits", Split.DoesNotFit => "does-not-fit", _ => "assumed" };
            for (int i = 0; i < grid; i++)
            {
                Names(rows, coupling).Text(split).Number(interaction.Share ?? double.NaN).Number(response.PhaseOf(i))
                    .Number(response.Value[i]).Number(forcing.Value[i]).End();
            }
        });
    }

    private static void WriteMap(CsvRows rows, Coupling coupling)
    {
        for (int cell = 0; cell < MapSide * MapSide; cell++)
        {
            double target = Math.Tau * (cell / MapSide) / MapSide, source = Math.Tau * (cell % MapSide) / MapSide;
            Names(rows, coupling).Number(target).Number(source).Number(coupling.Interaction!.At(target, source)).End();
        }
    }

    private static OutputFile Table(
        string name, string columns, IEnumerable<Coupling> couplings, Action<CsvRows, Coupling> write) =>
        OutputFile.Table(name, "source,target," + columns, rows =>
        {
            foreach (var coupling in couplings)
                write(rows, coupling);
        });

    private static CsvRows Names(CsvRows row, Coupling coupling) => row.Text(coupling.Link.Source).Text(coupling.Link.Target);

    private static CsvRows Interval(this CsvRows row, Interval? interval) =>
        row.Number(interval?.Value ?? double.NaN).Number(interval?.Lower ?? double.NaN).Number(interval?.Upper ?? double.NaN);
}
