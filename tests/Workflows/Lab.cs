using System.Globalization;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>A simulated experiment on a phase oscillator, θ' = ω + sin θ · I(t) + noise, sampled at 50 Hz.</summary>
internal sealed class Lab(int seed, int seconds = 150)
{
    public const double RateHz = 50;

    private readonly Random _random = new(seed);

    public double[] Constant() => Sample(_ => 1.5);

    /// <summary>Noise that forgets itself in a tenth of a second.</summary>
    public double[] Noise()
    {
        double value = 0;
        return Sample(_ => value = 0.8 * value + 0.25 * _random.NextNormal());
    }

    /// <summary>Pulses of 60 ms, from 2 s to 4 s apart.</summary>
    public double[] Pulses()
    {
        double next = 1;
        return Sample(time =>
        {
            if (time >= next + 0.06)
                next += 2 + 2 * _random.NextDouble();
            return time >= next ? 3 : 0;
        });
    }

    public double[] Steps()
    {
        double level = 0;
        return Sample(_ => level = _random.NextDouble() < 0.04 ? _random.NextDouble() - 0.5 : level);
    }

    public double[] Sine(double hertz) => Sample(time => 0.3 * Math.Sin(Math.Tau * hertz * time));

    public double[] Drift() => Sample(time => 20 + time / seconds + 0.01 * _random.NextNormal());

    public double[] Phase(double[] stimulus = null, double period = 1)
    {
        double phase = 0.5;
        int i = 0;
        return Sample(_ =>
        {
            double now = phase, drive = stimulus?[i++] ?? 0;
            phase += (Math.Tau / period + Math.Sin(phase + Math.PI / period / RateHz) * drive) / RateHz
                + 0.005 * _random.NextNormal();
            return now;
        });
    }

    /// <summary>What a sensor shows of the phase: a lopsided wave and noise.</summary>
    public double[] Wave(double[] phase, double noise = 0.01, double shift = 0, double lopsided = 0.35) => Array.ConvertAll(phase,
        angle => Math.Sin(angle + shift) + lopsided * Math.Sin(2 * (angle + shift)) + noise * _random.NextNormal());

    /// <summary>The times at which the phase completes a turn, one a line.</summary>
    public static string Events(double[] phase) => string.Concat(Enumerable.Range(1, phase.Length - 1)
        .Where(i => Math.Floor(phase[i] / Math.Tau) > Math.Floor(phase[i - 1] / Math.Tau))
        .Select(i => Text((i - phase[i] % Math.Tau / (phase[i] - phase[i - 1])) / RateHz) + "\n"));

    public static string Csv(params (string Name, double[] Values)[] channels) => string.Join('\n',
        Enumerable.Range(0, channels[0].Values.Length)
            .Select(i => string.Join(',', channels.Select(channel => Text(channel.Values[i])).Prepend(Text(i / RateHz))))
            .Prepend(string.Join(',', channels.Select(channel => channel.Name).Prepend("time (s)"))));

    public static string Column(string header, IEnumerable<double> values) =>
        string.Join('\n', values.Select(Text).Prepend(header)) + '\n';

    private static string Text(double value) => value.ToString("0.#####", CultureInfo.InvariantCulture);

    private double[] Sample(Func<double, double> value) =>
        [.. Enumerable.Range(0, (int)(seconds * RateHz)).Select(i => value(i / RateHz))];
}
