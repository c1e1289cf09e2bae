using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Conventions;

/// <summary>An EEGLAB dataset: channels by samples by epochs, in µV, in the .set file or as floats in an .fdt file.</summary>
internal static class Eeglab
{
    public static void Apply(Variables variables, VariableIndex index, ReadLog log)
    {
        // Newer files have the struct's fields at the top.
        string root = index.Number("EEG/srate") is null ? "" : "EEG/";
        if (index.Number(root + "srate") is not (> 0 and var rate)
            || index.Number(root + "nbchan") is not (>= 1 and <= Limits.Columns and var channels)
            || index.Number(root + "pnts") is not (>= 1 and < 1e12 and var points))
        {
            return;
        }

        double epochs = Math.Max(1, index.Number(root + "trials") ?? 1), start = index.Number(root + "xmin") ?? 0;
        log.CheckSegments((long)epochs);
        if (Samples(variables, index, root + "data", (int)channels, (long)(points * epochs), log) is not var (store, count))
            return;
        var events = Enumerable.Range(1, Limits.Objects).Select(Event).TakeWhile(each => each is not null).OfType<Mark>()
            .ToList();
        // A boundary lies between two samples, where a stretch was cut out.
        var cuts = epochs > 1
            ? Enumerable.Range(1, (int)epochs).Select(epoch => epoch * (long)points)
            : events.Where(mark => mark.Name == "boundary").Select(mark => (long)Math.Ceiling((mark.Time - start) * rate - 0.01));
        var segments = Timing.Stretches(cuts, count, rate, start);
        string[] path = [.. $"{root}data".Split('/')];
        variables.Vectors.Clear();
        variables.LeftOut.Clear();
        variables.Vectors.AddRange(Enumerable.Range(0, (int)channels).Select(i => new StoredVector(path, count, store, i)
        {
            Width = (int)channels,
            Title = Places("chanlocs", i + 1, "labels").Select(index.Text).FirstOrDefault(label => label is [_, ..]),
            Unit = "µV",
            Segments = segments,
        }));
        variables.ReadMarks = () => events;
        log.Note($"The file is an EEGLAB dataset. The rate, {Number(rate, 7)} Hz, comes from 'srate'.");

        Mark? Event(int number)
        {
            double? latency = Places("event", number, "latency").Select(index.Number).FirstOrDefault(each => each is not null);
            string? type = Places("event", number, "type")
                .Select(place => index.Text(place) ?? (index.Number(place) is { } code ? Number(code, 9) : null))
                .FirstOrDefault(each => each is not null);
            return latency is { } sample ? new(type ?? "", start + (sample - 1) / rate) : null;
        }

        // Where a field of an array of structs lies in MAT 5, in MAT 7.3, and if there is only one struct.
        string[] Places(string array, int number, string field) =>
        [
            Invariant($"{root}{array}_{number}/{field}"), Invariant($"{root}{array}/{field}/{field}_{number}"),
            .. number == 1 ? [$"{root}{array}/{field}"] : Array.Empty<string>(),
        ];
    }

    private static (Store Store, long Count)? Samples(
        Variables variables, VariableIndex index, string path, int channels, long claimed, ReadLog log)
    {
        if (index.Text(path) is { } name && variables.File is { } file)
        {
            // The name in the dataset is stale if both files were renamed.
            var floats = file.Beside(Path.GetFileNameWithoutExtension(file.Path) + ".fdt") ?? file.Beside(Path.GetFileName(name))
                ?? throw log.Error($"The EEGLAB dataset needs the file {ReadLog.Quote(name)}. Put it in the same folder.");
            return Interleaved(new(NumberKind.Float, 4), floats);
        }

        if (variables.Plain.TryGetValue(path, out var plain))
            return Interleaved(plain.Type, plain.Bytes);
        return index.Vectors(path) is [var first, ..] all && all.Length == channels ? (first.Store, first.Count) : null;

        (Store, long) Interleaved(NumberType type, InputFile bytes)
        {
            long count = Math.Min(claimed, bytes.Length / (channels * type.Size));
            if (count < claimed)
                log.CutOff(Invariant($"The dataset gives {claimed:N0} samples a channel, but the file has {count:N0}"));
            Field[] fields = [.. Enumerable.Range(0, channels).Select(i => new Field(i, i * type.Size, 1, type))];
            return (new(channels, bytes, new(0, channels * type.Size, count, fields)), count);
        }
    }
}
