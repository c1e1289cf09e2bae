using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Tests.Predictions;

public sealed class EntrainmentTests
{
    private static readonly PhaseModel Sinusoidal = new(1, new(Angle.Tabulate(1024, Math.Sin)));

    private static readonly PhaseModel TwoHarmonics = new(1, new(Angle.Tabulate(1024, x => Math.Sin(x) + 0.8 * Math.Cos(2 * x))));

    [Fact]
    public void A_sinusoidal_Z_locks_within_half_the_amplitude()
    {
        var range = Entrainment.LockingRange(Sinusoidal, Forcing.Sine(amplitude: 0.1));
        Assert.Equal(-0.05, range.Lowest.Value, 1e-9);
        Assert.Equal(0.05, range.Highest.Value, 1e-9);
        Assert.Equal(range.Width.Lower, range.Width.Upper);

        // Γ = 0.05 cos φ, so at Δ = 0.025 the states are at ±2π/3.
        var states = Entrainment.LockedStates(Sinusoidal, Forcing.Sine(0.1), frequency: 0.975);
        Assert.Equal([true, false], states.Select(state => state.IsStable));
        Assert.Equal(Math.Tau / 3, states[0].Phase.Value, 1e-4);
        Assert.Equal(1, states[0].Basin);
    }

    [Theory]
    [InlineData(0.049)]
    [InlineData(0.06)]
    [InlineData(-0.08)]
    public void It_slips_at_the_analytic_rate_outside(double detuning)
    {
        double exact = Math.Sign(detuning) * Math.Sqrt(Math.Max(0, detuning * detuning - 0.05 * 0.05));
        Assert.Equal(exact, Entrainment.SlipFrequency(Sinusoidal, Forcing.Sine(0.1), 1 - detuning).Value, 1e-6);
        Assert.Equal(exact, new ForcedRuns(new(Sinusoidal), Forcing.Sine(0.1), Ratio.OneToOne).Run(detuning, 400, 1).Slip, 2e-3);
    }

    [Theory]
    [InlineData(1, 2, 0.02)]
    [InlineData(2, 1, 0.02)]
    [InlineData(3, 2, 0.005)]
    public void Higher_tongues_match_the_phase_model_without_averaging(int turns, int periods, double amplitude)
    {
        var (ratio, forcing) = (new Ratio(turns, periods), Forcing.Pulses(amplitude, duty: 0.2));
        var range = Entrainment.LockingRange(TwoHarmonics, forcing, ratio);
        Assert.Equal(1, Width(new(TwoHarmonics), forcing, ratio, range) / range.Width.Value, 0.03);
    }

    [Fact]
    public void The_full_FitzHugh_Nagumo_equations_bear_the_range_out_ever_better_as_the_input_weakens()
    {
        var subject = Subject.Of(Known.FitzHughNagumo, "u");
        double[] errors = Array.ConvertAll([0.04, 0.01], amplitude =>
        {
            var range = Entrainment.LockingRange(subject.Model, Forcing.Sine(amplitude));
            double edge =
                new ForcedRuns(subject, Forcing.Sine(amplitude), Ratio.OneToOne).Edge(range.Highest.Value, range.Width.Value, -1);
            return Math.Abs(edge / range.Highest.Value - 1);
        });
        Assert.InRange(errors[0], 0, 0.05);
        Assert.InRange(errors[1], 0, errors[0] / 2);
    }

    [Theory]
    [InlineData(0.95, false)]
    [InlineData(1.05, true)]
    public void A_long_run_of_the_full_equations_slips_only_beyond_the_edge(double share, bool slips)
    {
        var (subject, forcing) = (Subject.Of(Known.FitzHughNagumo, "u"), Forcing.Sine(0.02));
        double edge = Entrainment.LockingRange(subject.Model, forcing).Highest.Value;
        Assert.Equal(slips, new ForcedRuns(subject, forcing, Ratio.OneToOne).Run(share * edge, 150, 3).Slip > 0.05 * edge);
    }

    [Fact]
    public void The_best_waveform_has_the_width_that_the_autocorrelation_allows()
    {
        // q(s) = ½ cos s + 0.32 cos 2s is least at cos s = −½/1.28, and the width is RMS · √(2 (q(0) − q(s))).
        double cos = -0.5 / 1.28, least = 0.5 * cos + 0.32 * (2 * cos * cos - 1);
        var best = Entrainment.WidestLocking(TwoHarmonics, rms: 0.1);
        Assert.Equal(0.1, best.Waveform.Rms, 1e-12);
        Assert.Equal(0.1 * Math.Sqrt(2 * (0.82 - least)), Entrainment.LockingRange(TwoHarmonics, best).Width.Value, 1e-5);
    }

    [Fact]
    public void A_recorded_waveform_is_folded_and_taken_from_its_resting_level()
    {
        double[] values = [.. Enumerable.Range(0, 1000).Select(i => 3 + 0.1 * Math.Sin(Math.Tau * i / 123.4))];
        var forcing = Forcing.Recorded(new("I", TimeBase.Uniform(1000, 100), values), period: 1.234, restingLevel: 3);
        Assert.Equal(0.05, Entrainment.LockingRange(TwoHarmonics, forcing).Highest.Value, 1e-4);
    }

    [Fact]
    public void Modes_reach_the_interval_and_errors_in_other_harmonics_do_not()
    {
        PeriodicCurve[] modes =
            [new(Angle.Tabulate(256, x => 0.1 * Math.Sin(x))), new(Angle.Tabulate(256, x => Math.Sin(5 * x)))];
        var width = Entrainment.LockingRange(new(1, Sinusoidal.Z) { Modes = modes }, Forcing.Sine(0.01)).Width;
        Assert.Equal(1 - 0.196, width.Lower / 0.01, 0.025);
        Assert.Equal(1 + 0.196, width.Upper / 0.01, 0.025);
    }

    [Fact]
    public void The_error_of_omega_moves_the_locked_phase_but_not_the_range_of_detuning()
    {
        // Γ = 0.005 cos φ, so an error of 0.0005 in Δ moves the lock by 0.1 rad.
        var model = new PhaseModel(1, Sinusoidal.Z) { Modes = [new([1e-6])], OmegaError = 5e-4 };
        var phase = Entrainment.LockedStates(model, Forcing.Sine(0.01), frequency: 1).Single(state => state.IsStable).Phase;
        var edge = Entrainment.LockingRange(model, Forcing.Sine(0.01)).Highest;

        Assert.Equal(0.196, phase.Upper - phase.Value, 0.03);
        Assert.InRange(edge.Upper - edge.Value, 0, 2e-4);
    }

    [Fact]
    public void A_fits_edges_allow_for_the_second_order()
    {
        var (subject, forcing) = (Subject.Of(Known.BuiltIn("hodgkin-huxley"), "v"), Forcing.Sine(0.2));
        var fitted = new PhaseModel(subject.Model.Omega, subject.Model.Z) { Modes = [new([1e-6])] };
        var range = Entrainment.LockingRange(fitted, forcing);
        double edge = new ForcedRuns(subject, forcing, Ratio.OneToOne).Edge(range.Highest.Value, range.Width.Value, -1);

        Assert.InRange(edge, range.Highest.Lower, range.Highest.Upper);
        Assert.InRange(range.Highest.Upper - range.Highest.Lower, 0, 0.15 * range.Width.Value);
    }

    [Fact]
    public void Modes_restore_a_band_that_is_wider_than_the_draws()
    {
        var curve = PeriodicCurve.WithMargin(new double[64], _ => Statistics.Normal95);
        double[] draw = Angle.Tabulate(64, x => 0.9 * Math.Sin(7 * x));
        var modes = JointBand.Modes(curve, [draw], 64);
        Assert.All(Enumerable.Range(0, 64), i => Assert.Equal(1, modes.Sum(mode => mode.Value[i] * mode.Value[i]), 0.02));
    }

    private static double Width(Subject subject, Forcing forcing, Ratio ratio, DetuningRange range)
    {
        var runs = new ForcedRuns(subject, forcing, ratio);
        return runs.Edge(range.Highest.Value, range.Width.Value, -1) - runs.Edge(range.Lowest.Value, range.Width.Value, +1);
    }
}
