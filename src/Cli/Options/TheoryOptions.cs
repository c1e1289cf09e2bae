using System.CommandLine;
using PhaseFit.Forward;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>
/// The options of <c>reduce</c> that go beyond one phase: amplitude, noise, slow input and the collective phase.
/// </summary>
internal sealed class TheoryOptions
{
    /// <summary>Enough to lock copies that are detuned by a per cent or so.</summary>
    private const double UsualLinkRadians = 0.2;

    private readonly Option<bool> _amplitude =
        new("--amplitude") { Description = "Also give the slowest amplitude, and try its equations on a burst." };
    private readonly ValueOption _burst = new("--burst", "SIZE", "That burst's amplitude. [default: suited to the model]");
    private readonly ValueOption _noise =
        new("--noise-strength", "SIGMA", "Also give Y(θ) and the shift of ω for noise on the input, in its own units.");
    private readonly ValueOption _correlation = new("--noise-time", "TIME", "That noise's correlation time. [default: white]");
    private readonly ValueOption _slow =
        new("--slow", "NAME=FORMULA", "Also follow a parameter that moves far but slowly with t.");
    private readonly ValueOption _duration = new("--duration", "TIME", "How long to follow it.");
    private readonly ValueOption _drive = new("--drive", "FORMULA", "A weak drive in t on the input, beside the slow parameter.");
    private readonly ValueOption _population =
        new("--population", "K", "Also give the collective Z of many noisy copies, with this factor on their coupling.");
    private readonly LinkOptions _network = new(UsualLinkRadians);

    public IEnumerable<System.CommandLine.Option> All =>
        [_amplitude, _burst, _noise, _correlation, _slow, _duration, _drive, .. _network.All, _population];

    public ReductionJob Apply(ParseResult call, ReductionJob job)
    {
        double? noise = _noise.Positive(call), coupling = _population.Finite(call), burst = _burst.Finite(call);
        if (noise is null)
            Array.ForEach([_correlation, _population], option => option.Refuse(call, "needs noise. Give --noise-strength"));
        if (coupling is not null)
            _correlation.Refuse(call, "does not go with --population, whose noise is white. Leave it out");
        return job with
        {
            Amplitude = call.GetValue(_amplitude) || burst is not null ? new() { Burst = burst } : null,
            Noise = noise is { } strength && coupling is null
                ? new(strength) { CorrelationTime = _correlation.Finite(call) ?? 0 }
                : null,
            SlowInput = SlowInputFrom(call),
            Detunings = _network.Detunings(call),
            Links = _network.Links(call),
            Population = coupling is { } factor ? new(factor, noise!.Value) : null,
        };
    }

    private SlowInputMethod? SlowInputFrom(ParseResult call)
    {
        if (_slow.Text(call) is not { } text)
        {
            Array.ForEach([_duration, _drive], option => option.Refuse(call, "needs a slow parameter. Give --slow"));
            return null;
        }

        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] course])
            throw _slow.Needs("a parameter and its formula in t, such as \"mu=1+0.5*sin(t/40)\"", text);
        double duration = _duration.Positive(call)
            ?? throw new InputException("--slow needs --duration, in the model's unit of time.");
        return new(name, course, duration) { Drive = _drive.Text(call) };
    }
}
