using PhaseFit.Forward.Predictions;
using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>The same data give the same answer from a file, from memory, and from the stages called one by one.</summary>
public sealed class EveryDoorTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 1);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Wild_samples_give_the_same_Z_by_every_door()
    {
        double[] drive = _lab.Noise(), wave = _lab.Wave(_lab.Phase(drive));
        drive[3000] = -9999;
        wave[5000] = 1e6;
        string path = _folder.Write("a.csv", Lab.Csv(("V", wave), ("I", drive)));
        var recording = RecordingFile.Read(path);

        var fromFile = new ResponseJob(path) { Signal = "V" }.Run().Result.Responses[0];
        var report = (ResponseJob.Of(RecordingFile.Read(path)) with { Signal = "V" }).Run();
        var phase = new AutomaticPhase { ForResponse = true }.Estimate(recording["V"], recording["I"]);
        var byStages = new BayesianResponse().Fit(phase, recording["I"]);
        report.Write(_folder.PathOf("out"));
        var fromMemory = Result.Read(_folder.PathOf("out/result.json")).Responses[0];

        Assert.Equal(Verdict.Detected, byStages.Verdict);
        Assert.Equal<double>(fromFile.Z.Value, byStages.Model.Z.Value);
        Assert.Equal<double>(fromFile.Z.Value, fromMemory.Z.Value);
        Assert.Equal((phase.Account.Origin, byStages.PValue, byStages.Log10BayesFactor),
            (fromMemory.Origin, fromMemory.PValue, fromMemory.Log10BayesFactor));
        Assert.InRange(fromMemory.Log10BayesFactor.Value, 3, double.MaxValue);
        Assert.True(WarningKind.WildSamples.IsIn(phase.Warnings) && WarningKind.WildSamples.IsIn(byStages.Warnings));
    }

    [Fact]
    public void Each_job_takes_a_recording_in_memory_and_its_windows()
    {
        var recording = Held(("a", _lab.Wave(_lab.Phase())), ("b", _lab.Wave(_lab.Phase(period: 1.2))));
        var single = PhaseJob.Of(recording) with { Signal = "b" };

        Assert.Equal(2, AnalysisJob.Of(recording).Run().Result.Couplings.Count);
        Assert.Equal(2, CouplingJob.Of(recording).Run().Result.Couplings.Count);
        Assert.Equal(2, RhythmsJob.Of(recording).Run().Result.Rhythms.Channels.Count);
        Assert.InRange((single with { Reading = new() { To = 60 } }).Run().Result.Oscillators[0].Cycles, 46, 50);
        Assert.Equal(2, new WindowsJob(single, [new("early", null, 70), new("late", 70, null)]).Run().Result.Windows.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_users_own_angle_gives_Z_even_if_it_grows_unevenly(bool isWrapped)
    {
        double[] drive = _lab.Noise(), phase = _lab.Phase(drive);
        double[] angle = Array.ConvertAll(phase,
            each => each + 0.4 * Math.Sin(each) - (isWrapped ? Math.Tau * Math.Round(each / Math.Tau) : 0));
        Array.Fill(angle, double.NaN, 2000, 120);

        var job = AnalysisJob.Of(Held(("angle", angle), ("I", drive))) with { Stimulus = "I", Method = new AnglePhase() };
        var report = job.Run();
        report.Write(_folder.PathOf("out"));

        var z = report.Result.Responses[0].Z;
        Assert.All(Enumerable.Range(0, z.Count), i => Assert.Equal(Math.Sin(z.PhaseOf(i)), z.Value[i], 0.25));
        Assert.Contains(report.Result.Warnings, warning => warning.Code == "gap");
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(180 / Math.PI)]
    public void What_is_no_growing_angle_in_radians_is_refused(double factor)
    {
        var signal = Held(("angle", Array.ConvertAll(_lab.Phase(), each => factor * (each % Math.Tau))))["angle"];

        Assert.Contains("not an angle", Assert.Throws<InputException>(() => new AnglePhase().Estimate(signal)).Message);
    }

    [Fact]
    public void A_fit_without_a_curve_refuses_to_predict()
    {
        var recording = Held(("V", _lab.Wave(_lab.Phase())), ("I", _lab.Constant()));
        var model = new BayesianResponse().Fit(new AutomaticPhase().Estimate(recording["V"]), recording["I"]).Model;

        Assert.Contains("constant", Assert.Throws<UnanswerableException>(() =>
            Entrainment.LockingRange(model, Forcing.Sine(amplitude: 0.1))).Message);
        Assert.Throws<UnanswerableException>(() => CommonNoise.LyapunovExponent(model, Noise.White(0.1)));
        Assert.Throws<UnanswerableException>(() => ImpulseMap.Of(model, 0.1));
    }

    [Fact]
    public void A_null_gets_an_argument_error()
    {
        var signal = Held(("V", _lab.Noise()))["V"];

        Assert.Throws<ArgumentNullException>(() => AnalysisJob.Of(null));
        Assert.Throws<ArgumentNullException>(() => new PhaseJob("a.csv") { Method = null });
        Assert.Throws<ArgumentNullException>(() => new BayesianResponse().Fit(null, signal));
        Assert.Throws<ArgumentNullException>(() => new Signal("V", null, new double[3]));
        Assert.Throws<ArgumentNullException>(() => Entrainment.LockingRange(null, Forcing.Sine(amplitude: 0.1)));
    }

    [Theory]
    [InlineData("Fitting")]
    [InlineData("Simulating")]
    public void A_job_stops_within_the_step_in_which_it_is_cancelled(string step)
    {
        double[] drive = _lab.Noise();
        Job job = step == "Fitting"
            ? ResponseJob.Of(Held(("V", _lab.Wave(_lab.Phase(drive))), ("I", drive))) with { Signal = "V" }
            : new SimulationJob("stuart-landau");
        using var source = new CancellationTokenSource();
        var steps = new CancelAt(step, source);

        Assert.ThrowsAny<OperationCanceledException>(() => job.RunUntil(source.Token, steps));
        Assert.StartsWith(step, steps.Last);
    }

    private static Recording Held(params (string Name, double[] Values)[] channels) =>
        new(channels.Select(each => new Signal(each.Name, TimeBase.Uniform(each.Values.Length, Lab.RateHz), each.Values)));

    private sealed class CancelAt(string step, CancellationTokenSource source) : IProgress<JobStep>
    {
        public string Last { get; private set; }

        public void Report(JobStep value)
        {
            Last = value.Name;
            if (Last.StartsWith(step, StringComparison.Ordinal))
                source.Cancel();
        }
    }
}
