using PhaseFit.Ingest.Binary;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>The attributes by which conventions on top of HDF5 give a dataset's scale and its missing samples.</summary>
internal static class Hdf5Scaling
{
    /// <summary>Those of Neurodata Without Borders, of Keysight and of netCDF. Only the last offset counts by itself.</summary>
    private static readonly (string Gain, string Offset)[] Scalings =
        [("conversion", "offset"), ("YInc", "YOrg"), ("scale_factor", "add_offset")];

    private static readonly string[] MissingMarks = ["_FillValue", "missing_value"];

    /// <summary>Null where the stored numbers are the values.</summary>
    public static Conversion? Of(Dictionary<string, object?> attributes, NumberType type)
    {
        Conversion? steps = null;
        foreach (double mark in MissingMarks.Select(Value).OfType<double>())
            steps += Conversions.Linear(1, 0, type is { Kind: NumberKind.Float, Size: 4 } ? (float)mark : mark);
        var (gain, offset) = Scalings.LastOrDefault(names => Value(names.Gain) is not null, Scalings[^1]);
        return (Value(gain) ?? Value(offset)) is null ? steps : steps + Conversions.Linear(Value(gain) ?? 1, Value(offset) ?? 0);

        double? Value(string key) => attributes.GetValueOrDefault(key) as double?;
    }
}
