using PhaseFit.Inference;
using PhaseFit.Support;

namespace PhaseFit.Validation.Tests;

public class ResponseValidationTests
{
    private static readonly Signal Noise = Drive.Noise(500, spread: 0.1, seed: 1);

    [Fact]
    public void A_sound_fit_passes_and_misses_held_out_cycles_by_the_intrinsic_noise()
    {
        var validation = Validate(PhaseOscillator.Skewed, Noise);

        // Without the model, the stimulus adds 0.1 · RMS(Z) = 0.1 · √0.785 to the 0.02 rad of noise.
        var figures = Named(validation, "held-out-cycles").Figures;
        Assert.Equal(0.02, figures["modelError"], 0.003);
        Assert.Equal(double.Hypot(0.02, 0.1 * Math.Sqrt(0.785)), figures["constantError"], 0.008);
        Assert.All(validation.Checks, check => Assert.Equal(CheckOutcome.Passed, check.Outcome));
        Assert.Equal(["regression"], validation.Alternatives.Select(fit => fit.Method));
        Assert.Empty(validation.Warnings);
    }

    [Fact]
    public void Predictions_include_the_off_cycle_transient()
    {
        var validation = Validate(new StuartLandau(Relaxation: 1, Shear: 2) { Noise = 0.01 },
            Drive.Noise(500, spread: 0.03, seed: 1));

        Assert.Equal(0.01, Named(validation, "held-out-cycles").Figures["modelError"], 0.003);
    }

    [Fact]
    public void Without_a_response_the_model_predicts_nothing()
    {
        var validations = Enumerable.Range(1, 6)
            .Select(seed => Validate(PhaseOscillator.Deaf, Drive.Noise(300, 0.1, seed), seed)).ToList();

        Assert.InRange(validations.Average(validation =>
            Named(validation, "held-out-cycles").Figures["explainedShare"]), -0.02, 0.01);
        Assert.All(validations, validation => Assert.Equal(CheckOutcome.Passed, Named(validation, "held-out-cycles").Outcome));
        Assert.Equal(CheckOutcome.Skipped, Named(validations[^1], "linearity").Outcome);
    }

    [Fact]
    public void Pulses_bring_in_the_direct_method()
    {
        var validation = Validate(PhaseOscillator.Skewed, Drive.Pulses(600, 3, 4, seed: 1, 0.1));

        Assert.Equal(["regression", "direct"], validation.Alternatives.Select(fit => fit.Method));
        Assert.InRange(Named(validation, "estimator-agreement").Figures["directDifference"], 0, 0.15);
        Assert.Empty(validation.Warnings);
    }

    [Fact]
    public void A_second_rhythm_shows_in_the_residuals()
    {
        var validation = Validate(
            PhaseOscillator.Skewed with { Speed = time => 1 + 0.01 * Math.Sin(Math.Tau * time / 4.3) }, Noise);

        Assert.Equal("residuals", Assert.Single(validation.Warnings).Code);
    }

    [Fact]
    public void A_trial_whose_stimulus_has_the_wrong_sign_is_named()
    {
        StimulusTrial[] trials = [.. Enumerable.Range(1, 4).Select(seed =>
        {
            var drive = Drive.Noise(150, spread: 0.1, seed);
            double[] recorded = [.. drive.Values.ToArray().Select(value => seed == 3 ? -value : value)];
            return new StimulusTrial(PhaseOscillator.Skewed.Run(drive, seed), Drive.Of(recorded));
        })];

        var check = Named(ResponseValidation.Of(new BayesianResponse().Fit(trials), trials), "steadiness");

        Assert.Equal(CheckOutcome.Doubtful, check.Outcome);
        Assert.StartsWith("In trial 3 the response is -", check.Summary);
    }

    [Fact]
    public void Large_shifts_are_called_too_strong()
    {
        var validation = Validate(PhaseOscillator.Skewed, Drive.Noise(500, spread: 0.6, seed: 1));

        Assert.Contains("too strong", Assert.Single(validation.Warnings, warning => warning.Code == "linearity").Message);
    }

    [Fact]
    public void A_saturating_input_is_called_nonlinear_though_its_shifts_are_small()
    {
        var stimulus = Drive.Pulses(900, 3, 4, seed: 1, 0.05, 0.2);
        var felt = Drive.Of(Array.ConvertAll(stimulus.Values.ToArray(), value => Math.Min(value, 8)));

        var validation = Validate(new StimulusTrial((PhaseOscillator.Skewed with { Noise = 0.005 }).Run(felt, seed: 1), stimulus),
            new BayesianResponse());

        Assert.Contains("in proportion", Named(validation, "linearity").Summary);
        Assert.InRange(Named(validation, "linearity").Figures["secondOrderShare"], 0.15, 1);
    }

    [Fact]
    public void A_curve_too_coarse_for_the_data_disagrees_with_the_other_estimators()
    {
        var validation = Validate(new StimulusTrial(PhaseOscillator.Skewed.Run(Noise, seed: 1), Noise),
            new RegressionResponse { Harmonics = 1 });

        Assert.Equal(CheckOutcome.Doubtful, Named(validation, "estimator-agreement").Outcome);
    }

    [Fact]
    public void A_change_of_shape_half_way_is_noticed()
    {
        double now = 0;
        var washedIn = new PhaseOscillator(phase => Math.Sin(phase + (now < 250 ? 0 : 0.7)))
        {
            Speed = time =>
            {
                now = time;
                return 1;
            },
        };

        var check = Named(Validate(washedIn, Noise), "steadiness");

        // Each half lies 0.35 rad from the middle, and so differs from it by tan 0.35.
        Assert.Equal(CheckOutcome.Doubtful, check.Outcome);
        Assert.Equal(Math.Tan(0.35), check.Figures["shapeChange"], 0.1);
    }

    [Fact]
    public void A_dead_time_is_named_and_roughly_measured()
    {
        var command = new Signal("drive", TimeBase.Uniform(Noise.Time.Count, Drive.RateHz, start: -0.3), Noise.Values.ToArray());
        var trial = new StimulusTrial(PhaseOscillator.Skewed.Run(Noise, seed: 1), command);

        var check = Named(Validate(trial, new BayesianResponse()), "stimulus-latency");

        Assert.Equal(CheckOutcome.Doubtful, check.Outcome);
        Assert.Equal(0.3, check.Figures["deadTime"], 0.07);
        Assert.Empty(Validate(trial, new BayesianResponse { StimulusDelay = 0.3 }).Warnings);
    }

    [Fact]
    public void A_curve_larger_than_the_cycles_allow_fails_and_agrees_with_no_other()
    {
        var pulses = Drive.Pulses(300, 3, 4, seed: 1, 0.1);
        StimulusTrial[] trials = [new(PhaseOscillator.Skewed.Run(pulses, seed: 1), pulses)];
        var fit = new BayesianResponse().Fit(trials);
        var validation = ResponseValidation.Of(Scaled(10), trials);

        Assert.Equal(CheckOutcome.Doubtful, Named(validation, "implied-shifts").Outcome);
        Assert.Equal(CheckOutcome.Doubtful, Named(ResponseValidation.Of(Scaled(0.3), trials), "estimator-agreement").Outcome);

        // With a band so wide that it holds every other curve.
        Response Scaled(double factor) => new(fit.Oscillator, fit.Stimulus, new(fit.Model.Omega,
            PeriodicCurve.WithMargin([.. fit.Model.Z.Value.Select(z => factor * z)], _ => 100)), fit.Verdict, fit.Reason)
        { Diagnostics = fit.Diagnostics, Method = fit.Method };
    }

    // Winfree's radial clock: a kick of size A along x takes the angle θ to that of (cos θ + A, sin θ), of type 0 for A > 1.
    [Theory, InlineData(0.85, 1), InlineData(1.6, 0)]
    public void Strong_pulses_give_the_transition_curve_and_its_type(double size, int type)
    {
        var (random, values) = (new Random(1), new double[900 * Drive.RateHz]);
        List<double> events = [];
        double next = 1;
        double NewPhase(double old) => Core.Numerics.Angle.Wrap(Math.Atan2(Math.Sin(old), Math.Cos(old) + size));
        for (int sample = 300; sample < values.Length - 400; sample += random.Next(300, 400))
        {
            double time = (double)sample / Drive.RateHz;
            for (; next < time; next += 1 + 0.005 * random.NextNormal())
                events.Add(next);
            values.AsSpan(sample - 1, 3).Fill(size * Drive.RateHz / 3);
            next = time + 1 - NewPhase(Math.Tau * (1 - next + time)) / Math.Tau;
        }

        var phase = new PhaseEstimation.EventPhase().Estimate(new("clock", events.ToArray()));
        var validation = Validate(new StimulusTrial(phase, Drive.Of(values)), new RegressionResponse());

        Assert.Equal(type, validation.Resetting.Type);
        Assert.Equal(NewPhase(2) - 2, Core.Numerics.Angle.WrapSigned(validation.Resetting.Shift.At(2)), 0.1);
        Assert.Contains($"type {type}", Assert.Single(validation.Warnings, warning => warning.Code == "linearity").Message);
    }

    [Theory, InlineData(0, CheckOutcome.Doubtful), InlineData(4, CheckOutcome.Passed)]
    public void An_amplitude_that_wanders_down_to_zero_has_no_limit_cycle(double radius, CheckOutcome expected)
    {
        var random = new Random(1);
        double x = 0, y = 0;
        float[] amplitudes = [.. Enumerable.Range(0, 500).Select(k =>
        {
            (x, y) = (0.9 * x + 0.4 * random.NextNormal(), 0.9 * y + 0.4 * random.NextNormal());
            return (float)(Math.Exp(-k / 100.0) * double.Hypot(radius + x, y));
        })];

        Assert.Equal(expected, Checks.LimitCycleCheck.Of([new("x", [new(0, 1)]) { Amplitudes = amplitudes }]).Outcome);
    }

    [Fact]
    public void An_unidentifiable_response_has_nothing_to_check() =>
        Assert.Empty(Validate(PhaseOscillator.Skewed, Drive.Of(100, _ => 0)).Checks);

    private static Check Named(ResponseValidation validation, string name) =>
        validation.Checks.Single(check => check.Name == name);

    private static ResponseValidation Validate(EventOscillator oscillator, Signal stimulus, int seed = 1) =>
        Validate(new StimulusTrial(oscillator.Run(stimulus, seed), stimulus), new BayesianResponse());

    private static ResponseValidation Validate(StimulusTrial trial, ResponseEstimator estimator) =>
        ResponseValidation.Of(estimator.Fit([trial]), [trial]);
}
