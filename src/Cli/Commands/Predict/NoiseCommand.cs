using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands.Predict;

internal sealed class NoiseCommand : QuestionCommand
{
    private readonly ValueOption _amplitude = new("--amplitude", "X", "ε of white noise, or else the RMS. [default: a weak one]");
    private readonly ValueOption _time = new("--correlation-time", "S", "Makes the noise coloured. [default: white]");
    private readonly Option<bool> _telegraph = new("--telegraph") { Description = "The noise switches between two levels." };
    private readonly ValueOption _spectrum =
        new("--spectrum", "FILE", "Rows of Hz and one-sided density, in place of the above.");
    private readonly ValueOption _independent = new("--independent", "X", "ε of each copy's own white noise; gives P(φ).");
    private readonly ValueOption _sweep = new("--sweep", "FROM:TO:N", "Also give Λ at N amplitudes.");
    private readonly ValueOption _seed = FitOptions.SeedOption();

    public NoiseCommand(Screen screen)
        : base("noise", "A noise that copies share: Λ, and the density of their phase differences.", screen) =>
        Add([_amplitude, _time, _telegraph, _spectrum, _independent, _sweep, _seed, .. SubjectOptions]);

    public override IReadOnlyList<Example> Examples =>
    [
        new("How fast a common noise synchronises copies", "predict noise fitzhugh-nagumo --amplitude 0.02"),
        new("How well, against noise of their own", "predict noise stuart-landau --amplitude 0.15 --independent 0.05"),
    ];

    protected override PredictionJob JobFor(ParseResult call, string model) => new NoiseJob(model)
    {
        Amplitude = _amplitude.Positive(call),
        CorrelationTime = _time.Positive(call),
        IsTelegraph = call.GetValue(_telegraph),
        Spectrum = _spectrum.Text(call),
        Independent = _independent.Positive(call),
        Sweep = _sweep.SweepOf(call, "amplitude"),
        Seed = _seed.Whole(call, 0, int.MaxValue) ?? 1,
    };
}
