using PhaseFit.Forward;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Tables;

/// <summary>The tables of a reduction, a simulation and a validation.</summary>
internal static class ModelTables
{
    public const string RecordingName = "recording.csv";

    public static IEnumerable<OutputFile> Of(ReducedModel reduced)
    {
        var variables = reduced.Reduction.Variables;
        var phases = Enumerable.Range(0, variables[0].Z.Count).Select(i => (Index: i, Phase: variables[0].Z.PhaseOf(i))).ToList();
        yield return OutputFile.Table("cycle.csv", "variable,phase_rad,value,z",
            from each in variables from at in phases select (each, at),
            (row, cell) => row.Text(cell.each.Name).LongNumber(cell.at.Phase)
                .LongNumber(cell.each.Cycle.Value[cell.at.Index]).LongNumber(cell.each.Z.Value[cell.at.Index]));
        if (reduced.Reduction.Jumps is [_, ..] jumps)
        {
            yield return OutputFile.Table("jumps.csv", "variable,phase_rad,before,after,z_before,z_after", jumps,
                (row, jump) => row.Text(jump.Variable).LongNumber(jump.Phase).LongNumber(jump.Before).LongNumber(jump.After)
                    .LongNumber(jump.ZBefore).LongNumber(jump.ZAfter));
        }

        if (reduced.Gamma is { } gamma)
        {
            yield return OutputFile.Table("gamma.csv", "difference_rad,value", phases, (row, at) =>
                row.LongNumber(at.Phase).LongNumber(gamma.Value[at.Index]));
        }

        if (reduced.Kicks.Count > 0)
        {
            yield return OutputFile.Table("g.csv", "variable,size,phase_rad,shift_rad",
                from kick in reduced.Kicks from at in phases select (kick, at),
                (row, cell) => row.Text(cell.kick.Variable).Number(cell.kick.Size).Number(cell.at.Phase)
                    .Number(cell.kick.Shift[cell.at.Index]));
        }

        if (reduced.Map is { } map)
        {
            yield return OutputFile.Table("phase-function.csv", "x,y,phase_rad",
                from y in map.YValues.Index() from x in map.XValues.Index() select (x, y),
                (row, cell) => row.Number(cell.x.Item).Number(cell.y.Item).Number(map[cell.x.Index, cell.y.Index]));
        }

        if (reduced.Sweep is var (parameter, points))
        {
            yield return OutputFile.Table("sweep.csv", "parameter,value,period,slowest_exponent", points, (row, point) =>
                row.Text(parameter)
                .Number(point.Value).LongNumber(point.Reduction?.Period ?? double.NaN)
                .Number(point.Reduction?.FloquetExponents.FirstOrDefault() ?? double.NaN));
        }
    }

    /// <summary>A row for each name and phase, with a column for each of that name's curves.</summary>
    public static OutputFile Curves(string file, string header, IEnumerable<(string Name, PeriodicCurve[] Curves)> items) =>
        OutputFile.Table(file, header, from item in items from i in Enumerable.Range(0, item.Curves[0].Count) select (item, i),
            (row, at) => at.item.Curves.Aggregate(
                row.Text(at.item.Name).Number(at.item.Curves[0].PhaseOf(at.i)),
                (cells, curve) => cells.Number(curve.Value[at.i])));

    public static IEnumerable<OutputFile> Of(Simulation simulation, int grid)
    {
        var channels = simulation.Recording.Channels;
        yield return OutputFile.Text(RecordingName, writer =>
        {
            var rows = new CsvRows(writer).Text("time (s)");
            foreach (var channel in channels)
                rows.Text(channel.Name);
            for (int i = 0; i < channels[0].Time.Count; i++)
            {
                rows.End();
                rows.LongNumber(channels[0].Time[i]);
                foreach (var channel in channels)
                    rows.Number(channel.Values[i]);
            }

            rows.End();
        });
        var (waveform, z) = (simulation.Waveform.Resample(grid), simulation.Model?.Z.Resample(grid));
        yield return OutputFile.Table("truth.csv", "phase_rad,waveform,z", Enumerable.Range(0, grid),
            (row, i) => row.Number(waveform.PhaseOf(i)).Number(waveform.Value[i]).Number(z?.Value[i] ?? double.NaN));
    }

    public static OutputFile Of(IReadOnlyList<ComparisonResult> results, int grid) =>
        OutputFile.Table("overlay.csv", "source,target,model,phase_rad,value,lower,upper", rows =>
        {
            foreach (var result in results)
            {
                var (fitted, predicted, i) = (result.Comparison.Fitted, result.Comparison.Predicted.Resample(grid), 0);
                rows.Curve(fitted.Resample(grid), row =>
                    row.Text(result.Source).Text(result.Target).Number(predicted.Value[i++]));
            }
        });

    public static OutputFile Of(IReadOnlyList<RoundTripPoint> points) =>
        OutputFile.Table("round-trip.csv", "strength_rad,runs,detected,limit,error,noise,bias,coverage", points,
            (row, point) => row
            .Number(point.Strength).Number(point.Runs).Number(point.Detected).Text(Spelling.Of(point.Limit))
            .Number(point.Error ?? double.NaN)
            .Number(point.Noise ?? double.NaN).Number(point.Bias ?? double.NaN).Number(point.Coverage ?? double.NaN));
}
