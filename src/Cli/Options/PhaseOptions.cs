using System.CommandLine;
using PhaseFit.PhaseEstimation;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>The options that say where the phase comes from, and how.</summary>
internal sealed class PhaseOptions(bool hasPlane = true)
{
    private static readonly string[] SingleChannelMethods =
        ["auto", "threshold", "hilbert", "extended-hilbert", "wavelet", "harmonic", "angle"];

    private readonly ValueOption _method = new("--method", "NAME",
        $"{string.Join(", ", SingleChannelMethods)}{(hasPlane ? "; plane with --second-signal" : "")}. [default: auto]");
    private readonly ValueOption _second = new("--second-signal", "CH", "The oscillator's other channel, for the method plane.");
    private readonly ValueOption _period =
        new("--period", "TIME", "Roughly the period, such as 0.5 or 24h, where none or the wrong one is found.");
    private readonly ValueOption _origin = new("--origin", "POINT", "The landmark at phase 0: rise, fall, maximum or minimum.");
    private readonly ValueOption _threshold =
        new("--threshold", "LEVEL", "The level in the signal's unit, for the method threshold.");

    public ValueOption Signal { get; } = new("--signal", "CH",
        "The oscillator's channel: its name without the unit, or its number from 1.");

    public ValueOption Events { get; } = new("--events", "FILE", "Take the phase from event times, one a line, in seconds.");

    public IEnumerable<ValueOption> Tuning => [_method, _second, _period, _origin, _threshold];

    /// <summary>Those that make sense for several channels at once.</summary>
    public IEnumerable<ValueOption> ForAnyChannel => [_method, _period, _origin];

    public PhaseEstimator MethodForAnyChannel(ParseResult call) =>
        Tuned(Named(_method.Choice(call, SingleChannelMethods) ?? "auto", level: null), call);

    public string? EventsFrom(ParseResult call)
    {
        if (Events.Text(call) is not { } path)
            return null;
        foreach (var option in Tuning)
            option.Refuse(call, "does not go with --events, which fix the phase. Leave one of them out");
        return path;
    }

    public RecordingJob Apply(ParseResult call, RecordingJob job) => job with
    {
        Signal = Signal.Text(call),
        SecondSignal = _second.Text(call),
        Method = Tuned(MethodFrom(call), call),
    };

    // For the method plane, the job makes the estimator once it has read the second channel.
    private static PhaseEstimator Named(string method, double? level) => method switch
    {
        "threshold" => new ThresholdPhase { Level = level },
        "hilbert" => new HilbertPhase(),
        "extended-hilbert" => new ExtendedHilbertPhase(),
        "wavelet" => new WaveletPhase(),
        "harmonic" => new HarmonicPhase(),
        "angle" => new AnglePhase(),
        _ => new AutomaticPhase(),
    };

    private PhaseEstimator Tuned(PhaseEstimator method, ParseResult call) => method with
    {
        PeriodHint = _period.Duration(call),
        Origin = _origin.Choice(call, "rise", "fall", "maximum", "minimum") is { } word
            ? Enum.Parse<Landmark>(word, ignoreCase: true)
            : null,
    };

    private PhaseEstimator MethodFrom(ParseResult call)
    {
        string method = _method.Choice(call, [.. SingleChannelMethods, "plane"])
            ?? (_second.Text(call) is not null ? "plane" : _threshold.Text(call) is not null ? "threshold" : "auto");
        if (method != "threshold")
            _threshold.Refuse(call, $"is for the method threshold, not {method}");
        if (method != "plane")
            _second.Refuse(call, $"is for the method plane, not {method}");
        return method == "plane" && _second.Text(call) is null
            ? throw new InputException("The method plane needs two channels. Add --second-signal.")
            : Named(method, _threshold.Finite(call));
    }
}
