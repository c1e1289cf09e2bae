using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Conventions;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Arrays;

/// <summary>Makes every numeric vector of a container a channel, with the shortest name that tells it from the others.</summary>
internal static class VariableChannels
{
    private const int MostListed = 8;

    private static readonly string[] NameKeys =
        "chan chans channel channels chnames channames channelnames channellabels label labels names columns titles".Split(' ');

    private static readonly string[] UnitKeys = ["unit", "units", "yunit", "yunits"];

    public static Contents Arrange(Variables variables, ReadOptions options, ReadLog log)
    {
        ContainerConventions.Apply(variables, log);
        if (variables.Vectors.Count == 0 && variables.ReadMarks().Any())
            return new(variables.Format, []) { ReadMarks = variables.ReadMarks };
        string leftOut = string.Join(", ", variables.LeftOut.Take(MostListed))
            + (variables.LeftOut.Count > MostListed ? Invariant($" and {variables.LeftOut.Count - MostListed:N0} more") : "");
        const string Remedy = "Save each channel as a plain vector of real numbers, or all as one matrix.";
        if (variables.Vectors.Count == 0)
        {
            throw log.Error(
                $"This {variables.Format} file holds no vector of numbers{(leftOut == "" ? "" : $", only {leftOut}")}. {Remedy}");
        }

        if (leftOut != "")
            log.Warn(WarningKind.SkippedVariables, $"Not read: {leftOut}. If you need one of these: {Remedy}");
        if (variables.Vectors.Exists(vector => vector.Name == "datastart")
            && variables.Vectors.Exists(vector => vector.Name == "dataend"))
        {
            throw log.Error("This MAT export of LabChart runs all channels and blocks together in one vector. "
                + "Export LabChart text.");
        }

        var texts = variables.Texts.ToLookup(text => string.Join('/', text.Path[..^1]));
        var arrays = variables.Vectors.DistinctBy(vector => vector.Path).Where(vector => !TimeNames.Suggests(vector.Name))
            .ToLookup(vector => string.Join('/', vector.Group));
        var vectors = variables.Vectors.ConvertAll(vector => vector.Unit != ""
            ? vector
            : vector with { Unit = Describe(vector, UnitKeys) ?? "" });
        var timed = new VariableTimes(vectors, variables, options, log).Assign();
        var columns = timed.Select(entry => entry.Vector).ToLookup(vector => vector.Path);
        string[] names = [.. timed.Select(entry => NameOf(entry.Vector))];
        var uses = names.ToLookup(name => name);
        return new(variables.Format,
        [
            .. timed.Zip(names, (entry, name) => new StoredChannel(
                LabelOf(entry.Vector, uses[name].Count() > 1 ? string.Join('/', [.. entry.Vector.Group, name]) : name),
                entry.Segments, entry.Vector.Store, entry.Vector.Index)),
        ])
        {
            ReadMarks = variables.ReadMarks,
        };

        // A first column of times is not counted, as in a table of text.
        string NameOf(StoredVector vector) => vector.Width == 1 ? vector.Name
            : Describe(vector, NameKeys) is { Length: > 0 } given ? given
            : vector.Name == "" ? ""
            : Invariant($"{vector.Name}_{vector.Index + 1 - columns[vector.Path].First().Index}");

        // A text describes an array if it is the array's attribute, or stands beside the only array that it could fit.
        string? Describe(StoredVector vector, string[] keys)
        {
            string group = string.Join('/', vector.Group);
            bool alone = arrays[group].Where(other => other.Width == vector.Width).Take(2).ToList() is [var only]
                && only.Path == vector.Path;
            string[]? lines = texts[string.Join('/', vector.Path)].Concat(alone ? texts[group] : [])
                .FirstOrDefault(text => keys.Contains(SettingNames.Key(text.Path[^1]))
                    && (text.Lines.Length == vector.Width || (text.Lines.Length == 1 && keys == UnitKeys))).Lines;
            return lines?[lines.Length == 1 ? 0 : vector.Index];
        }
    }

    private static ChannelLabel LabelOf(StoredVector vector, string name) => new(vector.Title ?? name, vector.Unit)
    {
        Kind = vector.Kind == ChannelKind.Measured && IsCounter(vector, name) ? ChannelKind.Counter : vector.Kind,
        Aliases = vector.Title is null ? vector.Aliases : [new(name), .. vector.Aliases],
        Fault = vector.Fault,
    };

    /// <summary>Only a telling name, or a matrix's first channel, is worth a look at the numbers.</summary>
    private static bool IsCounter(StoredVector vector, string name)
    {
        const int SamplesProbed = 64;
        try
        {
            return (vector is { Width: > 1, Index: 0 } || TimeNames.HintsAtCounter(name)) && vector.Fault is null
                && Rollover.IsCounter(vector.Take(SamplesProbed));
        }
        catch (InputException)
        {
            // It stops only a read that includes this channel.
            return false;
        }
    }
}
