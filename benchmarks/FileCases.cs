using System.Diagnostics;
using System.Runtime.InteropServices;
using PhaseFit.Ingest;
using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>Reading a WAV file of 2 GB, with 32 channels of 16 bits, from a warm cache.</summary>
internal static class FileCases
{
    private const int Channels = 32, FramesPerBlock = 31_250, Blocks = 1000;

    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        ("read-1-channel-of-2GB", ReadOneChannel),
    ];

    // The peak is this process's, so it counts only where no larger case ran in process before.
    private static Cost ReadOneChannel(ScratchFolder folder)
    {
        string path = WriteWave(folder.PathOf("long.wav"));
        long start = Stopwatch.GetTimestamp();
        GC.KeepAlive(RecordingFile.Read(path, new() { Channels = ["7"] }));
        using var process = Process.GetCurrentProcess();
        return new(Stopwatch.GetElapsedTime(start).TotalSeconds, process.PeakWorkingSet64 / 1048576.0);
    }

    private static string WriteWave(string path)
    {
        const int FrameBytes = 2 * Channels, DataBytes = FrameBytes * FramesPerBlock * Blocks, RateHz = 20_000;
        using var file = new BinaryWriter(File.Create(path));
        file.Write("RIFF"u8);
        file.Write(36 + DataBytes);
        file.Write("WAVEfmt "u8);
        file.Write(MemoryMarshal.AsBytes([16, 1 | Channels << 16, RateHz, RateHz * FrameBytes, FrameBytes | 16 << 16]));
        file.Write("data"u8);
        file.Write(DataBytes);
        var block = new byte[FrameBytes * FramesPerBlock];
        new Random(1).NextBytes(block);
        for (int i = 0; i < Blocks; i++)
            file.Write(block);
        return path;
    }
}
