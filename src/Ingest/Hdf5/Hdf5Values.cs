using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;
using PureHDF;
using PureHDF.VOL.Native;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>HDF5's types and attributes in the terms of the other readers.</summary>
internal static class Hdf5Values
{
    /// <summary>Null for all but real numbers.</summary>
    public static NumberType? TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FixedPoint =>
            new NumberType(type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned, type.Size),
        H5DataTypeClass.FloatingPoint => new NumberType(NumberKind.Float, type.Size),
        H5DataTypeClass.Enumerated => TypeOf(type.Enumeration.BaseType),
        _ => null,
    } is { IsKnown: true } known ? known : null;

    public static bool IsText(IH5DataType type) => type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1);

    public static string[] Tidy(string?[] lines) => Array.ConvertAll(lines, line => ReadLog.Printable(line ?? "").Trim());

    /// <summary>The attributes that are one number (a double) or text (an array of strings).</summary>
    public static Dictionary<string, object> AttributesOf(IH5Object item)
    {
        Dictionary<string, object> attributes = [];
        foreach (var attribute in item.Attributes()
            .Where(one => one.Space.Type != H5DataspaceType.Null && one.Name != "MATLAB_fields"))
        {
            double count = attribute.Space.Dimensions.Aggregate(1.0, (product, size) => product * size);
            if (count == 1 && TypeOf(attribute.Type) is { } type)
                attributes[attribute.Name] = ReadNumber((NativeAttribute)attribute, type);
            else if (count is > 0 and <= Limits.Columns && attribute.Type.Size <= 1024 && IsText(attribute.Type))
                attributes[attribute.Name] = Tidy(attribute.Read<string[]>());
        }

        return attributes;
    }

    // The library reads an attribute only into a type of its own size, whose bytes are then decoded as what they are.
    private static double ReadNumber(NativeAttribute attribute, NumberType type) => type.Decode(type.Size switch
    {
        1 => attribute.Read<byte[]>(),
        2 => BitConverter.GetBytes(attribute.Read<ushort[]>()[0]),
        4 => BitConverter.GetBytes(attribute.Read<uint[]>()[0]),
        _ => BitConverter.GetBytes(attribute.Read<ulong[]>()[0]),
    });
}
