using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Mixing;
using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A trial's place in its list, from 1, its phase, and the times in seconds between which it was recorded.</summary>
internal sealed record PhaseTrial(int Number, Phase Phase, double Start, double End)
{
    /// <summary>The other oscillators' signals in its channel; empty unless the channels are mixed.</summary>
    public IReadOnlyList<Leak> Leaks { get; init; } = [];

    /// <summary>The trial covers the recording's clock, where there is one, and any events beyond it.</summary>
    public static PhaseTrial Of(int number, Phase phase, TimeBase? clock) => new(number, phase,
        Math.Min(clock?.Start ?? double.MaxValue, phase.Cycles[0].Start),
        Math.Max(clock?.End ?? double.MinValue, phase.Cycles[^1].End));
}

/// <summary>One oscillator's phase in one or more trials. It keeps no samples, only the first trial's traces.</summary>
internal sealed class Oscillator
{
    public Oscillator(string name, IReadOnlyList<PhaseTrial> trials, Traces traces)
    {
        (Name, Trials, Traces) = (name, trials, traces);
        Cycles = trials.Sum(trial => trial.Phase.Cycles.Count);
        PeriodInterval = MeanPeriod.Of([.. trials.Select(trial => trial.Phase)]);
        Waveform = trials.Count == 1 ? trials[0].Phase.Waveform : PooledWaveform(trials);

        double squares = 0;
        foreach (var trial in trials)
        {
            foreach (var cycle in trial.Phase.Cycles)
                squares += (cycle.Length - Period) * (cycle.Length - Period);
        }

        Spread = Math.Sqrt(squares / Math.Max(1, Cycles - 1));
    }

    public string Name { get; }

    /// <summary>For a sentence. A list of events is named after its file, which does not read as an oscillator.</summary>
    public string Called => Waveform is null ? "the oscillator" : Name;

    public IReadOnlyList<PhaseTrial> Trials { get; }

    public Traces Traces { get; }

    public int Cycles { get; }

    /// <summary>From all events, in seconds.</summary>
    public Interval PeriodInterval { get; }

    public double Period => PeriodInterval.Value;

    /// <summary>The unit in which the period reads best.</summary>
    public TimeUnit PeriodUnit => TimeUnit.For(Period);

    /// <summary>The standard deviation of the cycles' lengths, in seconds.</summary>
    public double Spread { get; }

    public PeriodicCurve? Waveform { get; }

    public PhaseAccount Account => Trials[0].Phase.Account;

    public TimeUnit TimeUnit => Account.TimeUnit;

    /// <summary>An oscillator that was recorded once.</summary>
    public static Oscillator Of(Phase phase, Signal? signal, Signal? stimulus)
    {
        var trial = PhaseTrial.Of(1, phase, (signal ?? stimulus)?.Time);
        return new(phase.Name, [trial], Traces.Of(trial, signal, stimulus));
    }

    /// <summary>The mean over all cycles. It has no band: the trials' own bands know nothing of how the trials differ.</summary>
    private static PeriodicCurve? PooledWaveform(IReadOnlyList<PhaseTrial> trials)
    {
        Phase[] phases = [.. trials.Select(trial => trial.Phase).Where(phase => phase.Waveform is not null)];
        int cycles = phases.Sum(phase => phase.Cycles.Count);
        return cycles == 0 ? null : new(Angle.Tabulate(PeriodicCurve.DefaultGrid, Mean));

        double Mean(double angle) => phases.Sum(phase => phase.Cycles.Count * phase.Waveform!.At(angle)) / cycles;
    }
}
