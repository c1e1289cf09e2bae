using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>A signal and its stimulus, where there are such, between two times in seconds.</summary>
internal sealed record TraceView(double Start, double End, Outline? Signal, Outline? Stimulus);

/// <summary>What the figures need of a recording, so that its samples can be let go.</summary>
internal sealed record Traces(TraceView Whole, TraceView CloseUp)
{
    private const int CloseUpCycles = 8;

    public static Traces Of(PhaseTrial trial, Signal? signal, Signal? stimulus)
    {
        var (_, phase, start, end) = trial;
        var cycles = phase.Cycles;
        double period = Math.Tau / phase.Omega;
        double closeStart = Math.Max(start, cycles[Math.Max(0, (cycles.Count - CloseUpCycles) / 2)].Start - period / 4);
        return new(View(start, end), View(closeStart, Math.Min(end, closeStart + (CloseUpCycles + 0.5) * period)));

        TraceView View(double from, double to) => new(from, to,
            signal is null ? null : new(signal, from, to, phase.Account.TimeUnit, period),
            stimulus is null ? null : new(stimulus, from, to, phase.Account.TimeUnit));
    }
}
