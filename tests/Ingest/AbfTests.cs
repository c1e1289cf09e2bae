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
}
