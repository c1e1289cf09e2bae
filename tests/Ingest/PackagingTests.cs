using System.IO.Compression;
using PhaseFit.Ingest.Tests.Writers;
using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;

namespace PhaseFit.Ingest.Tests;

/// <summary>Archives, workbooks and folders.</summary>
public sealed class PackagingTests : IDisposable
{
    private static readonly byte[] Table = Utf8("time,a\n0,5\n1,4\n2,6\n");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_archive_gives_its_one_recording()
    {
        Assert.Equal([5, 4, 6], Read(Gzip(Table)).Values());
        Assert.Equal([5, 4, 6], Read(Zip(("x/a.csv.gz", Gzip(Table)), ("__MACOSX/x/b", [1]), ("meta/device.csv", [1]))).Values());
        Assert.Equal([3], Read(Zip(("r.dat", Of<short>(3)), ("r.hea", Utf8("r 1 10\nr.dat 16 1")))).Values());
        AssertRefused(() => Read(Zip(("a.csv", Table), ("b.csv", Table))), "2 possible recordings");
    }

    [Fact]
    public void A_large_stored_member_is_read_where_it_lies()
    {
        double[] values = [.. Enumerable.Range(0, 140_000).Select(i => i % 7.0)];
        Assert.Equal(values, Read(Zip(CompressionLevel.NoCompression, ("fs.npy", Npy(5)), ("v.npy", Npy(values)))).Values());
    }

    [Fact]
    public void A_cut_or_altered_archive_is_noticed()
    {
        byte[] packed = Gzip(Utf8("time,a\n" + Rows(2000, i => $"{i},{Math.Sin(i):F4}")));
        Assert.Contains(Read(packed[..^500]).Warnings, warning => warning.Message.Contains("gzip"));
        byte[] stored = Zip(CompressionLevel.NoCompression, ("a.csv", Table));
        AssertRefused(() => Read(stored.Put(stored.AsSpan().IndexOf("0,5"u8), Utf8("0,7"))), "checksum");
    }

    [Fact]
    public void Unpacking_has_limits()
    {
        AssertRefused(() => Read(Gzip(Gzip(Gzip(Table)))), "limit of 2");
        byte[] zip = Zip(("a.csv", Table));
        AssertRefused(() => Read(zip.Put(zip.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24, Of(int.MaxValue))), "256 MiB");
    }

    [Theory]
    [InlineData("fLaC\0\0", "FLAC", "WAV")]
    [InlineData("TDSh\0\0", "index", ".tdms")]
    [InlineData("<SALEAE>\0\0", "Saleae", "CSV")]
    public void An_unread_format_is_named(string start, string name, string remedy) => AssertRefused(start, name, remedy);

    [Fact]
    public void Each_sheet_with_a_table_gives_channels()
    {
        var recording = Read(Xlsx(
            ("About", "version|2"),
            ("One", "Run 7\n\n|Time (ms)|V (mV)\n" + Rows(20, i => $"|{2 * i}|{(i == 1 ? "" : i % 3)}")),
            ("Two", "t|V|I\n" + Rows(20, i => $"{i}|1.5|-{i % 2}"))));
        Assert.Equal(["One/V", "Two/V", "I"], recording.Names());
        Assert.Equal([0, double.NaN, 2], recording.Values()[..3]);
        Assert.Equal([500, 1, 1], recording.Channels.Select(signal => signal.Time.RateHz));
    }

    [Fact]
    public void One_sheet_can_be_chosen_for_samples_and_another_for_events()
    {
        byte[] book = Xlsx(
            ("Blank", ""), ("Day 1", "time|a\n0|1\n1|2\n2|0"), ("Day 2", "time|a\n0|7\n1|5"), ("Peaks", "0.5\n1.5"));

        Assert.Equal([7, 5], Read(book, new() { Sheet = "day 2" })["a"].Values.ToArray());
        Assert.Equal([1, 2, 0], Read(book, new() { Sheet = "2" })["a"].Values.ToArray());
        Assert.Equal([0.5, 1.5], With(book, path => EventFile.Read(path, new() { Sheet = "Peaks" })).Times.ToArray());
        Assert.Equal([0.5, 1.5], With(book, path => EventFile.Read(path, new() { EventName = "Peaks" })).Times.ToArray());
        AssertRefused(() => Read(book, new() { Sheet = "Day 3" }), "no sheet 'Day 3'", "Day 2 (3)");
        AssertRefused(() => Read(book, new() { Sheet = "1" }), "is empty");
        AssertRefused(() => Read(Table, new() { Sheet = "1" }), "Leave out --sheet");
    }

    [Fact]
    public void A_bad_cell_is_cited_by_its_sheet_and_row() =>
        AssertRefused(() => Read(Xlsx(("Data", "\ntime|a\n0|1\n1|oops\n2|3"))), "sheet 'Data'", "Line 4, column 2");

    [Fact]
    public void A_folder_joins_its_files_each_at_its_own_times()
    {
        string[] files = [_folder.Write("C1.csv", Table), _folder.Write("C2.csv", "time,a\n0,1\n0.5,2\n1,1\n1.5,3\n2,1\n")];
        _folder.Write("screen.bmp", [1]);
        Assert.All([RecordingFile.Read(_folder.Root), RecordingFile.Read(files)], recording =>
        {
            Assert.Equal(["C1", "C2"], recording.Names());
            Assert.Equal([1, 2], recording.Channels.Select(signal => signal.Time.RateHz));
        });
        Assert.Equal(files, RecordingFile.FilesOf(_folder.Root));
    }

    [Fact]
    public void Files_with_stamps_are_aligned_by_them_whichever_are_read()
    {
        _folder.Write("1.csv", "time,a\n" + Rows(30, i => $"2024-03-01 12:00:{i + 2:00},{i % 3}"));
        _folder.Write("2.csv", "time,b\n" + Rows(30, i => $"2024-03-01 12:00:{i:00},{i % 3}"));
        Assert.Equal([2, 0], RecordingFile.Read(_folder.Root).Channels.Select(signal => signal.Time.Start));
        Assert.Equal(2, RecordingFile.Read(_folder.Root, new() { Channels = ["a"] }).Time().Start);
    }

    [Theory]
    [InlineData("time,b\n5,1\n6,2\n", "do not overlap")]
    [InlineData("time,a,b\n0,1,1\n1,2,2\n", "separate recordings")]
    public void Files_that_were_not_recorded_together_are_refused(string other, string cause) =>
        AssertRefused(() => RecordingFile.Read([_folder.Write("1.csv", Table), _folder.Write("2.csv", other)]), cause);
}
