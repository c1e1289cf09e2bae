using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

internal enum Hdf5Message
{
    Space = 1,
    LinkIndex = 2,
    Type = 3,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Attribute = 12,
    Continuation = 16,
    SymbolTable = 17,
    AttributeIndex = 21,
}

/// <summary>The sizes of an array, slowest first, and those to which it may grow.</summary>
internal sealed record Hdf5Space(long[] Sizes, long[] Limits)
{
    public double Count => Sizes.Aggregate(1.0, (product, size) => product * size);
}

/// <summary>A group's member: an object at an address or, for a soft link, the path of one.</summary>
internal sealed record Hdf5Link(string Name, long Address, string? Target = null);

/// <summary>A group or a dataset: the list of messages in its header.</summary>
internal sealed class Hdf5Object
{
    private const int SoftLink = 1;
    private const int ExternalLink = 64;

    private readonly Hdf5Bytes _file;
    private readonly List<(Hdf5Message Kind, long Address, bool IsShared)> _messages = [];

    public Hdf5Object(Hdf5Bytes file, long address)
    {
        _file = file;
        var cursor = file.At(address);
        bool isOld = cursor.Byte() == 1;
        int flags = isOld ? 0 : (cursor = file.At(address, "OHDR")).Skip(1).Byte();
        long size = isOld
            ? cursor.Skip(7).UInt32()
            : cursor.Skip(((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0)).Unsigned(1 << (flags & 3));
        List<(long Start, long Size)> blocks = [(cursor.Position + (isOld ? 4 : 0), size)];
        int prefix = isOld ? 8 : (flags & 4) != 0 ? 6 : 4;
        for (int block = 0; block < blocks.Count; block++)
        {
            for (long at = blocks[block].Start; at + prefix <= blocks[block].Start + blocks[block].Size; at += prefix + size)
            {
                file.Visit();
                var kind = (Hdf5Message)cursor.At(at).Unsigned(isOld ? 2 : 1);
                size = cursor.UInt16();
                if (kind != 0)
                    _messages.Add((kind, at + prefix, (cursor.Byte() & 2) != 0));

                // A newer block starts with a signature and ends with a checksum.
                if (kind == Hdf5Message.Continuation)
                    blocks.Add((file.Address(cursor.At(at + prefix)) + (isOld ? 0 : 4), file.Length(cursor) - (isOld ? 0 : 8)));
                if (_messages.Count > Limits.Objects)
                    throw file.Damaged("a header runs in a circle");
            }
        }
    }

    public Hdf5Space Space => ReadSpace(Need(Hdf5Message.Space));

    public Hdf5Type Type => Hdf5Type.Read(Need(Hdf5Message.Type));

    /// <summary>A cursor at the first message of a kind, also where it lies in another object's header.</summary>
    public ByteCursor? Find(Hdf5Message kind) => _messages.Find(message => message.Kind == kind) switch
    {
        { Kind: 0 } => null,
        { IsShared: true } message => Shared(_file.At(message.Address), kind),
        var message => _file.At(message.Address),
    };

    /// <summary>A group's members. One in another file has no address; a soft link within this file is left out.</summary>
    public List<Hdf5Link> Links()
    {
        List<Hdf5Link> links = [];
        if (Find(Hdf5Message.SymbolTable) is { } table)
            AddSymbols(_file.Address(table), _file.Address(table), links);
        foreach (var link in Listed(Hdf5Message.Link, Hdf5Message.LinkIndex))
        {
            int flags = link.Skip(1).Byte(), kind = (flags & 8) != 0 ? link.Byte() : 0;
            link.Skip(((flags & 4) != 0 ? 8 : 0) + ((flags & 0x10) != 0 ? 1 : 0));
            string name = link.Text(link.Unsigned(1 << (flags & 3)));
            if (kind is 0 or ExternalLink)
                links.Add(new(name, kind == 0 ? _file.Address(link) : Hdf5Bytes.Undefined));
            else if (kind == SoftLink)
                links.Add(new(name, Hdf5Bytes.Undefined, link.Text(link.UInt16())));
        }

        return [.. links.OrderBy(link => link.Name, StringComparer.Ordinal)];
    }

    /// <summary>Each attribute is a double where it is one number, strings where it is text, and otherwise null.</summary>
    public Dictionary<string, object?> Attributes()
    {
        Dictionary<string, object?> attributes = [];
        foreach (var cursor in Listed(Hdf5Message.Attribute, Hdf5Message.AttributeIndex))
        {
            int version = cursor.Byte(), flags = cursor.Byte(), padding = version == 1 ? 7 : 0;
            int[] sizes = [.. Enumerable.Range(0, 3).Select(_ => (cursor.UInt16() + padding) & ~padding)];
            string name = cursor.Skip(version == 3 ? 1 : 0).Text(sizes[0]);
            long start = cursor.Position;
            var type = Hdf5Type.Read((flags & 1) != 0 ? Shared(cursor, Hdf5Message.Type) : cursor);
            cursor.Position = start + sizes[1];
            double count = ReadSpace((flags & 2) != 0 ? Shared(cursor, Hdf5Message.Space) : cursor).Count;
            cursor.Position = start + sizes[1] + sizes[2];
            attributes[name] = count == 1 && type.Number is not null ? type.ReadNumber(cursor) : ReadTexts(cursor, type, count);
        }

        return attributes;
    }

    /// <summary>Null unless the elements are a short list of strings.</summary>
    public string[]? ReadTexts(ByteCursor data, Hdf5Type type, double count)
    {
        if (type.Class is not (Hdf5Class.Text or Hdf5Class.VaryingText) || count is not (>= 1 and <= 1000) || type.Size > 1024)
            return null;
        bool isFixed = type.Class == Hdf5Class.Text;
        return [.. Enumerable.Range(0, (int)count).Select(_ => isFixed ? data.Text(type.Size) : Hdf5Heaps.Text(_file, data))];
    }

    private ByteCursor Need(Hdf5Message kind) => Find(kind) ?? throw _file.Damaged("a dataset lacks its type or its size");

    private ByteCursor Shared(ByteCursor pointer, Hdf5Message kind)
    {
        int version = pointer.Byte(), place = pointer.Byte();
        if (version == 3 && place == 1)
            throw _file.Log.Error("This HDF5 file keeps a table of shared messages, which is not read. Rewrite it with h5copy.");
        var owner = new Hdf5Object(_file, _file.Address(pointer.Skip(version == 1 ? 6 + _file.LengthBytes : 0)));
        return owner._messages.Find(message => message.Kind == kind) is { Kind: not 0, IsShared: false } found
            ? _file.At(found.Address)
            : throw _file.Damaged("a shared type is lost");
    }

    private Hdf5Space ReadSpace(ByteCursor cursor)
    {
        int version = cursor.Byte(), rank = cursor.Byte(), flags = cursor.Byte();
        if (cursor.Bytes(version == 1 ? 5 : 1)[0] == 2 && version > 1)
            return new([0], [0]);
        long[] sizes = Read();
        return new(sizes, (flags & 1) != 0 ? Read() : sizes);

        long[] Read() => [.. Enumerable.Range(0, rank).Select(_ => _file.Length(cursor))];
    }

    /// <summary>Links or attributes: a few are messages in the header, and many lie in a heap.</summary>
    private IEnumerable<ByteCursor> Listed(Hdf5Message kind, Hdf5Message indexKind)
    {
        var addresses = _messages.Where(message => message.Kind == kind && !message.IsShared).Select(message => message.Address);
        if (Find(indexKind) is { } index)
        {
            bool isLink = kind == Hdf5Message.Link, countsOrder = (index.Skip(1).Byte() & 1) != 0;
            long heap = _file.Address(index.Skip(!countsOrder ? 0 : isLink ? 8 : 2));
            if (heap != Hdf5Bytes.Undefined)
                addresses = addresses.Concat(Hdf5Heaps.Messages(_file, heap, _file.Address(index), idOffset: isLink ? 4 : 0));
        }

        return addresses.Select(_file.At);
    }

    private void AddSymbols(long tree, long heap, List<Hdf5Link> links)
    {
        long names = _file.Address(_file.At(heap, "HEAP").Skip(4 + 2 * _file.LengthBytes));
        Hdf5Trees.WalkOld(_file, tree, _file.LengthBytes, key =>
        {
            var node = _file.At(_file.Address(key.Skip(_file.LengthBytes)), "SNOD");
            for (int symbols = node.Skip(2).UInt16(); symbols > 0; symbols--)
            {
                long name = _file.Length(node), address = _file.Address(node);
                // A soft link has the cache type 2, and the place of its target's path in the scratch pad.
                bool isSoft = node.UInt32() == 2;
                long target = node.Skip(4).UInt32();
                node.Skip(12);
                if (isSoft || address != Hdf5Bytes.Undefined)
                    links.Add(new(TextAt(name), address, isSoft ? TextAt(target) : null));
            }
        });

        string TextAt(long offset) => _file.At(names + offset).ZeroEndedText();
    }
}
