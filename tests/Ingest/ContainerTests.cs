using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;

namespace PhaseFit.Ingest.Tests;

public sealed class ContainerTests
{
    private static readonly ReadOptions OneHertz = new() { RateHz = 1 };

    internal static byte[] Structs => Mat(
        MatCompressed(MatStruct("run", ("time", MatVector("", 2, 2.5, 3)), ("v", MatVector("", 5, 1, 7)))),
        MatArray("m", 6, [2, 3], MatElement(2, [9, 4, 2, 5, 3, 1])), MatVector("Fs", 8));

    [Theory]
    [InlineData("3, 2", false, new short[] { 9, 4, 2, 5, 3, 1 })]
    [InlineData("3, 2", true, new short[] { 9, 2, 3, 4, 5, 1 })]
    [InlineData("2, 3", false, new short[] { 9, 2, 3, 4, 5, 1 })]
    [InlineData("2, 1, 3", true, new short[] { 9, 4, 2, 5, 3, 1 })]
    public void Neither_order_of_an_array_mixes_its_channels(string shape, bool fortran, short[] stored)
    {
        var recording = Read(Npy("'>i2'", shape, BigEndian(stored), fortran), OneHertz);
        Assert.Equal([[9, 2, 3], [4, 5, 1]], new[] { recording.Values(), recording.Values(1) });
    }

    [Fact]
    public void An_array_gives_no_rate()
    {
        Assert.Null(Assert.Single(Inspect(Npy(3, 1, 2)).Channels).SampleRateHz);
        AssertRefused(() => Read(Npy(3, 1, 2)), "--rate");
    }

    [Fact]
    public void A_first_column_that_only_rises_is_time()
    {
        var recording = Read(Npy("'<f8'", "3, 2", Of(0, 5, 0.5, 4, 1, 6)));
        Assert.Equal([5, 4, 6], recording.Values());
        Assert.Equal(2, recording.Time().RateHz);
        Assert.NotEmpty(recording.Warning("time-assumed"));
    }

    [Fact]
    public void Records_are_channels_under_their_fields()
    {
        byte[] data = Concat(new[] { 0, 10, 40 }.Select(time => Concat([Of(time), [0, 0], Of(1f - time)])));
        var recording = Read(Npy("[('time_ms', '<i4'), ('', '|V2'), ('v', '<f4')]", "3,", data));
        Assert.Equal([1, -9, -39], recording["v"].Values.ToArray());
        Assert.Equal(0.01, recording.Time()[1]);
    }

    [Fact]
    public void An_archive_gives_names_and_a_rate()
    {
        var recording = Read(Zip(("data.npy", Npy("'|u1'", "2, 3", [3, 1, 2, 6, 5, 4])), ("sfreq.npy", Npy(256)),
            ("ch_names.npy", Npy("'<U1'", "2,", Of<int>('L', 'R')))));
        Assert.Equal(["L", "R"], recording.Names());
        Assert.Equal(256, recording.Time().RateHz);
    }

    [Fact]
    public void A_size_beyond_the_file_is_not_believed()
    {
        var recording = Read(Npy("'<f8'", "1000000000000,", Of(3.0, 1)), OneHertz);
        Assert.Equal([3, 1], recording.Values());
        Assert.Contains("2 of the", recording.Warning("cut-off"));
    }

    [Theory]
    [InlineData("'|O'", "pickled")]
    [InlineData("[('a', '<f8'), ('b', '|O')]", "pickled")]
    [InlineData("'<c16'", "complex")]
    public void What_is_not_a_real_number_is_refused(string type, string cause) =>
        AssertRefused(() => Read(Npy(type, "2,", new byte[32])), cause);

    [Fact]
    public void A_field_is_timed_by_its_struct_and_a_matrix_by_the_rate()
    {
        var recording = Read(Structs);
        Assert.Equal(["v", "m_1", "m_2"], recording.Names());
        Assert.Equal([(2, 2), (0, 8), (0, 8)], recording.Channels.Select(signal => (signal.Time.Start, signal.Time.RateHz)));
        Assert.Equal([4, 5, 1], recording.Values(2));
    }

    [Fact]
    public void Times_in_doubt_need_a_rate()
    {
        byte[] signal = MatVector("v", 5, 1, 7);
        AssertRefused(() => Read(Mat(MatVector("time", 0, 2, 1), signal)), "backwards at sample 3", "--rate");
        AssertRefused(() => Read(Mat(MatVector("t1", 0, 1, 2), MatVector("t2", 0, 2, 4), signal)), "'t1'", "'t2'");
        AssertRefused(() => Read(Mat(MatVector("fs", 10), MatVector("dt", 0.5), signal)), "'fs'", "'dt'");
    }

    [Fact]
    public void A_rate_beside_a_time_axis_does_not_time_a_spectrum()
    {
        var summary = Inspect(Mat(MatVector("t", 0, 1, 2), MatVector("v", 5, 1, 7), MatVector("psd", 2, 1), MatVector("fs", 1)));
        Assert.Equal([1, null], summary.Channels.Select(channel => channel.SampleRateHz));
    }

    [Fact]
    public void Nesting_has_a_limit()
    {
        byte[] nested = Enumerable.Range(0, 20).Aggregate(MatVector("", 1, 2), (inner, _) => MatStruct("s", ("s", inner)));
        AssertRefused(() => Read(Mat(nested)), "limit of 16");
    }

    [Fact]
    public void Level_4_gives_an_interval_and_a_start()
    {
        var time = Read([.. Mat4("A", 3, 1, 2), .. Mat4("Tinterval", 0.001), .. Mat4("Tstart", -1)]).Time();
        Assert.Equal((3, 1000, -1), (time.Count, time.RateHz, time.Start));
    }

    [Fact]
    public void A_vector_is_a_file_of_events()
    {
        Assert.Equal([0.5, 2], With(Npy(0.5, 2), path => EventFile.Read(path)).Times.ToArray());
        Assert.Equal([0.5, 2], With(Mat(MatVector("spikes_ms", 500, 2000)), path => EventFile.Read(path)).Times.ToArray());
        AssertRefused(() => With(Npy(2, 0.5), path => EventFile.Read(path)), "Item 2");
    }
}
