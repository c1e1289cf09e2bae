using System.Text;
using PhaseFit.Ingest.Tests.Writers;
using PhaseFit.Support;
using PureHDF;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;

namespace PhaseFit.Ingest.Tests;

/// <summary>Programs that keep a recording in a container or in several files, by a schema of their own.</summary>
public sealed class ConventionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NWB_timestamps_are_seconds_whatever_their_interval()
    {
        var stamps = new H5Dataset(new[] { 7, 7.5, 9 }) { Attributes = { ["interval"] = 1 } };
        var recording = Read(H5(new()
        {
            ["acquisition"] = new H5Group { ["v"] = new H5Group { ["data"] = new[] { 5.0, 4, 6 }, ["timestamps"] = stamps } },
            ["general"] = new H5Group { ["depth"] = new[] { 1.0, 2, 3 } },
        }));
        var time = Assert.Single(recording.Channels).Time;
        Assert.Equal((7, 7.5, 9), (time[0], time[1], time[2]));
    }

    [Fact]
    public void NWB_series_may_share_their_timestamps_by_a_link()
    {
        var file = new OldHdf5Writer();
        long first = file.Linking(("data", file.Dataset([3], [5, 4, 6])), ("timestamps", file.Dataset([3], [2, 4, 6])));
        long second = file.Linking(("data", file.Dataset([3], [1, 0, 1])), ("timestamps", "/acquisition/a/timestamps"));
        var recording = Read(file.Finish(file.Linking(("acquisition", file.Linking(("a", first), ("b", second)))), asMat: false));
        Assert.Equal([(2.0, 0.5), (2.0, 0.5)], recording.Channels.Select(signal => (signal.Time.Start, signal.Time.RateHz)));
    }

    [Fact]
    public void NWB_gains_come_before_the_offset_and_time_comes_first()
    {
        var data = new H5Dataset(Enumerable.Repeat((short)10, 70 * 80).ToArray(), fileDims: [70, 80])
        {
            Attributes = { ["conversion"] = 0.5, ["offset"] = 100.0 },
        };
        var series = Series(data, start: 3);
        series["channel_conversion"] = Enumerable.Range(1, 80).Select(gain => (double)gain).ToArray();
        var recording = Read(H5(new() { ["acquisition"] = new H5Group { ["v"] = series } }));
        Assert.Equal((80, 70, 3), (recording.Channels.Count, recording.Time().Count, recording.Time().Start));
        Assert.Equal((105, 115), (recording.Values()[0], recording.Values(2)[69]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NWB_sweeps_meet_their_own_stimuli(bool areNumbered)
    {
        // The stimuli's names run the other way, and the voltage clamp's sweeps are longer.
        H5Group Sweep(int number, string unit, params double[] values) => Series(
            new(values) { Attributes = { ["unit"] = unit } }, areNumbered ? 0 : 10 * number, areNumbered ? number : null);
        byte[] file = H5(new()
        {
            ["acquisition"] = new H5Group
            {
                ["data_01_AD0"] = Sweep(1, "amperes", 9, 9, 9),
                ["data_02_AD0"] = Sweep(2, "amperes", 9, 9, 9),
                ["data_03_AD0"] = Sweep(3, "volts", 1, 2),
                ["data_04_AD0"] = Sweep(4, "volts", 3, 4),
            },
            ["stimulus"] = new H5Group
            {
                ["presentation"] = new H5Group { ["i_1"] = Sweep(4, "amperes", 30, 40), ["i_2"] = Sweep(3, "amperes", 10, 20) },
            },
        });
        var sweeps = Segments(file);
        Assert.Equal(["volts", "amperes"], sweeps[0].Units());
        Assert.Equal([[1, 2], [10, 20], [3, 4], [30, 40]], sweeps.SelectMany(sweep => new[] { sweep.Values(), sweep.Values(1) }));
        Assert.Contains("clamp mode", sweeps[0].Warning("skipped-channel"));
        Assert.Equal([3, 4], Read(file, new() { Channels = ["acquisition/data_04_AD0/data"] }).Values());
    }

    [Fact]
    public void NWB_series_at_the_same_time_are_channels() => Assert.Equal(2, Read(H5(new()
    {
        ["acquisition"] = new H5Group { ["ch1"] = Series(new(new[] { 1.0, 2 }), 0), ["ch2"] = Series(new(new[] { 3.0, 4 }), 0) },
    })).Channels.Count);

    [Fact]
    public void NWB_units_are_parted_by_their_index()
    {
        byte[] file = H5(new()
        {
            ["units"] = new H5Group
            {
                ["id"] = new[] { 4, 9 },
                ["spike_times"] = new[] { 1, 2, 3, 0.5, 2.5 },
                ["spike_times_index"] = new[] { 3, 5 },
            },
        });
        Assert.Equal(["unit 4: 1 2 3", "unit 9: 0.5 2.5"], Events(file));
        Assert.Equal([0.5, 2.5], With(file, path => EventFile.Read(path, new() { EventName = "unit 9" })).Times.ToArray());
    }

    [Fact]
    public void Spike2_scales_integers_and_leaves_real_values()
    {
        static byte[] Channel(string title, byte[] values) => MatStruct(title + "_Ch", ("title", Text("", title)),
            ("interval", MatVector("", 0.25)), ("scale", MatVector("", 0.5)), ("offset", MatVector("", 1)), ("values", values));
        var recording = Read(Mat(
            Channel("ECG", MatArray("", 10, [2, 1], MatElement(3, Of<short>(4, 8)))), Channel("BP", MatVector("", 4.5, 8))));
        Assert.Equal([[3, 5], [4.5, 8]], [recording["ECG"].Values.ToArray(), recording["BP"].Values.ToArray()]);
        Assert.Equal(4, recording.Time().RateHz);
    }

    [Fact]
    public void Biopacs_isi_is_the_time_between_samples()
    {
        var time = Read(
            Mat(MatVector("data", 5, 4), MatVector("isi", 2), Text("isi_units", "ms"), MatVector("start_sample", 500))).Time();
        Assert.Equal((500, 0.5), (time.RateHz, time.Start));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void EEGLAB_has_its_samples_beside_it_and_parts_them_at_boundaries_or_epochs(int epochs)
    {
        _folder.Write("a.fdt", Of(1f, 10, 2, 20, 3, 30, 4, 40));
        string set = _folder.Write("a.set", Mat(MatVector("srate", 4), MatVector("nbchan", 2), MatVector("pnts", 4 / epochs),
            MatVector("trials", epochs), Text("data", "renamed.fdt"), MatStruct("chanlocs", ("labels", Text("", "Cz"))),
            MatStruct("event", ("type", Text("", epochs == 1 ? "boundary" : "tone")), ("latency", MatVector("", 2.5)))));
        var segments = RecordingFile.ReadSegments(set);
        Assert.Equal(["Cz", "data_2"], segments[0].Names());
        Assert.Equal([[10, 20], [30, 40]], segments.Select(segment => segment.Values(1)));
        Assert.Equal(0.375, RecordingFile.ReadEvents(set)[0].Times[0]);
        Assert.Equal(2, RecordingFile.FilesOf(_folder.Root).Count);
    }

    [Theory]
    [InlineData("MULTIPLEXED", new short[] { 1, 10, 2, 20, 3, 30 })]
    [InlineData("VECTORIZED", new short[] { 1, 2, 3, 10, 20, 30 })]
    public void BrainVision_is_read_from_any_of_its_files(string order, short[] samples)
    {
        _folder.Write("a.eeg", Of(samples));
        _folder.Write("a.vmrk", "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,3,1,0\n");
        _folder.Write("a.vhdr",
            Encoding.Latin1.GetBytes("Brain Vision Data Exchange Header File Version 1.0\r\n[Common Infos]\r\n"
            + $"DataFile=old.eeg\r\nMarkerFile=$b.vmrk\r\nDataOrientation={order}\r\nNumberOfChannels=2\r\n"
            + "SamplingInterval=4000\r\n"
            + "[Binary Infos]\r\nBinaryFormat=INT_16\r\n[Channel Infos]\r\nCh1=Cz,,0.5,µV\r\nCh2=a\\1b,,,mV\r\n"));
        foreach (string name in new[] { "a.vhdr", "a.eeg", "" })
        {
            var recording = RecordingFile.Read(_folder.PathOf(name));
            Assert.Equal([("Cz", "µV"), ("a,b", "mV")], recording.Channels.Select(signal => (signal.Name, signal.Unit)));
            Assert.Equal([[0.5, 1, 1.5], [10, 20, 30]], [recording.Values(), recording.Values(1)]);
        }

        Assert.Equal(["S  1: 0.008"], RecordingFile.ReadEvents(_folder.PathOf("a.vhdr")).Listed());
        Assert.Equal(3, RecordingFile.FilesOf(_folder.PathOf("a.vhdr")).Count);
    }

    [Theory]
    [InlineData("MULTIPLEXED", "DecimalSymbol=.\nSkipLines=1", "Cz EOG left\r\n1.5 10\r\n-2 NaN\r\n3e0   30 \r\n")]
    [InlineData("VECTORIZED", "DecimalSymbol=,\nSkipColumns=1", "Cz  1,5 -2 3\nEOG left\t10 NaN 30")]
    public void BrainVision_samples_may_be_text(string order, string layout, string samples)
    {
        string header = _folder.Write("a.vhdr", "BrainVision Data Exchange Header File Version 2.0\n[Common Infos]\n"
            + $"DataFile=a.dat\nDataFormat=ASCII\nDataOrientation={order}\nNumberOfChannels=2\nSamplingInterval=4000\n"
            + $"[ASCII Infos]\n{layout}\n[Channel Infos]\nCh1=Cz,,,µV\nCh2=EOG left,,0.5,µV\n");
        _folder.Write("a.dat", samples);

        var recording = RecordingFile.Read(header);

        Assert.Equal([[1.5, -2, 3], [5, double.NaN, 15]], [recording.Values(), recording.Values(1)]);
        Assert.Equal(250, recording.Time().RateHz);
        _folder.Write("a.dat", samples.Replace("NaN", ""));
        AssertRefused(() => RecordingFile.Read(header), "of 'a.dat'", "number");
    }

    [Fact]
    public void A_WFDB_header_may_be_Latin_1()
    {
        _folder.Write("r.dat", Of<short>(1, 2));
        string header = _folder.Write("r.hea", Encoding.Latin1.GetBytes("r 1 250 2\nr.dat 16 200/µV 16 0 0 0 0 ECG\n"));
        Assert.Equal(["µV"], RecordingFile.Read(header).Units());
    }

    private static byte[] Text(string name, string text) => MatArray(name, 4, [1, text.Length], MatElement(16, Utf8(text)));

    private static H5Group Series(H5Dataset data, double start, int? sweep = null)
    {
        var series = new H5Group
        {
            ["data"] = data,
            ["starting_time"] = new H5Dataset(new[] { start }) { Attributes = { ["rate"] = 4.0 } },
        };
        if (sweep is { } number)
            series.Attributes["sweep_number"] = number;
        return series;
    }
}
