using System.Text;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests;

/// <summary>Text whose header only its own program's rules explain.</summary>
public sealed class DialectTests
{
    private const string Biopac =
        "rest.acq\nRecording on: 2025-02-21 11:05:38\n4 msec/sample\n2 channels\nPulse\nmV\nFlow\nl/s\n";

    private const string Spike2 = "\"INFORMATION\"\n\"cell.smr\"\n\n\"SUMMARY\"\n\"1\"\t\"Waveform\"\t\"Vm\"\t\"mV\"\t250\n\n"
        + "\"CHANNEL\"\t\"1\"\n\"Waveform\"\n\"\"\n\"Vm\"\n\"mV\"\t250\n\"START\"\t1.00000\t0.00400\n5.0\n4.0\n"
        + "\"GAP\"\t9.00000\t0.00400\n6.0\n7.0\n\n\"CHANNEL\"\t\"2\"\n\"Evt+\"\n\"No comment\"\n\"Spikes\"\n\n1.002\n9.001\n";

    [Theory]
    [InlineData(Biopac + "milliSec,CH1,CH7,\n,3 samples,3 samples,\n0,5.5,1,\n4,4,0,\n8,6,1,\n", 0)]
    [InlineData(Biopac + "min\tCH1\tCH7\t\n\t3\t3\t\n0\t5.5\t1\t\n6.6666667E-05\t4\t0\t\n0.00013333333\t6\t1\t\n", 0)]
    [InlineData(Biopac + "CH1\tCH7\t\n300\t300\t\n5.5\t1\t\n4\t0\t\n6\t1\t\n", 0)]
    [InlineData("\"Model Name\",\"DLM\"\n\"TraceName\",\"Pulse  \",\"Flow\"\n\"VUnit\",\"mV\",\"l/s\"\n\"SampleRate\",1000,1000\n"
        + "\"HResolution\",4.0E-03,4.0E-03\n\"HOffset\",-1.0,-1.0\n\"HUnit\",\"s\",\"s\"\n\"Time\",\"12:00:00\",\"12:00:00\"\n\n"
        + ",5.5,1.0\n,4.0,0.0\n,6.0,1.0\n", -1)]
    [InlineData("IGOR\rWAVES/D\tPulse\t'Flow'\rBEGIN\r\t5.5\t1\r\t4\t0\r\t6\t1\rEND\r"
        + "X SetScale/P x 2000,4,\"ms\", Pulse; SetScale y 0,0,\"mV\", Pulse\rX SetScale d 0,0,\"l/s\", 'Flow'\r", 2)]
    [InlineData("IGOR\nWAVES Pulse\nBEGIN\n5.5\n4\n6\nEND\nX SetScale/I x 0,0.008,\"s\", Pulse; SetScale d 0,0,\"mV\", Pulse\n"
        + "WAVES Flow\nBEGIN\n1\n0\n1\nEND\nX SetScale x 0,0.012,\"s\", Flow; SetScale d 0,0,\"l/s\", Flow\n", 0)]
    public void The_header_gives_the_names_the_units_and_the_rate(string text, double start)
    {
        foreach (var recording in new[] { Read(text), Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]) })
        {
            Assert.Equal([("Pulse", "mV"), ("Flow", "l/s")], recording.Channels.Select(signal => (signal.Name, signal.Unit)));
            Assert.Equal([[5.5, 4, 6], [1, 0, 1]], [recording.Values(), recording.Values(1)]);
            Assert.All(recording.Channels, signal => Assert.Equal(250, signal.Time.RateHz, 1e-4));
            Assert.Equal(start, recording.Time().Start);
            Assert.Empty(recording.Warnings);
        }
    }

    [Fact]
    public void Biopacs_own_number_selects_a_channel() =>
        Assert.Equal(["Flow"], Read(Biopac + "sec,CH1,CH7\n0,5,1\n0.004,4,0\n", new() { Channels = ["CH7"] }).Names());

    [Fact]
    public void Spike2_has_a_segment_after_each_gap_and_its_events_by_title()
    {
        var segments = Segments(Spike2);
        Assert.Equal([1, 9], segments.Starts());
        Assert.Equal([[5, 4], [6, 7]], segments.Select(segment => segment["Vm"].Values.ToArray()));
        Assert.Equal(("mV", 250), (segments[1].Units()[0], segments[1].Time().RateHz));
        Assert.Equal(["Spikes: 1.002 9.001"], Events(Utf8(Spike2)));
        Assert.Equal([1.002, 9.001], With(Utf8(Spike2), path => EventFile.Read(path)).Times.ToArray());
    }

    [Fact]
    public void OpenSignals_names_its_columns_in_JSON()
    {
        var recording =
            Read("# OpenSignals Text File Format\n# {\"00:07\": {\"sampling rate\": 100, \"column\": [\"nSeq\", \"A2\"]}}\n"
            + "# EndOfHeader\n" + Rows(70, i => $"{i % 16}\t{500 + i * i % 11}\t"));
        Assert.Equal(["nSeq", "A2"], recording.Names());
        Assert.Equal((100, 70), (recording.Time().RateHz, recording.Time().Count));
    }

    [Fact]
    public void A_plate_has_a_table_for_each_read_and_results_that_are_no_samples()
    {
        static string Table(string read, int value) => $"{read}\n\nTime\tT° {read}\tA1\tA2\n"
            + Rows(4, i => $"{i}:30:00\t37.0\t{value}\t{(i == 2 ? "OVRFLW" : "0.5")}") + "0:00:00\t\t\t\n\n";
        var recording =
            Read($"Date\t3/1/2024\nTime\t9:00:00 AM\n\n{Table("OD", 1)}{Table("Lum", 80)}Results\n\t1\t2\nA\t0.3\t0.4\tMax V\n");
        Assert.Equal(["T° OD", "OD/A1", "OD/A2", "T° Lum", "Lum/A1", "Lum/A2"], recording.Names());
        Assert.Equal([80, 80, 80, 80], recording["Lum/A1"].Values.ToArray());
        Assert.Equal([0.5, 0.5, double.NaN, 0.5], recording["OD/A2"].Values.ToArray());
        Assert.Equal(3600, recording.Time()[1], 1e-9);
    }
}
