using PhaseFit.Ingest.Tests.Writers;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using static PhaseFit.Ingest.Tests.Files;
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
}
