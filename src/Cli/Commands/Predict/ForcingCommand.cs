using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands.Predict;

internal sealed class ForcingCommand : QuestionCommand
{
    private readonly ValueOption _amplitude =
        new("--amplitude", "X", "The input's peak, in the stimulus's unit. [default: a weak one]");
    private readonly ValueOption _shape = new("--shape", "NAME", "sine, square or pulses. [default: sine]");
    private readonly ValueOption _duty = new("--duty", "SHARE", "The share of the period that pulses last. [default: 0.1]");
    private readonly ValueOption _waveform = new("--waveform", "FILE", "A recorded waveform, in place of a shape.");
    private readonly ValueOption _channel = new("--channel", "CH", "Its channel. [default: the only one]");
    private readonly ValueOption _period = new("--waveform-period", "S", "Its period, where the file holds several.");
    private readonly ValueOption _ratio = new("--ratio", "N:M", "N turns in M periods of the input. [default: 1:1]");
    private readonly ValueOption _frequency = new("--frequency", "RAD/S", "Give the lock or the slip here. [default: mid-range]");
    private readonly Option<bool> _balanced = new("--charge-balanced") { Description = "The best waveforms must have no mean." };

    public ForcingCommand(Screen screen)
        : base("forcing", "A periodic input: locking range, locked phases, tongues and the best waveforms.", screen) =>
        Add([_amplitude, _shape, _duty, _waveform, _channel, _period, _ratio, _frequency, _balanced, .. SubjectOptions]);

    public override IReadOnlyList<Example> Examples =>
    [
        new("The frequencies at which a sine locks a model", "predict forcing fitzhugh-nagumo --amplitude 0.01"),
        new("A fitted oscillator, two turns to a pulse", "predict forcing results/result.json --shape pulses --ratio 2:1"),
    ];

    protected override PredictionJob JobFor(ParseResult call, string model)
    {
        var job = new ForcingJob(model);
        var shape = Enum.Parse<ForcingShape>(_shape.Choice(call, "sine", "square", "pulses") ?? "sine", ignoreCase: true);
        string? file = _waveform.Text(call);
        foreach (var option in file is null ? new[] { _channel, _period } : [_shape])
            option.Refuse(call, file is null ? "needs --waveform" : "does not go with --waveform");
        if (shape != ForcingShape.Pulses)
            _duty.Refuse(call, "needs --shape pulses");
        return job with
        {
            Amplitude = _amplitude.Finite(call) is 0
                ? throw _amplitude.Needs("a number other than zero", "0")
                : _amplitude.Finite(call),
            Shape = shape,
            Duty = _duty.Positive(call) ?? job.Duty,
            Waveform = file is null ? null : new(file, _channel.Text(call), _period.Positive(call)),
            Ratio = _ratio.Ratio(call) ?? job.Ratio,
            Frequency = _frequency.Positive(call),
            IsChargeBalanced = call.GetValue(_balanced),
        };
    }
}
