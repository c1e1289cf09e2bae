using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Matlab;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>HDF5, and MAT 7.3, which is HDF5 with each array's dimensions reversed and its class in an attribute.</summary>
internal sealed class Hdf5File
{
    private readonly Hdf5Bytes _file;
    private readonly Variables _variables;
    private readonly bool _isMat;

    /// <summary>The groups that lead to the current object, since a group may contain itself.</summary>
    private readonly HashSet<long> _open = [];

    private Hdf5File(InputFile file, ReadLog log)
    {
        (_file, _isMat) = (new(file, log), file.Start.StartsWith("MATLAB"u8));
        _variables = new(_isMat ? "MAT 7.3" : "HDF5", log) { File = file };
        Add(_file.Root, []);
    }

    public static Variables Open(InputFile file, ReadLog log) => new Hdf5File(file, log)._variables;

    private static string Characters(ByteCursor codes, Hdf5Type type, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(_ => (char)type.ReadNumber(codes)));

    private void Add(long address, string[] path)
    {
        _variables.Visit(path);
        if (address == Hdf5Bytes.Undefined)
            _variables.LeaveOut(path, "in another file");
        if (address == Hdf5Bytes.Undefined || !_open.Add(address))
            return;
        var header = new Hdf5Object(_file, address);
        var attributes = header.Attributes();
        var dataset = header.Find(Hdf5Message.Layout) is { } layout ? new Hdf5Dataset(_file, header, layout) : null;

        // What describes a lone number, such as the rate on a start time, describes its group.
        string[] owner = dataset is { Space.Sizes: [] } ? [.. path.SkipLast(1)] : path;
        foreach (var (key, value) in attributes.Where(_ => !_isMat))
            Keep([.. owner, key], value);
        if (attributes.ContainsKey("MATLAB_object_decode") || attributes.ContainsKey("MATLAB_sparse"))
            _variables.LeaveOut(path, "sparse or an object");
        else if (dataset is null)
            AddMembers(header, path);
        else if (path.Length > 0 && dataset.Space.Count != 0 && !attributes.ContainsKey("MATLAB_empty"))
            AddDataset(header, dataset, path, attributes);
        _open.Remove(address);
    }

    // MATLAB keeps what its cells and objects point to in groups such as #refs#.
    private void AddMembers(Hdf5Object group, string[] path)
    {
        foreach (var link in group.Links().Where(link => !(_isMat && link.Name.StartsWith('#'))))
        {
            if (link.Target is { } target)
                _variables.Links.Add(([.. path, link.Name], target));
            else
                Add(link.Address, [.. path, link.Name]);
        }
    }

    private void Keep(string[] path, object? value)
    {
        if (value is double number)
            _variables.Scalars.Add((path, number));
        else if (value is string[] lines)
            _variables.Texts.Add((path, lines));
    }

    private void AddDataset(Hdf5Object header, Hdf5Dataset dataset, string[] path, Dictionary<string, object?> attributes)
    {
        var (type, count) = (dataset.Type, dataset.Space.Count);
        bool isCharacters = attributes.GetValueOrDefault("MATLAB_class") is string[] and ["char"];
        bool isText = isCharacters || type.Class is Hdf5Class.Text or Hdf5Class.VaryingText;

        // Samples with an unknown filter stop a read that includes them. A setting or a text must not stop every read.
        string? obstacle = dataset.IsElsewhere ? "in another file"
            : dataset.IsUnwritten ? "never written"
            : !dataset.HasKnownFilters && (isText || count == 1) ? "an unknown compression"
            : null;
        if (obstacle is not null)
        {
            _variables.LeaveOut(path, obstacle);
            return;
        }

        var whole = (isText || (_isMat && type.Class == Hdf5Class.Reference)) && count is > 0 and <= Limits.Columns
            && dataset.ReadWhole() is { Length: > 0 } bytes ? new ByteCursor(bytes, "HDF5 file", _file.Log) : null;
        if (whole is not null && isCharacters && type.Number is not null && dataset.Space.Sizes is [> 0, > 0 and var rows])
            Keep(path, MatText.Rows(Characters(whole, type, (int)count), (int)rows));
        else if (isText)
            Keep(path, whole is null ? null : header.ReadTexts(whole, type, count));
        else if (whole is not null)
            AddReferenced(whole, path, (int)count);
        else if (type.Number is { } number)
            AddNumbers(dataset, path, number, type.PickBits + Hdf5Scaling.Of(attributes, number));
        else if (type.Members is not ([] or [("r" or "real", _, _), ("i" or "imag", _, _)]))
            AddRecords(dataset, path);
        else
            _variables.LeaveOut(path, "not real numbers");
    }

    // The cells of a cell array, or one field of each struct in an array of them.
    private void AddReferenced(ByteCursor references, string[] path, int count)
    {
        int first = _variables.Texts.Count;
        for (int i = 0; i < count; i++)
            Add(_file.Address(references), [.. path, Invariant($"{path[^1]}_{i + 1}")]);
        MatText.JoinCells(_variables, path, first, count);
    }

    private void AddNumbers(Hdf5Dataset dataset, string[] path, NumberType type, Conversion? scale)
    {
        long[] dimensions = _isMat ? [.. dataset.Space.Sizes.Reverse()] : dataset.Space.Sizes;
        if (dataset.Plain is { } plain)
        {
            _variables.AddArray(path, dimensions, columnMajor: _isMat, type, plain, scale);
        }
        else if (_variables.ShapeOf(path, dimensions, columnMajor: _isMat) is { } shape)
        {
            var (store, samples) = dataset.StoreOf(shape, [new(0, 0, 1, type, scale)]);
            bool holdsIntegers = type.Kind != NumberKind.Float;
            for (int i = 0; i < shape.Width; i++)
                AddVector(new(path, samples, store, i) { Width = shape.Width, HoldsIntegers = holdsIntegers }, shape.Samples);
        }
    }

    private void AddRecords(Hdf5Dataset dataset, string[] path)
    {
        if (_variables.ShapeOf(path, dataset.Space.Sizes, columnMajor: false) is not { Width: 1 } shape)
        {
            _variables.LeaveOut(path, "a matrix of records");
            return;
        }

        var members = Array.FindAll(dataset.Type.Members, member => member.Type.Number is not null);
        Field[] fields =
            [.. members.Select((member, i) => new Field(i, member.Offset, 1, member.Type.Number!.Value, member.Type.PickBits))];
        long size = dataset.Type.Size;
        var (store, samples) = dataset.Plain is { } plain && Math.Min(shape.Samples, plain.Length / size) is var there
            ? (new Store(fields.Length, plain, new(0, size, there, fields)), there)
            : dataset.StoreOf(shape, fields);
        foreach (var (i, member) in members.Index())
            AddVector(new([.. path, member.Name], samples, store, i), shape.Samples);
    }

    private void AddVector(StoredVector vector, long claimed)
    {
        string title = Variables.Title(vector.Path);
        if (vector.Count < claimed)
            _file.Log.CutOff(Invariant($"The file has {vector.Count:N0} of the {claimed:N0} samples of {title}"));
        if (vector.Count > 0 && claimed == 1)
            Keep(vector.Path, vector.Take(1)[0]);
        else if (vector.Count > 0)
            _variables.Vectors.Add(vector);
    }
}
