using PhaseFit.Ingest.Tests.Writers;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests;

public sealed class AbfTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Sweeps_are_segments_with_each_input_scaled(int version)
    {
        var sweeps = Segments(Instruments.Abf(version));
        Assert.Equal([0, 5], sweeps.Starts());
        Assert.Equal(["Vm", "Im"], sweeps[1].Names());
        Assert.Equal(["mV", "pA"], sweeps[1].Units());
        Assert.Equal([[2, 3], [1, 2], [4, 5], [3, 4]], sweeps.SelectMany(sweep => new[] { sweep.Values(), sweep.Values(1) }));
        Assert.Equal(["drug: 5.001"], Events(Instruments.Abf(version)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_odd_rate_is_not_rounded(int version)
    {
        var time = Segments(Instruments.Abf(version))[0].Time();
        Assert.Equal(403.2258064516, time.RateHz, 1e-9);
        Assert.Equal(0.00248, time[1], 1e-15);
    }

    [Fact]
    public void An_old_header_has_no_table_of_telegraphs() =>
        Assert.Equal([2, 4], Segments(Instruments.Abf(1).Put(4, Of(1.3f)))[0].Values(1));

    [Fact]
    public void A_cut_sweep_is_short()
    {
        var sweeps = Segments(Instruments.Abf(2)[..^1]);
        Assert.Equal([4], sweeps[1].Values());
        Assert.Contains("has 3", sweeps[0].Warning("cut-off"));
    }

    [Theory]
    [InlineData(1, new[] { 1.0, 9, 9, 9, 9, 9, 9, 9, 9, 1 })]
    [InlineData(2, new[] { 1.0, 1, 15 / 7.0, 23 / 7.0, 31 / 7.0, 39 / 7.0, 47 / 7.0, 55 / 7.0, 9, 1 })]
    [InlineData(3, new[] { 1.0, 9, 9, 1, 1, 9, 9, 1, 1, 1 })]
    [InlineData(4, new[] { 1.0, 1, 5, 9, 5, 1, 5, 9, 5, 1 })]
    [InlineData(5, new[] { 1.0, 1, 5, 9, 5, 1, 5, 9, 5, 1 })]
    [InlineData(7, new[] { 1.0, 9, -7, 1, 1, 9, -7, 1, 1, 1 })]
    public void The_command_follows_its_epoch_after_a_64th_of_the_sweep(short shape, double[] expected)
    {
        foreach (int version in new[] { 1, 2 })
        {
            var sweep = Segments(Commanded(version, shape))[0];
            Assert.Equal(["Vm", "Im", "Cmd"], sweep.Names());
            Assert.Equal("pA", sweep.Units()[2]);
            Assert.Equal(expected, sweep.Values(2)[1..11], (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Theory]
    [InlineData(1, 2304)]
    [InlineData(2, 2048 + 44)]
    public void Each_sweep_adds_the_steps_and_may_start_at_the_last_level(int version, int keepsLevel)
    {
        Assert.Equal([1, 1, .. Enumerable.Repeat(12.0, 9), 1], Segments(Commanded(version, 1))[1].Values(2)[..12]);
        var kept = Segments(Commanded(version, 1).Put(keepsLevel, Of<short>(1)));
        Assert.Equal((9, 9, 12), (kept[0].Values(2)[^1], kept[1].Values(2)[0], kept[1].Values(2)[^1]));
    }

    [Theory]
    [InlineData(1, 2300, 2, "stimulus file")]
    [InlineData(1, 5876, 1, "alternate")]
    [InlineData(1, 2308, 6, "unknown shape")]
    [InlineData(2, 2048 + 42, 2, "stimulus file")]
    [InlineData(2, 512 + 182, 1, "alternate")]
    [InlineData(2, 3072 + 4, 61, "user list")]
    public void A_command_that_the_table_does_not_give_is_not_made_up(int version, int offset, short value, string cause)
    {
        var sweep = Segments(Commanded(version, 1).Put(offset, Of(value)))[0];
        Assert.Equal(["Vm", "Im"], sweep.Names());
        Assert.Contains(cause, sweep.Warning("command-unknown"));
    }

    /// <summary>
    /// Two sweeps of 128 samples. From a holding level of 1, an epoch of 8 + n samples goes to 9 + 3n in sweep n.
    /// </summary>
    private static byte[] Commanded(int version, short shape)
    {
        byte[] file = [.. Instruments.Abf(version), .. new byte[1008]];
        file.Put(12 * 512, Of(0, 256, 500_000, 256));
        return version == 1
            ? file.Put(10, Of(512)).Put(138, Of(256)).Put(1306, Utf8("Cmd")).Put(1346, Utf8("pA")).Put(1394, Of(1f))
                .Put(2136, Of(4)).Put(2216, Of(2)).Put(2296, Of<short>(1, 0, 1)).Put(2308, Of(shape)).Put(2348, Of(9f))
                .Put(2428, Of(3f)).Put(2508, Of(8)).Put(2588, Of(1))
            : file.Put(244, Of(512)).Put(534, Of(256)).Put(108, Of(4, 256, 1, 0)).Put(156, Of(5, 48, 1, 0, 6, 64, 1, 0))
                .Put(1536 + 44, Utf8("Vm\0mV\0Im\0pA\0Cmd")).Put(2048 + 12, Of(1f)).Put(2048 + 24, Of(5, 4))
                .Put(2048 + 40, Of<short>(1, 1)).Put(2560 + 4, [.. Of(shape), .. Of(9f, 3f), .. Of(8, 1, 4, 2)]);
    }
}
