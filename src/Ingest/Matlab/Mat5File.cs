using System.IO.Compression;
using System.Text;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Matlab;

/// <summary>MAT level 5, which MATLAB writes with -v6 and -v7: tagged elements, which may be compressed and may nest.</summary>
internal sealed class Mat5File
{
    private const int HeaderBytes = 128;
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int Utf8 = 16;
    private const int ComplexFlag = 0x800;
    private const int MostTextBytes = 1 << 16;

    private readonly Variables _variables;
    private readonly ReadLog _log;
    private readonly bool _bigEndian;

    private Mat5File(InputFile file, ReadLog log)
    {
        (_variables, _log) = (new("MAT 5", log) { File = file }, log);
        var cursor = CursorOn(file);
        string order = cursor.At(HeaderBytes - 2).Text(2);
        cursor.BigEndian = _bigEndian = order == "MI";
        if (order is not ("IM" or "MI") || cursor.At(HeaderBytes - 4).UInt16() != 0x0100)
            throw cursor.Damaged("its version is unknown");
        for (cursor.Position = HeaderBytes; cursor.Remaining >= 8;)
            AddVariable(Next(cursor, file));
        if (cursor.Remaining > 0)
            log.CutOff("The file stops within the header of a variable");
    }

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Text = 4,
        Sparse = 5,
        Double = 6,
        UInt64 = 15,
        Function = 16,
        Opaque = 17,
    }

    public static Variables Open(InputFile file, ReadLog log) => new Mat5File(file, log)._variables;

    // A small element packs its size and type into one word, and its data into the next. Others are padded to 8 bytes.
    private static Element Next(ByteCursor cursor, InputFile file)
    {
        uint tag = cursor.UInt32();
        bool small = tag >> 16 != 0;
        long size = small ? Math.Min(tag >> 16, 4) : cursor.UInt32();
        var element = new Element((int)(tag & 0xFFFF), file.Slice(cursor.Position, size), size > cursor.Remaining);
        cursor.Position += small ? 4 : tag == Compressed ? size : (size + 7) / 8 * 8;
        return element;
    }

    private ByteCursor CursorOn(InputFile bytes) => new(bytes, "MAT file", _log) { BigEndian = _bigEndian };

    private void AddVariable(Element element)
    {
        if (element.IsCut)
            _log.CutOff("The file stops within its last variable");
        try
        {
            if (element.Type == Compressed)
            {
                using var stream = new ZLibStream(element.Data.Open(), CompressionMode.Decompress);
                var inner = element.Data.Workspace.Unpack(stream, element.Data.Path, _log);
                AddMatrix(Next(CursorOn(inner), inner), null);
            }
            else
            {
                AddMatrix(element, null);
            }
        }
        catch (InputException) when (element.IsCut && _variables.Vectors.Count > 0)
        {
            _log.Note("The rest of the last variable is lost.");
        }
    }

    /// <summary>Only a variable at the top has a name of its own; others are given their path.</summary>
    private void AddMatrix(Element matrix, string[]? path)
    {
        _variables.Visit(path ?? []);
        var cursor = CursorOn(matrix.Data);
        if (matrix.Type != Matrix)
            throw cursor.Damaged(Invariant($"an element of type {matrix.Type} stands in place of a variable"));
        if (matrix.Data.Length == 0)
            return;
        uint flags = CursorOn(Part().Data).UInt32();
        var kind = (ArrayClass)(flags & 0xFF);
        long[] dimensions = kind == ArrayClass.Opaque ? [] : Integers(Part().Data);
        string name = ByteCursor.Decode(Part().Data.Take(0, MostTextBytes));

        // The workspace of objects is a matrix without a name.
        if (path is null && name == "")
            return;
        path ??= [name];
        double count = dimensions.Aggregate(1.0, (product, size) => product * size);
        if (kind is >= ArrayClass.Double and <= ArrayClass.UInt64 && (flags & ComplexFlag) == 0)
        {
            AddNumbers(path, dimensions, Part());
        }
        else if (kind == ArrayClass.Text)
        {
            AddText(path, dimensions, Part());
        }
        else if (kind == ArrayClass.Cell)
        {
            AddCells(path, count, Part);
        }
        else if (kind == ArrayClass.Struct)
        {
            AddStructs(path, count, Part);
        }
        else if (kind != ArrayClass.Function)
        {
            _variables.LeaveOut(path, kind is >= ArrayClass.Sparse and <= ArrayClass.UInt64 ? "complex or sparse" : "an object");
        }

        Element Part() => Next(cursor, matrix.Data);
    }

    private long[] Integers(InputFile data)
    {
        var cursor = CursorOn(data);
        return data.Length <= 256
            ? [.. Enumerable.Range(0, (int)data.Length / 4).Select(_ => (long)cursor.Int32())]
            : throw cursor.Damaged("a variable has too many dimensions");
    }

    // MATLAB stores whole numbers in the smallest type that holds them, whatever the array's class.
    private void AddNumbers(string[] path, long[] dimensions, Element values)
    {
        var (kind, size) = values.Type switch
        {
            1 or 3 or 5 => (NumberKind.Signed, 1 << (values.Type / 2)),
            2 or 4 or 6 => (NumberKind.Unsigned, 1 << (values.Type / 2 - 1)),
            7 => (NumberKind.Float, 4),
            9 => (NumberKind.Float, 8),
            12 => (NumberKind.Signed, 8),
            13 => (NumberKind.Unsigned, 8),
            _ => throw _log.Damaged("MAT file", $"{Variables.Title(path)} has an unknown type"),
        };
        _variables.AddArray(path, dimensions, columnMajor: true, new(kind, size, _bigEndian), values.Data);
    }

    private void AddText(string[] path, long[] dimensions, Element letters)
    {
        var encoding = letters.Type is 1 or 2 or Utf8 ? Encoding.UTF8 : _bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode;
        string text = encoding.GetString(letters.Data.Take(0, MostTextBytes));
        if (dimensions is [> 0 and var rows, > 0 and var columns] && rows * columns == text.Length)
            _variables.Texts.Add((path, MatText.Rows(text, (int)rows)));
    }

    private void AddCells(string[] path, double count, Func<Element> next)
    {
        int first = _variables.Texts.Count;
        _variables.Visit(path);
        for (long i = 0; i < count; i++)
            AddMatrix(next(), [.. path, Invariant($"{path[^1]}_{i + 1}")]);
        MatText.JoinCells(_variables, path, first, count);
    }

    private void AddStructs(string[] path, double count, Func<Element> next)
    {
        int nameBytes = CursorOn(next().Data).Int32();
        byte[] names = next().Data.Take(0, Limits.LineBytes);
        string[] fields = nameBytes > 0 ? [.. names.Chunk(nameBytes).Select(name => ByteCursor.Decode(name))] : [];
        for (long i = 0; i < count && fields.Length > 0; i++)
        {
            foreach (string field in fields)
                AddMatrix(next(), [.. path[..^1], count == 1 ? path[^1] : Invariant($"{path[^1]}_{i + 1}"), field]);
        }
    }

    private sealed record Element(int Type, InputFile Data, bool IsCut);
}
