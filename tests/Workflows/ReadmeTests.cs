using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

public class ReadmeTests
{
    [Fact]
    public void The_library_sample_gives_the_circuit_s_true_Z()
    {
        var recording = RecordingFile.Read(Repository.Sample("led-pulses.csv"));
        var phase = new ThresholdPhase().Estimate(recording["V2"]);
        var response = new BayesianResponse().Fit(phase, recording["Stimulus"]);
        double z = response.Model.Z.At(Math.PI);

        var truth = RecordingFile.Read(Repository.Sample("led-truth.csv"), new() { RateHz = 1 });
        double origin = Core.Numerics.Angle.Align(phase.Waveform, new(truth["v2"].Values)).Shift;
        var exact = new PeriodicCurve(truth["z"].Values);
        Assert.Equal(exact.At(Math.PI + origin), z, 0.5);
        Assert.InRange(new PhaseOscillator(theta => exact.At(theta + origin)).ErrorOf(response.Model.Z), 0, 0.2);
    }
}
