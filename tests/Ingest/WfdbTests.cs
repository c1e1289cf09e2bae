using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests;

public sealed class WfdbTests : IDisposable
{
    /// <summary>N at sample 10; a rhythm label at 15; V at 70,020, after a skip.</summary>
    internal static readonly byte[] Annotations =
    [
        .. Of<ushort>((1 << 10) | 10, (28 << 10) | 5, (63 << 10) | 3), .. "(AF\0"u8,
        .. Of<ushort>(59 << 10, 1, 4464, (5 << 10) | 5, (62 << 10) | 1, 0),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // Each file holds 5, −3 and 100.
    [Theory]
    [InlineData(8, "05F867")]
    [InlineData(16, "0500FDFF6400")]
    [InlineData(24, "050000FDFFFF640000")]
    [InlineData(32, "05000000FDFFFFFF64000000")]
    [InlineData(61, "0005FFFD0064")]
    [InlineData(80, "857DE4")]
    [InlineData(160, "0580FD7F6480")]
    [InlineData(212, "05F0FD6400")]
    [InlineData(310, "0A20FA1F")]
    [InlineData(311, "05F44F06")]
    public void Each_format_is_decoded(int format, string bytes)
    {
        string path = Record("r", $"r 1 360 3\nr.dat {format} 2(1)/uV 12 0 0 0 0 lead I", Convert.FromHexString(bytes));
        var signal = RecordingFile.Read(path)["lead I"];
        Assert.Equal([2, -2, 49.5], signal.Values.ToArray());
        Assert.Equal((360, "uV"), (signal.Time.RateHz, signal.Unit));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Format_212_is_unpacked_over_many_blocks(int signals)
    {
        int[] samples = [.. Enumerable.Range(0, 90_006).Select(i => i * 37 % 4095 - 2047)];
        byte[] packed = Concat(samples.Chunk(2).Select(pair =>
            new[] { (byte)pair[0], (byte)(((pair[0] >> 8) & 15) | (pair[1] >> 8 << 4)), (byte)pair[1] }));
        var recording = RecordingFile.Read(Record("r", $"r {signals} 360\n" + Rows(signals, _ => $"r.dat 212 1"), packed));
        Assert.All(Enumerable.Range(0, signals), k =>
            Assert.Equal(samples.Where((_, i) => i % signals == k).Select(sample => (double)sample), recording.Values(k)));
    }

    [Fact]
    public void Frames_set_the_rate_and_skew_drops_the_first_samples()
    {
        Record("r", "r 2 10\nr.dat 16x2+2 1\nr.dat 16:1+2 1", Of<short>(99, 1, 2, 10, short.MinValue, 4, 20));
        var recording = RecordingFile.Read(_folder.PathOf("r.dat"));
        Assert.Equal([1, 2, double.NaN, 4], recording.Values());
        Assert.Equal([20, double.NaN], recording.Values(1));
        Assert.Equal([20, 10], recording.Channels.Select(signal => signal.Time.RateHz));
    }

    [Fact]
    public void Parts_are_joined_except_across_a_gap()
    {
        Record("r_1", "r_1 2 10 1\nr_1.dat 16 1 0 0 0 0 0 a\nr_1.dat 16 1 0 0 0 0 0 b", Of<short>(1, 7));
        Record("r_2", "r_2 1 10 2\nr_2.dat 16 2 0 0 0 0 0 b", Of<short>(16, 18));
        string path = _folder.Write("r.hea", "r/5 2 10 25\nr_layout 0\nr_1 1\nr_2 2\n~ 20\nr_2 2");
        var segments = RecordingFile.ReadSegments(path);
        Assert.Equal([0, 2.3], segments.Starts());
        Assert.Equal([1, double.NaN, double.NaN], segments[0].Values());
        Assert.Equal([7, 8, 9], segments[0].Values(1));
        Assert.Equal(["r.hea", "r_1.hea", "r_1.dat", "r_2.hea", "r_2.dat"], RecordingFile.FilesOf(path).Select(Path.GetFileName));
    }

    [Fact]
    public void Annotations_are_timed_by_their_record()
    {
        string events = _folder.Write("r.atr", Annotations);
        AssertRefused(() => EventFile.Read(events), ".hea", "--rate");
        string record = Record("r", "r 1 10\nr.dat 16", Of<short>(1, 2));
        Assert.Equal([1, 7002], EventFile.Read(events).Times.ToArray());
        Assert.Equal(["atr/beats: 1 7002", "atr/N: 1", "atr/(AF: 1.5", "atr/V: 7002"], RecordingFile.ReadEvents(record).Listed());
    }

    [Theory]
    [InlineData("r 1 10\nr.dat 516", "FLAC")]
    [InlineData("r 1 10\nother.dat 16", "'other.dat'")]
    [InlineData("r 1 10\n../r.dat 16", "header's folder")]
    [InlineData("r 2 10\nr.dat 16", "announces 2 lines")]
    [InlineData("r/1 1 10 5\nr 5", "segments")]
    public void A_header_that_cannot_be_followed_is_refused(string header, string cause) =>
        AssertRefused(() => RecordingFile.Read(Record("r", header, [1, 2])), cause);

    private string Record(string name, string header, byte[] signals)
    {
        _folder.Write(name + ".dat", signals);
        return _folder.Write(name + ".hea", header);
    }
}
