using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Archives;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.NumPy;

/// <summary>NumPy's .npy, versions 1 to 3, and the .npz archive of them. The header is matched, never evaluated.</summary>
internal sealed partial class NpyFile
{
    private const int MostTextBytes = 1 << 20;

    private readonly Variables _variables;
    private readonly ReadLog _log;
    private readonly string[] _path;
    private readonly string _descriptor;
    private readonly long[] _shape;
    private readonly bool _fortranOrder;
    private readonly InputFile _data;

    private NpyFile(InputFile file, string name, Variables variables, ReadLog log)
    {
        (_variables, _log, _path) = (variables, log, [ReadLog.Printable(name)]);
        var cursor = new ByteCursor(file, "NumPy header", log);
        if (!cursor.Bytes(6).EndsWith("NUMPY"u8) || cursor.Byte() is not (>= 1 and <= 3 and var version))
            throw Damaged("its version is unknown");
        string header = cursor.Text(version == 1 ? cursor.At(8).UInt16() : cursor.At(8).UInt32());
        Match descriptor = Descriptor().Match(header), shape = Shape().Match(header), order = Order().Match(header);
        if (!descriptor.Success || !shape.Success || !order.Success)
            throw Damaged("it lacks the type, the order or the shape");
        (_descriptor, _fortranOrder) = (descriptor.Groups[1].Value, order.Groups[1].Value == "True");
        _shape = Sizes(shape.Groups[1]);
        _data = file.Slice(cursor.Position, long.MaxValue);
    }

    public static Variables Open(InputFile file, ReadLog log)
    {
        var variables = new Variables("NumPy", log);
        new NpyFile(file, "", variables, log).Add();
        return variables;
    }

    public static Variables OpenArchive(InputFile file, ReadLog log)
    {
        var (zip, variables) = (new ZipFile(file, log), new Variables("NumPy archive", log));
        zip.CheckSize();
        foreach (string name in zip.Names)
        {
            variables.Visit([name]);
            new NpyFile(zip.Open(name), name[..^".npy".Length], variables, log).Add();
        }

        return variables;
    }

    private static long[] Sizes(Group sizes) =>
        [.. sizes.Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"'descr':\s*('[^']*'|\[.*\])")]
    private static partial Regex Descriptor();

    [GeneratedRegex(@"'shape':\s*\((?:([0-9]{1,18})L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex Order();

    [GeneratedRegex(@"^'([<>|=])([a-zA-Z])([0-9]{0,6})(?:\[(\w+)\])?'$")]
    private static partial Regex TypeCode();

    // Flat fields only: a name, a type and perhaps a length.
    [GeneratedRegex(@"^\[(?:\(u?'([^']*)',\s*('[^']*')(?:,\s*\(([0-9]{1,4}),\)|(?<3>))\)(?:,\s*)?)+\]$")]
    private static partial Regex Fields();

    private void Add()
    {
        if (_descriptor[0] == '[')
        {
            AddRecords();
            return;
        }

        var element = ElementOf(_descriptor);
        int first = _variables.Vectors.Count;
        if (element.Number is { } type)
            _variables.AddArray(_path, _shape, _fortranOrder, type, _data);
        else if (element.Code is 'U' or 'S')
            AddTexts(element);
        else
            _variables.LeaveOut(_path, element.Code == 'c' ? "complex" : $"of type {ReadLog.Quote(_descriptor.Trim('\''))}");
        for (int i = first; i < _variables.Vectors.Count; i++)
            _variables.Vectors[i] = element.Describe(_variables.Vectors[i]);
    }

    private void AddTexts(Element element)
    {
        var encoding = element.Code == 'S' ? Encoding.Latin1 : new UTF32Encoding(element.BigEndian, byteOrderMark: false);
        if (element.Size > 0 && _data.Length <= MostTextBytes)
        {
            _variables.Texts.Add((_path,
                [.. _data.Take(0, MostTextBytes).Chunk(element.Size)
                    .Select(text => ReadLog.Printable(encoding.GetString(text)).Trim())]));
        }
    }

    private void AddRecords()
    {
        var match = Fields().Match(_descriptor);
        if (!match.Success || _variables.ShapeOf(_path, _shape, _fortranOrder) is not { Width: 1, Samples: var claimed })
        {
            throw _log.Error($"The records of {Variables.Title(_path)} are nested or not a list. "
                + "Save the channels as plain arrays.");
        }

        List<Field> fields = [];
        List<(string[] Path, Element Element, int First, int Width)> members = [];
        long size = 0;
        for (int i = 0; i < match.Groups[1].Captures.Count; i++)
        {
            string[] path = [.. _path.Where(name => name != ""), match.Groups[1].Captures[i].Value];
            var element = ElementOf(match.Groups[2].Captures[i].Value);
            int width = int.TryParse(match.Groups[3].Captures[i].Value, CultureInfo.InvariantCulture, out int given) ? given : 1;
            if (element.Number is { } type && fields.Count + width <= Limits.Columns)
            {
                members.Add((path, element, fields.Count, width));
                for (int column = 0; column < width; column++)
                    fields.Add(new(fields.Count, size + column * type.Size, 1, type));
            }
            else if (path[^1] != "")
            {
                _variables.LeaveOut(path, "not a real number");
            }

            size += (long)width * element.Size;
        }

        long count = size == 0 ? 0 : Math.Min(claimed, _data.Length / size);
        if (count < claimed)
            _log.CutOff(Invariant($"The file has {count:N0} of the {claimed:N0} records of {Variables.Title(_path)}"));
        var store = new Store(fields.Count, _data, new(0, size, count, [.. fields]));
        foreach (var (path, element, first, width) in members.Where(_ => count > 0))
        {
            _variables.Vectors.AddRange(Enumerable.Range(0, width).Select(column => element.Describe(
                new(width == 1 ? path : [.. path[..^1], Invariant($"{path[^1]}_{column + 1}")], count, store, first + column))));
        }
    }

    private Element ElementOf(string code)
    {
        if (TypeCode().Match(code) is not { Success: true, Groups: var parts })
            throw Damaged($"the type {ReadLog.Quote(code.Trim('\''))} is unknown");
        char letter = parts[2].Value[0];
        if (letter == 'O')
        {
            throw _log.Error(
                $"There are pickled Python objects in {Variables.Title(_path)}, which could run code and are never read. "
                + "Save plain numeric arrays, with allow_pickle=False.");
        }

        int size = int.Parse("0" + parts[3].Value, CultureInfo.InvariantCulture);
        return new(letter, letter == 'U' ? 4 * size : size, parts[1].Value == ">", parts[4].Value);
    }

    private InputException Damaged(string cause) => _log.Damaged("NumPy header", cause);

    /// <summary>A type by its letter and its size in bytes. Dates (M) and durations (m) have a unit.</summary>
    private sealed record Element(char Code, int Size, bool BigEndian, string Unit)
    {
        public NumberType? Number => Code switch
        {
            'i' or 'm' or 'M' => new NumberType(NumberKind.Signed, Size, BigEndian),
            'u' or 'b' => new NumberType(NumberKind.Unsigned, Size, BigEndian),
            'f' => new NumberType(NumberKind.Float, Size, BigEndian),
            _ => default(NumberType?),
        } is { IsKnown: true } type ? type : null;

        public StoredVector Describe(StoredVector vector) => vector with
        {
            Unit = Unit switch { "m" => "min", "M" => "mo", "W" => "wk", "Y" => "yr", _ => Unit },
            HoldsStamps = Code == 'M',
        };
    }
}
