using System.Buffers.Binary;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Matlab;

/// <summary>Little-endian MAT level 4, which PicoScope writes: each matrix follows five integers and its name.</summary>
internal static class Mat4File
{
    private const int HeaderBytes = 20;

    /// <summary>By the tens digit of a matrix's type. The units digit is 0 for numbers, 1 for text and 2 for sparse.</summary>
    private static readonly NumberType[] Types =
    [
        new(NumberKind.Float, 8), new(NumberKind.Float, 4), new(NumberKind.Signed, 4),
        new(NumberKind.Signed, 2), new(NumberKind.Unsigned, 2), new(NumberKind.Unsigned, 1),
    ];

    /// <summary>The format has no signature, so the first header must make sense.</summary>
    public static bool Matches(InputFile file) => file.Length > HeaderBytes + 2
        && file.Start is [< 60, 0, 0, 0, _, _, _, _, _, _, _, _, 0 or 1, 0, 0, 0, ..]
        && char.IsAsciiLetter((char)file.Start[HeaderBytes])
        && BinaryPrimitives.ReadInt32LittleEndian(file.Start[16..]) is > 1 and <= 64;

    public static Variables Open(InputFile file, ReadLog log)
    {
        var (variables, cursor) = (new Variables("MAT 4", log), new ByteCursor(file, "MAT file", log));
        while (cursor.Remaining >= HeaderBytes)
        {
            uint code = cursor.UInt32(), rows = cursor.UInt32(), columns = cursor.UInt32(), complex = cursor.UInt32();
            string[] path = [cursor.Text(cursor.UInt32())];
            if (code / 10 >= Types.Length || code % 10 > 2 || complex > 1 || (double)rows * columns > 1e15)
                throw cursor.Damaged($"{Variables.Title(path)} has an unknown type or an impossible size");
            variables.Visit(path);
            var type = Types[code / 10];
            long bytes = (long)rows * columns * type.Size * (1 + complex);
            if (complex == 1 || code % 10 == 2)
                variables.LeaveOut(path, "complex or sparse");
            else if (code % 10 == 0)
                variables.AddArray(path, [rows, columns], columnMajor: true, type, file.Slice(cursor.Position, bytes));
            cursor.Position += bytes;
        }

        if (cursor.Remaining > 0)
            log.CutOff("The file stops within the header of a variable");
        return variables;
    }
}
