using PhaseFit.Ingest.Tests.Writers;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;

namespace PhaseFit.Ingest.Tests;

/// <summary>PureHDF writes the newer form of the format, independently of the reader.</summary>
public sealed class Hdf5Tests
{
    internal static byte[] Groups => H5(new()
    {
        ["left"] = new H5Group { ["t"] = new[] { 0, 0.25, 0.5 }, ["v"] = new float[] { 3, 1, 2 } },
        ["right"] = new H5Group
        {
            ["v"] = new H5Dataset(new short[] { 2, 8, 4, 6, 0 }, chunks: [2])
            {
                Attributes = { ["scale_factor"] = 0.5, ["units"] = "mV", ["rate"] = 30 },
            },
        },
    });

    internal static byte[] Mat73()
    {
        var file = new OldHdf5Writer();
        long run = file.Group(
            ("m", file.Dataset([2, 3], [9, 2, 3, 4, 5, -1])), ("time", file.Dataset([1, 3], [0, 2, 4])),
            ("units", file.Dataset([2, 1], [(short)'m', (short)'V'], "char")));
        long root = file.Group(("run", run), ("fs", file.Dataset([1, 1], [8])), ("z", file.Chunked(2, (0, [7, 1]))));
        return file.Finish(root, asMat: true);
    }

    [Fact]
    public void Datasets_of_one_name_go_by_their_groups()
    {
        var recording = Read(Groups);
        Assert.Equal([3, 1, 2], recording["left/v"].Values.ToArray());
        Assert.Equal([1, 4, 2, 3, 0], recording["right/v"].Values.ToArray());
        Assert.Equal((4, 30), (recording["left/v"].Time.RateHz, recording["right/v"].Time.RateHz));
        Assert.Equal("mV", recording["right/v"].Unit);
    }

    [Theory]
    [InlineData(50, 3)]
    [InlineData(3, 50)]
    public void Filtered_chunks_keep_their_channels_apart(int rows, int columns)
    {
        int[,] matrix = new int[rows, columns];
        for (int i = 0; i < matrix.Length; i++)
            matrix[i / columns, i % columns] = -(i / columns) * (i % columns);
        var filters = new H5DatasetCreation(Filters: [ShuffleFilter.Id, DeflateFilter.Id]);
        var recording = Read(H5(new() { ["m"] = new H5Dataset(matrix, chunks: [2, 2], datasetCreation: filters), ["fs"] = 5 }));
        Assert.All([0, 1, 2], k => Assert.Equal(Enumerable.Range(0, 50).Select(i => 0.0 - i * k), recording.Values(k)));
    }

    [Fact]
    public void Mat_73_reverses_its_dimensions_and_times_a_struct()
    {
        var recording = Read(Mat73());
        Assert.Equal(["m_1", "m_2", "z"], recording.Names());
        Assert.Equal([4, 5, -1], recording.Values(1));
        Assert.Equal(["mV", "mV", ""], recording.Units());
        Assert.Equal([0.5, 0.5, 8], recording.Channels.Select(signal => signal.Time.RateHz));
    }

    [Fact]
    public void Unwritten_chunks_are_missing_and_never_pad_the_end()
    {
        var file = new OldHdf5Writer();
        long root = file.Group(("v", file.Chunked(1L << 40, (0, [7, 1]), (4, [2, 3]))));
        var recording = Read(file.Finish(root, asMat: false), new() { RateHz = 1 });
        Assert.Equal([7, 1, double.NaN, double.NaN, 2, 3], recording.Values());
        Assert.Contains("6 of the", recording.Warning("cut-off"));
    }

    [Fact]
    public void An_offset_needs_no_gain_and_a_missing_value_is_missing()
    {
        var v = new H5Dataset(new[] { 1, 1e20f, 2 }) { Attributes = { ["add_offset"] = 5.0, ["missing_value"] = 1e20 } };
        var fs = new H5Dataset(3) { Attributes = { ["scale_factor"] = 10 } };
        var recording = Read(H5(new() { ["v"] = v, ["fs"] = fs }));
        Assert.Equal([6, double.NaN, 7], recording.Values());
        Assert.Equal(30, recording.Time().RateHz);
    }

    [Fact]
    public void Names_may_be_spread_over_chunks()
    {
        string[] names = ["a", "b", "c"];
        byte[] file = H5(new() { ["m"] = new int[5, 3], ["labels"] = new H5Dataset(names, chunks: [2]), ["fs"] = 5 });
        Assert.Equal(names, Read(file).Names());
    }

    [Fact]
    public void A_long_block_may_come_before_the_superblock() =>
        Assert.Equal(Read(Groups).Values(), Read([.. new byte[1 << 17], .. Groups]).Values());

    [Fact]
    public void Lengths_may_be_narrower_than_addresses()
    {
        var file = new OldHdf5Writer(lengthBytes: 4);
        var recording = ReadRoot(file, ("labels", file.Strings("a", "bc")), ("m", file.Dataset([3, 2], [9, 2, 3, 4, 5, -1])));
        Assert.Equal(["a", "bc"], recording.Names());
        Assert.Equal([2, 4, -1], recording.Values(1));
    }

    [Theory]
    [InlineData(0x810, -1)]
    [InlineData(0x10, 4095)]
    public void An_integer_may_use_some_of_its_bits(int kind, double allSet)
    {
        var file = new OldHdf5Writer();
        long v = file.Typed([2], [kind, 2, (12 << 16) | 2], Of<ushort>(0x3FFC, 0xC017));
        Assert.Equal([allSet, 5], ReadRoot(file, ("v", v)).Values());
    }

    [Fact]
    public void Chunks_at_the_edge_may_be_unfiltered()
    {
        var file = new OldHdf5Writer();
        Assert.Equal([7, 1, 4], ReadRoot(file, ("v", file.WithPlainEdge([7, 1, 4]))).Values());
    }

    [Fact]
    public void A_complex_field_is_passed_over()
    {
        var file = new OldHdf5Writer();
        byte[] single = Of(0x1F2051, 4, 32 << 16, 0x17000817, 127);
        byte[] record = [.. Of(0x256, 12), .. "z\0\0"u8, .. Of(0x15B, 8), .. single, .. "v\0"u8, 8, .. single, 0, 0];
        int[] words = [.. record.Chunk(4).Select(word => BitConverter.ToInt32(word))];
        Assert.Equal([3, 2], ReadRoot(file, ("r", file.Typed([2], words, Of(0f, 0, 3, 0, 0, 2)))).Values());
    }

    [Fact]
    public void What_is_unwritten_or_an_unreadable_setting_is_left_out()
    {
        var file = new OldHdf5Writer();
        var recording = ReadRoot(file, ("n", file.Chunked(1, filter: 6, (0, [1, 0]))), ("v", file.Dataset([2], [7, 1])),
            ("w", file.Typed([9], [0x810, 2, 16 << 16], null)));
        Assert.Contains("'n' (an unknown compression), 'w' (never written)", Assert.Single(recording.Warnings).Message);
        AssertRefused(() => ReadRoot(file, ("v", file.Chunked(2, filter: 6, (0, [1, 0])))), "filter 6", "h5repack");
    }

    [Fact]
    public void Mat_73_characters_have_the_size_of_their_type()
    {
        var file = new OldHdf5Writer();
        long units = file.Typed([2, 1], [0x10, 4, 32 << 16], Of<int>('m', 'V'), "char");
        long root = file.Group(("units", units), ("v", file.Dataset([1, 2], [7, 1])));
        Assert.Equal(["mV"], Read(file.Finish(root, asMat: true), new() { RateHz = 1 }).Units());
    }

    private static Recording ReadRoot(OldHdf5Writer file, params (string, long)[] members) =>
        Read(file.Finish(file.Group(members), asMat: false), new() { RateHz = 1 });
}
