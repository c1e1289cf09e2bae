using System.Text.Json;
using PhaseFit.Reporting.Json;

namespace PhaseFit.Workflows.Studies;

/// <summary>The small JSON files in which a study keeps its state. Each is there whole or not at all.</summary>
internal static class StateFile
{
    private const int FormatVersion = 1;

    public static void Write(string path, Action<Utf8JsonWriter> members)
    {
        string draft = path + ".part";
        using (var stream = File.Create(draft))
        {
            JsonWriting.WriteDocument(stream, json =>
            {
                json.WriteNumber("formatVersion", FormatVersion);
                members(json);
            });
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Null where the file is absent or damaged, since what it recorded can be done again.</summary>
    /// <exception cref="InputException">A later version wrote it.</exception>
    public static T? Read<T>(string path, Func<JsonElement, T?> read)
        where T : class
    {
        try
        {
            if (!File.Exists(path))
                return null;
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            return document.RootElement.Whole("formatVersion") <= FormatVersion
                ? read(document.RootElement)
                : throw new InputException($"A later PhaseFit wrote '{path}'. Update PhaseFit, or use another --out.");
        }
        catch (Exception cause)
            when (cause is JsonException or FormatException or InvalidOperationException or ArgumentException or IOException)
        {
            return null;
        }
    }

    /// <summary>The system frees the lock when its process dies. Its file stays: deleting it would let two hold it.</summary>
    public static FileStream Lock(string path, string whenTaken)
    {
        // Apart from the lock, so that a full disk is not mistaken for another run.
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (!File.Exists(path))
            File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
        try
        {
            return new(path, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0);
        }
        catch (IOException cause) when (IsLockConflict(cause))
        {
            throw new InputException($"{whenTaken} ({cause.Message})", cause);
        }
    }

    // Windows reports a sharing or a lock violation. Elsewhere it is EWOULDBLOCK, which is 11 on Linux and 35 on macOS.
    private static bool IsLockConflict(IOException cause) => OperatingSystem.IsWindows()
        ? (cause.HResult & 0xFFFF) is 32 or 33
        : cause.HResult == (OperatingSystem.IsLinux() ? 11 : 35);
}
