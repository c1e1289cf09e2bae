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
    public void An_unidentifiable_response_has_nothing_to_check() =>
        Assert.Empty(Validate(PhaseOscillator.Skewed, Drive.Of(100, _ => 0)).Checks);

    private static Check Named(ResponseValidation validation, string name) =>
        validation.Checks.Single(check => check.Name == name);

    private static ResponseValidation Validate(EventOscillator oscillator, Signal stimulus, int seed = 1) =>
        Validate(new StimulusTrial(oscillator.Run(stimulus, seed), stimulus), new BayesianResponse());

    private static ResponseValidation Validate(StimulusTrial trial, ResponseEstimator estimator) =>
        ResponseValidation.Of(estimator.Fit([trial]), [trial]);
}
