using System.CommandLine;
using PhaseFit.Inference;
using PhaseFit.Inference.Sensitivity;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>The options of a fit to a stimulus.</summary>
internal sealed class FitOptions
{
    private readonly ValueOption _estimator = new("--estimator", "NAME", "bayes, regression or direct. [default: bayes]");
    private readonly ValueOption _harmonics = new("--harmonics", "N", "The highest harmonic of Z, for the estimator regression.");
    private readonly ValueOption _delay =
        new("--stimulus-delay", "SECONDS", "The dead time from the recorded stimulus to its effect. [default: 0]");
    private readonly ValueOption _seed = SeedOption();

    public ValueOption Stimulus { get; } = new("--stimulus", "CH", "The stimulus's channel; or A,B… to fit several together.");

    public ValueOption StimulusTimes { get; } =
        new("--stimulus-times", "FILE", "The stimulus as pulses' times, with optional columns 'size' and 'sweep'.");

    public ValueOption Replicates { get; } =
        new("--replicates", "CH,CH…", "Copies of one oscillator under the stimulus, to pool as trials; or all.");

    public IEnumerable<Option> Tuning => [_delay, _estimator, _harmonics, _seed];

    public static ValueOption SeedOption() => new("--seed", "N", "Seeds all that is drawn at random. [default: 1]");

    /// <summary>Null unless the stimulus is a list of pulses.</summary>
    public PulseListJob? PulseListFrom(ParseResult call) => StimulusTimes.Text(call) is { } list
        ? new(list) { Stimulus = Stimulus.Text(call), Replicates = ReplicatesFrom(call), Estimator = EstimatorFrom(call) }
        : null;

    public string[]? ReplicatesFrom(ParseResult call) => Replicates.List(call) switch
    {
        [var word] when word.Equals("all", StringComparison.OrdinalIgnoreCase) => [],
        var channels => channels,
    };

    public ResponseEstimator EstimatorFrom(ParseResult call)
    {
        string name = _estimator.Choice(call, "bayes", "regression", "direct")
            ?? (_harmonics.Text(call) is null ? "bayes" : "regression");
        if (name != "regression")
            _harmonics.Refuse(call, $"is for the estimator regression, not {name}");
        ResponseEstimator estimator = name switch
        {
            "regression" => new RegressionResponse { Harmonics = _harmonics.Whole(call, 1, SensitivityBasis.MostHarmonics) },
            "direct" => new DirectResponse(),
            _ => new BayesianResponse(),
        };
        return estimator with
        {
            Seed = _seed.Whole(call, 0, int.MaxValue) ?? estimator.Seed,
            StimulusDelay = _delay.Finite(call) ?? 0,
        };
    }
}
