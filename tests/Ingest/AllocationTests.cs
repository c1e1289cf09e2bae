using System.Text;
using PhaseFit.Ingest.Text;
using PhaseFit.Support;

namespace PhaseFit.Ingest.Tests;

/// <summary>These run alone, since other tests would take buffers from the shared pool.</summary>
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public class AllocationTests
{
    [Fact]
    public void Inspecting_allocates_nothing_for_a_row()
    {
        Assert.InRange(Inspecting(200_000) - Inspecting(20_000), -100_000, 100_000);

        // UTF-16 is read row by row on this thread, where allocations can be counted.
        static long Inspecting(int rows)
        {
            using var folder = new ScratchFolder();
            string path = folder.Write("long.csv", Encoding.Unicode.GetBytes("\uFEFFtime,a\n" + Table(rows)));
            return Allocated(() => RecordingFile.Inspect(path));
        }
    }

    [Fact]
    public void A_run_allocates_nothing_for_a_row()
    {
        byte[] text = [.. new byte[CellColumn.Lead], .. Encoding.UTF8.GetBytes(Table(30_000))];
        var parser = new RunParser(Separator.Comma, (byte)'.', 2, Time: 0, Wanted: [1], Empty: []);

        Assert.InRange(Allocated(() => parser.Parse(text).Dispose()), 0, 1000);
    }

    private static string Table(int rows) => Files.Rows(rows, i => $"{i / 100.0:F2},{Math.Sin(i):F4}");

    /// <summary>The least of several runs: filling a pool shows in one of them, and a cost for each row in all.</summary>
    private static long Allocated(Action work) => Enumerable.Range(0, 4).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
