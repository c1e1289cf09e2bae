using PhaseFit.Core.Numerics;
using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Tests;

/// <summary>A report on a sine of period 1 s with a pause from 10 s to 14 s, and a made-up response Z = sin θ ± 0.1.</summary>
internal sealed record Example
{
    public string Name { get; init; } = "x";

    public Verdict Verdict { get; init; } = Verdict.Detected;

    public CheckOutcome Outcome { get; init; } = CheckOutcome.Passed;

    public TimeUnit Unit { get; init; } = TimeUnit.Second;

    public int Seconds { get; init; } = 30;

    public int Grid { get; init; } = 256;

    public bool HasResponse { get; init; } = true;

    public string[] Inputs { get; init; } = [];

    public Report Report()
    {
        var time = TimeBase.Uniform(20 * Seconds + 1, 20, 0, Unit);
        var samples = Enumerable.Range(0, time.Count);
        var signal = new Signal(Name, time, samples.Select(i => Math.Sin(Math.Tau * time[i])).ToArray(), "V");
        var stimulus = new Signal("drive", time, samples.Select(i => i % 47 == 0 ? 1.0 : 0).ToArray(), "µA");
        var phase = new Phase(Name, Enumerable.Range(0, Seconds).Where(k => k is < 10 or >= 14).Select(k => new Cycle(k, k + 1)))
        {
            Waveform = new(Sine(0)),
            Invalid = [new(10, 14, InvalidReason.Pause)],
            Account = new() { Method = "threshold", Origin = "the rising edge through 0 V", SignalUnit = "V", TimeUnit = Unit },
        };
        var oscillator = Oscillator.Of(phase, signal, stimulus);
        var frame = new Result
        {
            Provenance = new("0.1.0", "prc", new Dictionary<string, string> { ["signal"] = Name },
                1, [new("a.csv", new string('0', 64))]),
            Picks = [new("signal", Name, "It oscillates."), new("stimulus", null, "Nothing fits.")],
            Warnings = [new("pause", $"{Name} pauses for 4 s.")],
        };
        Chapter[] chapters = [new PhaseChapter([oscillator]),
            new ResponseChapter([new(oscillator, Fit(), Checks(), [new(phase, stimulus)])])];
        return new(frame, HasResponse ? chapters : chapters[..1], Inputs, Grid);
    }

    private static double[] Sine(double offset) => Angle.Tabulate(256, phase => Math.Sin(phase) + offset);

    private Response Fit() => new(Name, "drive", new(Math.Tau, new(Sine(0), Sine(-0.1), Sine(0.1))), Verdict, "The grounds.")
    {
        Method = "bayes",
        Title = "the Bayesian fit",
        StimulusUnit = "µA",
        Cycles = 26,
        PulseGroups =
            [new(0.05, [.. Enumerable.Range(0, 6).Select(i => new PulseShift(0, 2.35 * i, i, 0.05, 0.05 * Math.Sin(i)))],
            new(Sine(0)))],
    };

    private ResponseValidation Checks() => new()
    {
        Checks =
        [
            new("held-out-cycles", Outcome, "It predicts.") { Figures = new Dictionary<string, double> { ["explained"] = 0.75 } },
        ],
        HeldOut = [new(1.01, 1.02, 1), new(0.98, 0.99, 1)],
        ResidualAutocorrelation = [0.1, -0.05, 0.02],
        AutocorrelationBound = 0.2,
    };
}
