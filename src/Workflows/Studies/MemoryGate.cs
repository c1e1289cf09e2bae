using PhaseFit.Ingest;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Workflows.Studies;

/// <summary>Lets work start, in the order of asking, while its estimated memory fits. What never fits runs alone.</summary>
internal sealed class MemoryGate(long bytes)
{
    private const long BaseBytes = 48L << 20, WorthCollecting = 128L << 20;

    // A sample takes 8 bytes and about twice that in work. It is stored in 6 letters or more, or in 2 bytes, or packed.
    private const int PerTextByte = 4, PerBinaryByte = 12, PerPackedByte = 24;

    private readonly object _gate = new();
    private readonly Lock _queue = new();
    private long _taken;

    public static long Estimate(Job job)
    {
        try
        {
            return BaseBytes + JobFiles.Of(job).Sum(path => InputFile.Use(path, file =>
                file.Length * (path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase) ? PerBinaryByte : Growth(file))));
        }
        catch (Exception)
        {
            // The job itself will say what is wrong with its file.
            return BaseBytes;
        }
    }

    public void Spend(long need, Action work)
    {
        // Whoever waits holds the queue, so that small recordings cannot keep a large one waiting for ever.
        lock (_queue)
        {
            lock (_gate)
            {
                while (_taken > 0 && _taken + need > bytes)
                    Monitor.Wait(_gate);
                _taken += need;
            }
        }

        try
        {
            work();
        }
        finally
        {
            // The next recording counts on this one's memory being free.
            if (need > WorthCollecting)
                GC.Collect();
            lock (_gate)
            {
                _taken -= need;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private static int Growth(InputFile file) => Signatures.Find(file, new ReadLog(file.Path)) switch
    {
        FileFormat.Text => PerTextByte,
        FileFormat.Gzip or FileFormat.Zip => PerPackedByte,
        _ => PerBinaryByte,
    };
}
