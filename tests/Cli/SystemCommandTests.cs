using PhaseFit.Forward;
using PhaseFit.Reporting;
using PhaseFit.Support;
using PhaseFit.Validation;

namespace PhaseFit.Cli.Tests;

public sealed class SystemCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_fit_to_the_simulated_switching_flasher_agrees_with_its_hybrid_adjoint()
    {
        Run("lab", "simulate", "switching-flasher");
        Run("fit", "prc", FileOf("lab", "recording.csv"), "--signal", "v", "--stimulus", "stimulus");
        var comparison = Run("check", "validate", "switching-flasher", "--fit", _folder.PathOf("fit")).Validation!.Comparisons[0];

        Assert.Equal(Agreement.Agrees, comparison.Comparison.Agreement);
        Assert.Equal(1, comparison.Comparison.Gain, 0.05);
    }

    [Fact]
    public void Both_sides_of_a_jump_reach_the_result_and_its_table()
    {
        var reduction = Run("out", "reduce", "integrate-and-fire").Reduction!;
        var jump = Assert.Single(reduction.Jumps);

        Assert.Equal(SystemKind.Hybrid, reduction.Kind);
        Assert.Equal(3, jump.ZBefore / jump.ZAfter, 1e-9);
        Assert.Equal(2, File.ReadAllLines(FileOf("out", "jumps.csv")).Length);
    }

    [Fact]
    public void A_pattern_gets_its_fields_and_is_simulated_through_its_phase()
    {
        string model =
            _folder.Write("line.ode", "u(0)=1+x/9\nspace x=0:4:8\nu'=u-v-u*(u^2+v^2)\nv'=u+v-v*(u^2+v^2)\ndiffuse u=1, v=1");
        var result = Run("out", "reduce", model);

        Assert.Empty(result.Warnings);
        Assert.Equal(0, result.Reduction!.CellError!.Value, 1e-9);
        Assert.Equal(0.25, Assert.Single(result.Reduction!.Space).Centres[0]);
        Assert.Equal(1 + 2 * 32 * 8, File.ReadAllLines(FileOf("out", "fields.csv")).Length);
        Assert.Contains("The fields", File.ReadAllText(FileOf("out", "report.html")));
        Assert.Contains(Run("lab", "simulate", model, "--cycles", "5").Warnings, warning => warning.Code == "phase-dynamics");
        Assert.DoesNotContain(Run("many", "network", model, "--nodes", "4").Warnings, warning => warning.Code == "strong-input");
    }

    [Fact]
    public void The_extras_are_read_back_and_a_collective_phase_is_simulated_and_validated()
    {
        var reduction = Run("out", "reduce", "stuart-landau", "--plane-points", "4", "--amplitude", "--noise-strength", "0.1",
            "--slow", "alpha=1+t/100", "--duration", "20", "--detunings", "0,0", "--links", "1to2,2to1").Reduction!;

        Assert.Equal(-2, reduction.Amplitude!.Exponent, 1e-8);
        Assert.Equal(0.005, reduction.Noise!.Diffusion, 1e-8);
        Assert.Equal(2 * 20 + 2, reduction.SlowInput!.Course[^1].Phase, 1e-4);
        Assert.All(reduction.Collective!.Nodes, node => Assert.Equal(0.5, node.Weight, 1e-6));
        var truth = Run("lab", "simulate", FileOf("out", "result.json"), "--cycles", "5").Simulation!;
        Assert.Equal(reduction.Collective.Z.Value, truth.Z!.Value, (a, b) => Math.Abs(a - b) < 1e-9);
        var trip = Run("trip", "validate", FileOf("out", "result.json"), "--strengths", "0.1", "--seeds", "2", "--cycles", "200");
        Assert.InRange(trip.Validation!.RoundTrip[0].Error!.Value, 0, 0.15);
    }

    [Fact]
    public void Predictions_take_a_collective_phase()
    {
        var collective = Run("out", "reduce", "stuart-landau", "--plane-points", "4", "--input", "y", "--population", "0.02",
            "--noise-strength", "0.06").Reduction!.Collective!;
        var call =
            Call.Of(["predict", "forcing", _folder.PathOf("out"), "--amplitude", "0.001", "--out", _folder.PathOf("lock")]);

        // Z is a sinusoid, so a sine locks over its amplitude times Z's.
        Assert.True(call.Code == 0, call.Error);
        Assert.Contains(
            FormattableString.Invariant($"is {0.001 * Math.Sqrt(2) * collective.Z.Rms:G3} rad/s wide"), call.Output);
    }

    [Theory]
    [InlineData(2, "needs --duration", "van-der-pol", "--slow", "mu=1+t/99")]
    [InlineData(2, "needs noise", "van-der-pol", "--population", "0.1")]
    [InlineData(2, "GB of memory", "pinned-spiral", "--set", "cells=100000")]
    [InlineData(3, "needs smooth", "izhikevich", "--amplitude")]
    [InlineData(3, "does not lock", "van-der-pol", "--detunings", "0,0.1", "--links", "1to2")]
    public void What_cannot_be_done_gets_its_cause(int code, string cause, params string[] arguments)
    {
        var call = Call.Of(["reduce", .. arguments, "--out", _folder.PathOf("out")]);

        Assert.Equal(code, call.Code);
        Assert.Contains(cause, call.Error);
    }

    private string FileOf(string folder, string name) => Path.Combine(_folder.PathOf(folder), name);

    private Result Run(string folder, params string[] arguments)
    {
        var call = Call.Of([.. arguments, "--out", _folder.PathOf(folder)]);
        Assert.True(call.Code == 0, call.Error);
        return Result.Read(FileOf(folder, Result.FileName));
    }
}
