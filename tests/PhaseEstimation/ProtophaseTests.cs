using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

public class ProtophaseTests
{
    [Fact]
    public void The_Hilbert_angle_of_two_harmonics_leads_as_its_closed_form()
    {
        // The analytic signal is e^(iθ)(1 + a·e^(iθ)), whose maximum is at θ = 0.
        const double A = 0.3;
        var signal = Sample(time => Math.Cos(Math.Tau * time) + A * Math.Cos(2 * Math.Tau * time));

        var account = new HilbertPhase().Estimate(signal).Account;

        Assert.All(Angle.Tabulate(64, phase => phase), phase =>
        {
            double lead = Math.Atan2(A * Math.Sin(phase), 1 + A * Math.Cos(phase));
            Assert.Equal(lead, account.ProtophaseLead!.At(phase), 0.01);
            Assert.Equal(lead, account.HilbertLead!.At(phase), 0.01);
        });
    }

    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(1.43, 0.5)]
    [InlineData(1.77, 0.5)]
    public void The_extended_transform_restores_the_modulation_that_the_plain_one_halves(double hertz, double plainGain)
    {
        const double Depth = 0.04;
        var signal = Sample(time => Math.Cos(Math.Tau * time + Depth * Math.Sin(Math.Tau * hertz * time)));

        Assert.Equal(plainGain, Gain(new HilbertPhase().Estimate(signal)), 0.05);
        Assert.Equal(1, Gain(new ExtendedHilbertPhase().Estimate(signal)), 0.1);

        double Gain(Phase phase)
        {
            double[] times = [.. Enumerable.Range(0, 10000).Select(i => 10 + i / 100.0)];
            double mean = times.Average(time => phase.At(time) - Math.Tau * time);
            return times.Average(time =>
                2 * (phase.At(time) - Math.Tau * time - mean) * Math.Sin(Math.Tau * hertz * time)) / Depth;
        }
    }

    [Fact]
    public void The_wavelet_follows_a_wide_drift_through_noise_as_large_as_the_signal()
    {
        var run = new Bench(Shapes.Sine) { Drift = 0.3, Noise = 0.5, Cycles = 300 }.Record();

        var phase = new AutomaticPhase().Estimate(run.Signal);

        Assert.Equal("wavelet", phase.Account.Method);
        Assert.InRange(phase.Cycles.Count, 290, 300);
        Assert.InRange(run.TimingError(phase), 0, 0.025);
    }

    [Theory]
    [InlineData(7.3, 4)]
    [InlineData(40, 16)]
    [InlineData(1000, 32)]
    public void There_are_no_more_knots_than_the_samples_allow(double samplesPerCycle, int knots)
    {
        var run = new Bench(Shapes.Sine) { SamplesPerCycle = samplesPerCycle, Cycles = 40 }.Record();

        var phase = new HilbertPhase().Estimate(run.Signal);

        Assert.Equal((knots - 1) * phase.Cycles.Count, phase.InnerKnots.Length);
    }

    [Fact]
    public void A_plane_needs_an_open_loop_on_one_clock()
    {
        var x = Sample(time => Math.Cos(Math.Tau * time));

        Assert.Throws<UnanswerableException>(() => new PlanePhase(Sample(time => 1 - 2 * Math.Cos(Math.Tau * time))).Estimate(x));
        Assert.Throws<UnanswerableException>(() => new PlanePhase(Sample(time => Math.Sin(7.7 * time))).Estimate(x));
        Assert.Throws<InputException>(() => new PlanePhase(new Bench(Shapes.Sine).Record().Signal).Estimate(x));
    }

    [Theory]
    [InlineData("sine", false, "hilbert")]
    [InlineData("sine", true, "threshold")]
    [InlineData("spike", false, "threshold")]
    [InlineData("flash", false, "threshold")]
    public void The_default_picks_from_the_waveform_and_says_why(string shape, bool forResponse, string method)
    {
        var run = new Bench(Shapes.ByName[shape]).Record();

        var account = new AutomaticPhase { ForResponse = forResponse }.Estimate(run.Signal).Account;

        Assert.Equal(method, account.Method);
        Assert.NotEmpty(account.Reason);
    }

    private static Signal Sample(Func<double, double> function)
    {
        const double Rate = 128.37;
        double[] values = [.. Enumerable.Range(0, (int)(120 * Rate)).Select(i => function(i / Rate))];
        return new("x", TimeBase.Uniform(values.Length, Rate), values);
    }
}
