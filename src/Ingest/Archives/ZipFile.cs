using System.IO.Compression;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Archives;

/// <summary>A zip archive: round one recording, or as the shell of an .npz file or a workbook.</summary>
internal sealed class ZipFile
{
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    private readonly InputFile _file;
    private readonly Stream _stream;
    private readonly ReadLog _log;
    private readonly Dictionary<string, ZipArchiveEntry> _members = [];

    public ZipFile(InputFile file, ReadLog log)
    {
        (_file, _stream, _log) = (file, file.Open(), log);
        try
        {
            foreach (var entry in new ZipArchive(_stream).Entries.Where(entry => entry.Name != ""))
                _members[entry.FullName.Replace('\\', '/')] = entry;
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException)
        {
            throw log.Error("This zip archive is damaged or cut off: its directory cannot be read. Copy it again.", cause);
        }

        if (_members.Count > Limits.Objects)
        {
            throw log.Error(Invariant($"It has more than the limit of {Limits.Objects:N0} members. ")
                + "Unpack the one that you need.");
        }
    }

    public IEnumerable<string> Names => _members.Keys;

    public FileFormat Format =>
        Names.Any(name => name.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)) ? FileFormat.Workbook
        : Names.Any() && Names.All(name => name.EndsWith(".npy", StringComparison.Ordinal)) ? FileFormat.Npz
        : FileFormat.Zip;

    /// <summary>Refuses at once an archive whose directory admits to more than the limit.</summary>
    public void CheckSize() => CheckSize(_members.Values);

    public InputFile OpenRecording()
    {
        if (_members.ContainsKey("mimetype") && _members.ContainsKey("content.xml"))
            throw _log.Error("This is an OpenDocument file, and that format is not read. Save it as .xlsx or CSV.");

        // Phone apps keep tables about the device in meta/.
        string[] names = FileSet.Recordings(Names.Where(name => name.Split('/') is not ["__MACOSX" or "meta", _, ..]));
        if (names is not [var only])
        {
            throw _log.Error($"This zip archive holds {Counted(names.Length, "possible recording")}"
                + (names.Length > 0 ? $", such as {ReadLog.Quote(names[0])}" : "")
                + ". Unpack it and give one file or a folder.");
        }

        _log.Note($"The file is a zip archive round {ReadLog.Quote(only)}.");
        return Open(only);
    }

    public InputFile Open(string name)
    {
        var entry = _members[name];
        if (entry.IsEncrypted)
            throw _log.Error($"{ReadLog.Quote(name)} in the archive has a password. Unpack it first.");
        CheckSize([entry]);
        var member = InPlace(entry) ?? Unpack(entry);
        string folder = name[..(name.LastIndexOf('/') + 1)];
        member.Beside = other => _members.ContainsKey(folder + other) ? Open(folder + other) : null;
        return member;
    }

    private static uint CrcOfByte(int value) =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320));

    private void CheckSize(IEnumerable<ZipArchiveEntry> entries)
    {
        if (entries.Any(entry => entry.Length < 0 || entry.CompressedLength < 0 || entry.CompressedLength > _file.Length))
            throw _log.Error("This zip archive is damaged: its directory gives impossible sizes. Copy it again.");
        _file.Workspace.CheckUnpacked(entries.Sum(entry => (double)entry.Length - entry.CompressedLength), _log);
    }

    // A stored member needs no copy. Reading its first bytes shows where it lies.
    private InputFile? InPlace(ZipArchiveEntry entry)
    {
        if (entry.Length != entry.CompressedLength || entry.Length < 1 << 20)
            return null;
        using var stream = entry.Open();
        Span<byte> first = stackalloc byte[64];
        stream.ReadExactly(first);
        var member = _file.Slice(_stream.Position - first.Length, entry.Length, entry.FullName);
        return member.Length == entry.Length && member.Start.StartsWith(first) ? member : null;
    }

    private InputFile Unpack(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        uint crc = uint.MaxValue;
        var member = _file.Workspace.Unpack(stream, entry.FullName, _log, block =>
        {
            uint running = crc;
            foreach (byte next in block)
                running = CrcTable[(byte)(running ^ next)] ^ (running >> 8);
            crc = running;
        });
        return ~crc == entry.Crc32
            ? member
            : throw _log.Error($"{ReadLog.Quote(entry.FullName)} in the archive is damaged: "
                + "its checksum is wrong. Copy it again.");
    }
}
