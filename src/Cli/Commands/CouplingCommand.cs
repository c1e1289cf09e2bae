using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Inference;
using PhaseFit.Validation;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class CouplingCommand : JobCommand
{
    private readonly FileArgument _file =
        new("The recording. Leave it out with --trials, or with --events alone.", isOptional: true);
    private readonly ValueOption _signals =
        new("--signals", "CH,CH…", "The oscillators' channels. [default: all that oscillate]");
    private readonly ValueOption _events = new("--events", "FILE,FILE…", "Files of event times, each one more oscillator.");
    private readonly ValueOption _trials =
        new("--trials", "LIST", "Pool the trials in a CSV list: columns recording and, optionally, events.");
    private readonly ValueOption _estimator = new("--estimator", "NAME", "bayes or regression. [default: bayes]");
    private readonly ValueOption _surrogates = new("--surrogates", "N", "Also hold each detected link against N surrogates.");
    private readonly Option<bool> _trees =
        new("--trees") { Description = "Also let boosted trees look for what the model missed." };
    private readonly ValueOption _seed = FitOptions.SeedOption();
    private readonly PhaseOptions _phase = new(hasPlane: false);
    private readonly ReadingOptions _reading = new();

    public CouplingCommand(Screen screen)
        : base("coupling", "Find who drives whom: fit and check the coupling functions Γ(φ).", screen)
    {
        Arguments.Add(_file);
        Add([_signals, _events, _trials, .. OutputOptions, .. _phase.ForAnyChannel, _estimator, _surrogates, _trees, _seed,
            .. _reading.WithEvents]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("Two channels of a recording", "coupling recording.csv --signals A,B"),
        new("Every channel that oscillates", "coupling electrodes.txt --rate 200"),
        new("From spike times alone", "coupling --events cell1.txt,cell2.txt"),
        new("With the slower checks", "coupling recording.csv --signals A,B --surrogates 999 --trees"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        CouplingEstimator estimator = _estimator.Choice(call, "bayes", "regression") == "regression"
            ? new RegressionCoupling()
            : new BayesianCoupling();
        return new CouplingJob(_file.Optional(call))
        {
            Signals = _signals.List(call),
            Events = _events.List(call) ?? [],
            Trials = _trials.Text(call),
            Reading = _reading.From(call),
            Method = _phase.MethodForAnyChannel(call),
            Estimator = estimator with { Seed = _seed.Whole(call, 0, int.MaxValue) ?? estimator.Seed },
            Checks = new()
            {
                Surrogates = _surrogates.Whole(call, ExtraChecks.FewestSurrogates, ExtraChecks.MostSurrogates),
                Trees = call.GetValue(_trees),
            },
        };
    }
}
