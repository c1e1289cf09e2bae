using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Sweeps and stray values, from the file to the fit. The lab's Z is sin θ, whose RMS is 1/√2.</summary>
public sealed class UntidyInputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, -9999, 20)]
    [InlineData(1, -9999, 20)]
    [InlineData(0, 431.7, 2)]
    public void Wild_samples_count_as_missing_and_are_named(int channel, double wild, int count)
    {
        var lab = new Lab(seed: 1);
        double[] drive = lab.Noise();
        double[][] channels = [lab.Wave(lab.Phase(drive)), drive];
        for (int i = 1; i <= count; i++)
            channels[channel][350 * i] = wild;

        var result = new AnalysisJob(_folder.Write("a.csv", Lab.Csv(("x", channels[0]), ("stimulus", channels[1])))).Run().Result;

        Assert.Contains("at 7 s", Assert.Single(result.Warnings, warning => warning.Code == "wild-samples").Message);
        Assert.Equal(Math.Sqrt(0.5), result.Responses[0].Z.Rms, 0.1);
    }

    [Fact]
    public void A_pulse_that_a_long_gap_cuts_is_left_out()
    {
        var lab = new Lab(seed: 1, seconds: 400);
        double[] drive = lab.Pulses();
        int cut = Array.FindIndex(drive, drive.Length / 2, level => level > 0) + 2;
        string[] rows = Lab.Csv(("x", lab.Wave(lab.Phase(drive))), ("stimulus", drive)).Split('\n');
        string path = _folder.Write("a.csv", string.Join('\n', rows.Select((row, i) => i > cut ? "1000" + row : row)));

        var response = new ResponseJob(path) { Signal = "x" }.Run().Result.Responses[0];

        Assert.Equal(Math.Sqrt(0.5), response.Z.Rms, 0.1);
    }

    [Fact]
    public void The_blocks_of_one_file_are_pooled_as_trials()
    {
        string path = _folder.Write("blocks.txt", string.Concat(Enumerable.Range(1, 3).Select(block =>
        {
            var lab = new Lab(block, seconds: 60);
            double[] drive = lab.Noise();
            string rows = Lab.Csv(("x", lab.Wave(lab.Phase(drive))), ("stimulus", drive)).Split('\n', 2)[1].Replace(',', '\t');
            return $"Interval=\t0.02 s\nChannelTitle=\tx\tstimulus\n{rows}\n";
        })));

        var pooled = new AnalysisJob(path).Run().Result;
        var second = new ResponseJob(path) { Signal = "x", Reading = new() { Segment = 2 } }.Run().Result;

        Assert.InRange(pooled.Responses[0].Cycles, 170, 180);
        Assert.Equal(Math.Sqrt(0.5), pooled.Responses[0].Z.Rms, 0.1);
        Assert.InRange(second.Responses[0].Cycles, 55, 60);
        Assert.InRange(new PhaseJob(path) { Signal = "x" }.Run().Result.Oscillators[0].Cycles, 165, 180);
    }

    [Fact]
    public void A_packet_counter_is_no_oscillator()
    {
        var lab = new Lab(seed: 1, seconds: 40);
        double[] wave = lab.Wave(lab.Phase());
        string path = _folder.Write("a.csv", Lab.Csv(("packet", [.. wave.Select((_, i) => i % 100.0)]), ("x", wave)));

        Assert.Equal("x", Assert.Single(new AnalysisJob(path).Run().Result.Oscillators).Name);
        Assert.Equal("x", Assert.Single(new PhaseJob(path).Run().Result.Oscillators).Name);
    }

    [Fact]
    public void Events_beyond_the_recording_are_named_in_the_result()
    {
        var lab = new Lab(seed: 1, seconds: 40);
        var job = new PhaseJob(_folder.Write("a.csv", Lab.Csv(("x", lab.Wave(lab.Phase())))))
        {
            Events = _folder.Write("e.txt", string.Concat(Enumerable.Range(0, 50).Select(second => $"{second}.5\n"))),
        };

        Assert.StartsWith("10 of the 50",
            Assert.Single(job.Run().Result.Warnings, warning => warning.Code == "events-outside").Message);
    }
}
