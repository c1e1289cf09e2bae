using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

internal enum Hdf5Class
{
    Integer,
    Float,
    Time,
    Text,
    Bits,
    Opaque,
    Record,
    Reference,
    Enumeration,
    Varying,
    Array,
    Complex,

    /// <summary>Not a class of the format: its <see cref="Varying"/> with the flag for strings.</summary>
    VaryingText = 16,
}

/// <summary>The type of a dataset's or an attribute's elements, with their size in bytes.</summary>
internal sealed record Hdf5Type(Hdf5Class Class, long Size)
{
    /// <summary>Null for all but plain real numbers.</summary>
    public NumberType? Number { get; private init; }

    /// <summary>For an integer that leaves some of its bits unused, picks out the others.</summary>
    public Conversion? PickBits { get; private init; }

    public (string Name, long Offset, Hdf5Type Type)[] Members { get; private init; } = [];

    public static Hdf5Type Read(ByteCursor cursor, int depth = 0)
    {
        uint word = cursor.UInt32(), flags = word >> 8;
        int version = (int)(word >> 4) & 15, count = (int)flags & 0xFFFF;
        var type = new Hdf5Type((Hdf5Class)(word & 15), cursor.UInt32());
        if (depth > Limits.Nesting || type.Size is 0 or > int.MaxValue)
            throw cursor.Damaged("a type has an impossible size or depth");
        switch (type.Class)
        {
            case Hdf5Class.Integer or Hdf5Class.Bits:
                return type.AsNumber(cursor, (flags & 8) != 0 ? NumberKind.Signed : NumberKind.Unsigned, flags);
            case Hdf5Class.Float:
                var real = type.AsNumber(cursor, NumberKind.Float, flags);
                bool isIeee = (type.Size, cursor.Bytes(8)[1]) is (2, 5) or (4, 8) or (8, 11) && (flags & 0x40) == 0;
                return isIeee ? real : type;
            case Hdf5Class.Record:
                var members = Enumerable.Range(0, count).Select(_ => type.ReadMember(cursor, version, depth));
                return type with { Members = [.. members] };
            case Hdf5Class.Enumeration:
                var code = Read(cursor, depth + 1);
                for (int i = 0; i < count; i++)
                    cursor.ZeroEndedText(version < 3 ? 8 : 1);
                cursor.Skip(count * code.Size);
                return code.Size == type.Size ? code : type;
            case Hdf5Class.Complex:
                Read(cursor, depth + 1);
                return type;
            case Hdf5Class.Varying:
                Read(cursor, depth + 1);
                return (flags & 15) == 1 ? type with { Class = Hdf5Class.VaryingText } : type;
            case Hdf5Class.Array:
                int rank = cursor.Byte();
                Read(cursor.Skip(version < 3 ? 3 + 8 * rank : 4 * rank), depth + 1);
                return type;
            default:
                cursor.Skip(type.Class == Hdf5Class.Opaque ? flags & 0xFF : type.Class == Hdf5Class.Time ? 2 : 0);
                return type;
        }
    }

    public double ReadNumber(ByteCursor cursor)
    {
        double value = cursor.Value(Number!.Value);
        PickBits?.Invoke(new(ref value));
        return value;
    }

    private Hdf5Type AsNumber(ByteCursor cursor, NumberKind kind, uint flags)
    {
        int firstBit = cursor.UInt16(), bits = cursor.UInt16();
        var number = new NumberType(kind, (int)Size, BigEndian: (flags & 1) != 0);
        if (number.IsKnown && firstBit == 0 && bits == 8 * Size)
            return this with { Number = number };

        // Beyond four bytes, the stored number would be rounded before its bits are picked.
        return number.IsKnown && kind != NumberKind.Float && Size <= 4 && bits > 0 && firstBit + bits <= 8 * Size
            ? this with { Number = number, PickBits = Pick }
            : this;

        void Pick(Span<double> values)
        {
            foreach (ref double value in values)
            {
                long atTop = (long)value << (64 - firstBit - bits);
                value = kind == NumberKind.Signed ? atTop >> (64 - bits) : atTop >>> (64 - bits);
            }
        }
    }

    private (string, long, Hdf5Type) ReadMember(ByteCursor cursor, int version, int depth)
    {
        string name = cursor.ZeroEndedText(version < 3 ? 8 : 1);
        long offset = cursor.Unsigned(version < 3 ? 4 : Hdf5Bytes.BytesFor(Size));
        bool isArray = version == 1 && cursor.Bytes(28)[0] > 0;
        var type = Read(cursor, depth + 1);
        return offset + type.Size <= Size
            ? (name, offset, isArray ? new(Hdf5Class.Array, type.Size) : type)
            : throw cursor.Damaged("a field lies outside its record");
    }
}
