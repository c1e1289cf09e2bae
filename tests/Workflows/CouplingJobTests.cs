using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

public sealed class CouplingJobTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_sample_pair_gives_the_circuit_s_true_Gamma()
    {
        // The light of A sends 0.12 µA per volt into B, so Γ(φ) = 0.12 · ⟨Z(θ) V1(θ − φ)⟩. Both phases start at the flash.
        double[][] truth = [.. File.ReadLines(Repository.Sample("led-truth.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell =>
                double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)))];
        double[] gamma = [.. truth.Select((_, shift) =>
            0.12 * truth.Select((row, i) => row[3] * truth[(i - shift + 256) % 256][1]).Average())];
        var expected = new PeriodicCurve(Array.ConvertAll(gamma, value => value - gamma.Average()));

        var report = new AnalysisJob(Repository.Sample("led-pair.csv")).Run();

        Assert.Equal("A drives B; no sign of the reverse.", report.Answers[0].Headline);
        var found = report.Result.Couplings.Single(link => link.Source == "A").Gamma;
        Assert.InRange(new PhaseOscillator(expected.At).ErrorOf(found), 0, 0.2);
        var clear = Enumerable.Range(0, 256).Where(i => Math.Abs(expected.Value[i]) > expected.Peak / 4);
        Assert.InRange(clear.Average(i => found.Lower[i] * found.Upper[i] > 0 ? 1.0 : 0), 0.8, 1);
    }

    [Fact]
    public void A_heart_that_a_few_breaths_modulate_is_their_target_and_no_stimulus()
    {
        var lab = new Lab(seed: 1, seconds: 250);
        double[] breath = lab.Phase(period: 9.7), own = lab.Phase();
        double[] heart = [.. own.Zip(breath, (free, slow) => Math.Exp(8 * (Math.Cos(free - 0.2 * 9.7 * Math.Cos(slow)) - 1)))];
        string path = _folder.Write("a.csv", Lab.Csv(("heart", heart), ("breath", lab.Wave(breath, lopsided: 0))));

        var result = new AnalysisJob(path).Run().Result;

        Assert.Equal([Verdict.Detected, Verdict.Unidentifiable], result.Couplings.Select(link => link.Verdict));
        Assert.Equal(0.2 * Math.Tau / Math.Sqrt(2), result.Couplings[0].Strength.Value.Value, 0.09);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "simulation");
    }

    [Fact]
    public void Two_channels_of_the_flasher_are_one_oscillator()
    {
        var result = new CouplingJob(Repository.Sample("led-pulses.csv")) { Signals = ["v1", "2"] }.Run().Result;

        Assert.All(result.Couplings, link => Assert.Equal(Verdict.Unidentifiable, link.Verdict));
        Assert.Contains(result.Warnings, warning => warning.Code == "one-oscillator");
    }

    [Fact]
    public void A_waveform_and_a_file_of_events_are_coupled_and_a_still_channel_is_left_out()
    {
        var (lab, source, target) = Pair(seed: 1);
        string recording = _folder.Write("a.csv", Lab.Csv(("drive", lab.Wave(source)), ("idle", lab.Noise())));

        var result = new CouplingJob(recording) { Events = [_folder.Write("cell.txt", Lab.Events(target))] }.Run().Result;

        var found = Assert.Single(result.Couplings, link => link.Verdict == Verdict.Detected);
        Assert.Equal(("drive", "cell"), (found.Source, found.Target));
        Assert.Contains("idle", Assert.Single(result.Warnings, warning => warning.Code == "channel-left-out").Message);
    }

    [Fact]
    public void Trials_are_pooled_and_one_without_a_rhythm_is_left_out()
    {
        for (int trial = 1; trial <= 3; trial++)
        {
            var (lab, source, target) = Pair(seed: trial);
            _folder.Write($"{trial}.csv", Lab.Csv(("a", lab.Wave(source)), ("b", trial == 2 ? lab.Noise() : lab.Wave(target))));
        }

        var result = new CouplingJob(null) { Trials = _folder.Write("list.csv", "recording\n1.csv\n2.csv\n3.csv") }.Run().Result;

        Assert.Equal([Verdict.None, Verdict.Detected], result.Couplings.Select(link => link.Verdict));
        Assert.InRange(result.Oscillators[0].Cycles, 280, 300);
        Assert.Contains("Trial 2", Assert.Single(result.Warnings, warning => warning.Code == "trial-left-out").Message);
    }

    [Fact]
    public void Shared_mains_hum_is_no_link()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 60_000).Select(i => i / 1000.0).Select(time => FormattableString.Invariant(
            $"{time},{Noisy(Math.Tau * 7.3 * time + Math.Sin(time / 9), time):F4},{Noisy(Math.Tau * 7.66 * time, time):F4}"));
        double Noisy(double phase, double time) =>
            Math.Sin(phase) + 0.2 * Math.Sin(Math.Tau * 50 * time) + 0.02 * random.NextNormal();

        var result = new CouplingJob(_folder.Write("hum.csv", string.Join('\n', rows.Prepend("time,a,b")))).Run().Result;

        Assert.All(result.Couplings, link => Assert.Equal(Verdict.None, link.Verdict));
    }

    [Fact]
    public void The_result_is_read_back_whole_and_names_stay_text()
    {
        var (lab, source, target) = Pair(seed: 1);
        string recording = _folder.Write("a.csv",
            Lab.Csv(("<script>", lab.Wave(source)), ("=1+1", lab.Wave(target)), ("c", lab.Wave(lab.Phase(period: 0.93)))));
        var report = new CouplingJob(recording).Run();

        report.Write(_folder.PathOf("out"));

        var read = Result.Read(_folder.PathOf("out/result.json"));
        Assert.Equivalent(report.Result.Couplings, read.Couplings, strict: true);
        Assert.Equivalent(report.Result.CouplingSummary, read.CouplingSummary, strict: true);
        Assert.All(Directory.GetFiles(_folder.PathOf("out")).Where(path => Path.GetExtension(path) is ".html" or ".svg"),
            path => Assert.DoesNotContain("<script", File.ReadAllText(path)));
        Assert.All(Directory.GetFiles(_folder.PathOf("out"), "*.csv"), path =>
            Assert.DoesNotMatch(@"(?m)(^|,)=1", File.ReadAllText(path)));
    }

    [Fact]
    public void Too_few_oscillators_are_refused()
    {
        var lab = new Lab(seed: 1);
        string recording = _folder.Write("a.csv", Lab.Csv(("a", lab.Wave(lab.Phase())), ("b", lab.Constant())));

        Assert.Throws<InputException>(() => new CouplingJob(recording) { Signals = ["a"] }.Run());
        Assert.Contains("twice",
            Assert.Throws<InputException>(() => new CouplingJob(recording) { Signals = ["A", "1"] }.Run()).Message);
        Assert.Contains("only a oscillates",
            Assert.Throws<UnanswerableException>(() => new CouplingJob(recording).Run()).Message);
        Assert.Throws<InputException>(() => new CouplingJob(null).Run());
    }

    private static (Lab Lab, double[] Source, double[] Target) Pair(int seed)
    {
        var lab = new Lab(seed);
        double[] source = lab.Phase();
        return (lab, source, lab.Phase(Array.ConvertAll(source, phase => 0.15 * Math.Cos(phase)), period: 1.05));
    }
}
