using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Recordings at the edge of what the estimators accept, by name.</summary>
internal static class EdgeInputs
{
    private const int Seconds = 90;
    private const double UnixTime = 1.7e9, Day = 86_400;

    private static readonly Signal Pulses = Drive.Pulses(Seconds, 3, 4, seed: 1, 0.1), Noise = Drive.Noise(Seconds, 0.1, seed: 1);
    private static readonly PhaseNetwork Linked = new([1, 1.06], Influence.Sine(0, 1, 0.1));

    public static IReadOnlyDictionary<string, Func<StimulusTrial[]>> Responses { get; } =
        new Dictionary<string, Func<StimulusTrial[]>>
        {
            ["the fewest cycles"] = () => [Keeping(Driven(Noise), k => k < 20)],
            ["trials of two cycles"] = () => Many(19, seed => Keeping(Driven(Drive.Noise(4, 0.1, seed), seed), k => k < 2)),
            ["one free cycle a trial"] = () => Many(40, OnePulseAndOneFreeCycle),
            ["an uncovered trial"] = () => [Driven(Pulses), Driven(Pulses) with { Stimulus = Drive.Of(5, _ => double.NaN) }],
            ["every other cycle missing"] = () => [Keeping(Driven(Pulses), k => k % 2 == 0)],
            ["all missing"] = () => [Driven(Pulses) with { Stimulus = Drive.Of(Seconds, _ => double.NaN) }],
            ["one pulse"] = () => [Driven(Drive.Pulses(Seconds, 100, 100, seed: 1, 0.1))],
            ["two samples a cycle"] = () => [Driven(Noise) with { Stimulus = Thinned(Noise, i => i % 50 == 0) }],
            ["uneven times"] = () => [Driven(Noise) with { Stimulus = Thinned(Noise, i => i * i % 7 < 2) }],
            ["a square wave"] = () => [Driven(Drive.Of(Seconds, time => time % 1.37 < 0.685 ? 0.2 : 0))],
            ["long steps"] = () => [Driven(Drive.Of(Seconds, time => 0.1 * Math.Floor(time / 20)))],
            ["a vast offset"] = () => [Driven(Noise) with { Stimulus = Offset(Noise, 1e6) }],
            ["a control trial"] = () => [Driven(Drive.Of(30, _ => 0)), Driven(Pulses)],
            ["some biphasic pulses"] = () => [Driven(Pulses), Driven(Biphasic(Drive.Pulses(70, 3, 4, seed: 2, 0.02)))],
            ["Unix time"] = () => [Retimed(Driven(Pulses), UnixTime, 1)],
            ["nanoseconds"] = () => [Retimed(Driven(Pulses), 0, 1e-9)],
            ["days"] = () => [Retimed(Driven(Pulses), UnixTime, Day)],
        };

    public static IReadOnlyDictionary<string, Func<Phase[][]>> Couplings { get; } = new Dictionary<string, Func<Phase[][]>>
    {
        ["the fewest cycles"] = () => [[Metronome("A", 0.9, 60), Keeping(Linked.Run(50, 1)[1], k => k is > 0 and <= 38)]],
        ["trials of three cycles"] = () => Many(40, seed => Linked.Run(4, seed)),
        ["trials of one cycle"] = () => [Linked.Run(45, 1), .. Many(30, seed => Linked.Run(3, seed))],
        ["every other cycle missing"] = () => [Array.ConvertAll(Linked.Run(300, 1), phase => Keeping(phase, k => k % 2 == 0))],
        ["no noise"] = () => [(Linked with { Noise = 0 }).Run(200, 1, knots: 8)],
        ["metronomes"] = () => [[Metronome("A", 1, 200), Metronome("B", 1.0625, 200)]],
        ["equal metronomes"] = () => [[Metronome("A", 1, 100), Metronome("B", 1, 100)]],
        ["fifty times slower"] = () => [new PhaseNetwork([1.003, 0.02]) { Noise = 0.01 }.Run(2100, 1)],
        ["a flat waveform"] = () => [Array.ConvertAll(Linked.Run(200, 1), Flat)],
        ["a brief source"] = () => [Network(3, 400, (phase, i) => i == 2 ? Keeping(phase, k => k < 50) : phase)],
        ["a network with the fewest cycles"] = () => [Network(8, 90, (phase, _) => phase)],
        ["100 oscillators with few cycles"] = () => [Many(100, i => Metronome($"N{i}", 1 + 0.001 * i, 40))],
        ["Unix time"] = () => [Array.ConvertAll(Linked.Run(200, 1), phase => Retimed(phase, UnixTime, 1))],
        ["nanoseconds"] = () => [Array.ConvertAll(Linked.Run(200, 1), phase => Retimed(phase, 0, 1e-9))],
        ["days"] = () => [Array.ConvertAll(Linked.Run(200, 1), phase => Retimed(phase, UnixTime, Day))],
    };

    public static Phase Metronome(string name, double period, int cycles, double start = 0) =>
        new(name, Many(cycles, k => new Cycle(start + k * period, start + (k + 1) * period)));

    public static Signal Offset(Signal signal, double offset) =>
        Drive.Of(Array.ConvertAll(signal.Values.ToArray(), value => value + offset));

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    private static StimulusTrial Driven(Signal stimulus, int seed = 1) =>
        new(PhaseOscillator.Skewed.Run(stimulus, seed), stimulus);

    private static StimulusTrial OnePulseAndOneFreeCycle(int trial)
    {
        var values = new double[5 * Drive.RateHz];
        values[203 + 2 * trial] = 10;
        values[410] = trial % 2 * 10;
        return Keeping(Driven(Drive.Of(values), trial), k => k < 2);
    }

    private static Signal Biphasic(Signal pulses) =>
        Drive.Of(Many(pulses.Time.Count - 1, i => pulses.Values[i + 1] - pulses.Values[i]));

    private static Signal Thinned(Signal signal, Func<int, bool> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, signal.Time.Count).Where(keeps)];
        var time = TimeBase.Listed(Array.ConvertAll(kept, i => signal.Time[i]));
        return new(signal.Name, time, Array.ConvertAll(kept, i => signal.Values[i]), signal.Unit);
    }

    private static Phase[] Network(int nodes, int seconds, Func<Phase, int, Phase> change) =>
        [.. new PhaseNetwork(Many(nodes, i => 1 + 0.06 * i), Influence.Sine(0, 1, 0.1)).Run(seconds, seed: 1).Select(change)];

    private static Phase Flat(Phase phase) => new(phase.Name, phase.Cycles) { Waveform = new(new double[16]) };

    private static Phase Keeping(Phase phase, Func<int, bool> keeps) => new(phase.Name, phase.Cycles.Where((_, k) => keeps(k)));

    private static StimulusTrial Keeping(StimulusTrial trial, Func<int, bool> keeps) =>
        trial with { Phase = Keeping(trial.Phase, keeps) };

    private static Phase Retimed(Phase phase, double origin, double scale) =>
        new(phase.Name, phase.Cycles.Select(cycle => new Cycle(origin + scale * cycle.Start, origin + scale * cycle.End)));

    private static StimulusTrial Retimed(StimulusTrial trial, double origin, double scale)
    {
        var time = TimeBase.Uniform(trial.Stimulus.Time.Count, Drive.RateHz / scale, origin);
        return new(Retimed(trial.Phase, origin, scale), new("drive", time, trial.Stimulus.Values.ToArray()));
    }
}
