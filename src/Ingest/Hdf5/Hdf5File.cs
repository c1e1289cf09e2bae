using System.Runtime.CompilerServices;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Matlab;
using PhaseFit.Ingest.Sources;
using PureHDF;
using PureHDF.VOL.Native;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>HDF5, and MAT 7.3, which is HDF5 with each array's dimensions reversed and its class in an attribute.</summary>
internal sealed class Hdf5File
{
    /// <summary>Attributes that give a gain and an offset: netCDF's, Neurodata Without Borders' and Keysight's.</summary>
    private static readonly (string Gain, string Offset)[] Scalings =
        [("scale_factor", "add_offset"), ("conversion", "offset"), ("YInc", "YOrg")];

    private readonly Hdf5Stream _stream;
    private readonly Variables _variables;
    private readonly NativeFile _root;
    private readonly bool _isMat;

    private Hdf5File(InputFile file, Hdf5Stream stream, ReadLog log)
    {
        (_stream, _isMat) = (stream, file.Start.StartsWith("MATLAB"u8));
        _variables = new(_isMat ? "MAT 7.3" : "HDF5", log);
        _root = H5File.Open(stream);
        Add(_root, []);
    }

    // Never inlined, so that other formats do not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Variables Open(InputFile file, ReadLog log)
    {
        var stream = new Hdf5Stream(file, log);
        return stream.Guard(() => new Hdf5File(file, stream, log)._variables);
    }

    private void Add(IH5Object item, string[] path)
    {
        _variables.Visit(path);
        _stream.Renew();
        if (item is IH5UnresolvedLink)
        {
            _variables.LeaveOut(path, "a link to elsewhere");
            return;
        }

        var attributes = Hdf5Values.AttributesOf(item);
        string? matClass = attributes.GetValueOrDefault("MATLAB_class") is string[] and [var name] ? name : null;
        if (attributes.ContainsKey("MATLAB_object_decode") || attributes.ContainsKey("MATLAB_sparse"))
        {
            _variables.LeaveOut(path, "sparse, a table or another object");
            return;
        }

        // What describes a lone number, such as the rate on a start time, describes its group.
        string[] owner = item is IH5Dataset { Space.Rank: 0 } ? path[..^1] : path;
        foreach (var (key, value) in attributes)
            Keep([.. owner, key], value);
        if (item is IH5Group group)
        {
            foreach (var child in group.Children().Where(child => !(_isMat && child.Name.StartsWith('#'))))
                Add(child, [.. path, ReadLog.Printable(child.Name)]);
        }
        else if (item is NativeDataset dataset && !attributes.ContainsKey("MATLAB_empty"))
        {
            AddDataset(dataset, path, matClass, attributes);
        }
    }

    private void Keep(string[] path, object? value)
    {
        if (value is double number)
            _variables.Scalars.Add((path, number));
        else if (value is string[] lines)
            _variables.Texts.Add((path, lines));
    }

    private void AddDataset(NativeDataset dataset, string[] path, string? matClass, Dictionary<string, object> attributes)
    {
        long[] dimensions = Array.ConvertAll(dataset.Space.Dimensions, size => (long)size);
        double count = dimensions.Aggregate(1.0, (product, size) => product * size);
        bool isSmall = count is > 0 and <= Limits.Columns;
        if (count == 0 || dataset.Space.Type == H5DataspaceType.Null)
            return;
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
            _variables.LeaveOut(path, "stored in other files");
        else if (matClass == "char" && isSmall)
            Keep(path, MatText.Rows(string.Concat(dataset.Read<ushort[]>().Select(code => (char)code)), (int)dimensions[^1]));
        else if (_isMat && dataset.Type.Class == H5DataTypeClass.Reference && isSmall)
            AddReferenced(dataset.Read<NativeObjectReference1[]>(), path);
        else if (Hdf5Values.IsText(dataset.Type) && isSmall && dataset.Type.Size <= 1024)
            Keep(path, Hdf5Values.Tidy(dataset.Read<string[]>()));
        else if (_isMat && dataset.Type.Class == H5DataTypeClass.Compound)
            _variables.LeaveOut(path, "complex");
        else if (matClass != "char" && !Hdf5Values.IsText(dataset.Type))
            AddNumbers(dataset, path, dimensions, attributes);
    }

    // The cells of a cell array, or one field of each struct in an array of them.
    private void AddReferenced(NativeObjectReference1[] references, string[] path)
    {
        int first = _variables.Texts.Count(text => !text.Path[^1].StartsWith("MATLAB_", StringComparison.Ordinal));
        for (int i = 0; i < references.Length; i++)
            Add(_root.Get(references[i]), [.. path, Invariant($"{path[^1]}_{i + 1}")]);
        _variables.Texts.RemoveAll(text => text.Path[^1].StartsWith("MATLAB_", StringComparison.Ordinal));
        MatText.JoinCells(_variables, path, first, references.Length);
    }

    private void AddNumbers(NativeDataset dataset, string[] path, long[] dimensions, Dictionary<string, object> attributes)
    {
        if (_variables.ShapeOf(path, _isMat ? [.. dimensions.Reverse()] : dimensions, columnMajor: _isMat) is not { } shape)
            return;
        if (Hdf5Values.TypeOf(dataset.Type) is { } type)
        {
            var store = new Hdf5Dataset(dataset, shape, _stream).StoreOf(type, ScaleOf(attributes));
            var vectors = Enumerable.Range(0, shape.Width)
                .Select(i => new StoredVector(path, shape.Samples, store, i) { Width = shape.Width });
            if (shape.Samples == 1)
                Keep(path, vectors.First().Take(1)[0]);
            else
                _variables.Vectors.AddRange(vectors);
        }
        else if (dataset.Type.Class == H5DataTypeClass.Compound && shape.Width == 1
            && dataset.Type.Compound.Members is not [{ Name: "r" }, { Name: "i" }])
        {
            AddRecords(dataset, path, shape);
        }
        else
        {
            _variables.LeaveOut(path, "not real numbers");
        }
    }

    private void AddRecords(NativeDataset dataset, string[] path, ArrayShape shape)
    {
        var members = dataset.Type.Compound.Members.Where(member => Hdf5Values.TypeOf(member.Type) is not null).ToArray();
        var store = new Hdf5Dataset(dataset, shape, _stream)
            .StoreOf([.. members.Select((member, i) => new Field(i, member.Offset, 1, Hdf5Values.TypeOf(member.Type)!.Value))]);
        foreach (var (i, member) in members.Index())
        {
            var vector = new StoredVector([.. path, ReadLog.Printable(member.Name)], shape.Samples, store, i);
            if (shape.Samples == 1)
                Keep(vector.Path, vector.Take(1)[0]);
            else
                _variables.Vectors.Add(vector);
        }
    }

    private static Conversion? ScaleOf(Dictionary<string, object> attributes)
    {
        var (gain, offset) = Array.Find(Scalings, names => attributes.ContainsKey(names.Gain));
        return gain is null && !attributes.ContainsKey("_FillValue")
            ? null
            : Conversions.Linear(Value(gain) ?? 1, Value(offset) ?? 0, Value("_FillValue") ?? double.NaN);

        double? Value(string? key) => key is null ? null : attributes.GetValueOrDefault(key) as double?;
    }
}
