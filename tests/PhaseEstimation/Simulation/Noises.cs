using PhaseFit.Support;

namespace PhaseFit.PhaseEstimation.Tests.Simulation;

/// <summary>Simulated signals that do not oscillate, sampled at <see cref="RateHz"/>.</summary>
internal static class Noises
{
    public const double RateHz = 1000;

    public static readonly Dictionary<string, Func<int, Random, double[]>> ByName = new()
    {
        ["white"] = White,
        ["red"] = (count, random) => Leaky(White(count, random), 0.95),
        ["random walk"] = (count, random) => Leaky(White(count, random), 1),
        ["smooth walk"] = (count, random) => Leaky(Leaky(White(count, random), 1), 0.98),
        ["pink"] = (count, random) => Shaped(count, random, frequency => 1 / Math.Sqrt(frequency)),
        ["low-pass"] = (count, random) => Shaped(count, random, frequency => frequency < 0.04 ? 1 : 0),
        ["band-pass"] = (count, random) => Shaped(count, random, frequency => frequency is > 0.02 and < 0.06 ? 1 : 0),
        ["octave band"] = (count, random) => Shaped(count, random, frequency => frequency is > 0.07 and < 0.14 ? 1 : 0),
        ["log-normal"] = (count, random) => Map(Leaky(White(count, random), 0.8), (x, _) => Math.Exp(x / 2)),
        ["coarse converter"] = (count, random) => Map(Leaky(White(count, random), 0.9), (x, _) => Math.Round(x / 5)),
        ["telegraph"] = (count, random) =>
            Map(Leaky(White(count, random), 0.98), (x, _) => Math.Sign(x) + 0.05 * random.NextNormal()),
        ["random spikes"] = (count, random) => Leaky(Map(White(count, random), (x, _) => x > 2.3 ? 1 : 0.01 * x), 0.6),
        ["ramp"] = (count, _) => Map(new double[count], (_, i) => 0.37 * i),
        ["noisy ramp"] = (count, random) => Map(White(count, random), (x, i) => x + 100.0 * i / count),
        ["staircase"] = (count, _) => Map(new double[count], (_, i) => Math.Round(i / 23.4)),
        ["decay"] = (count, _) => Map(new double[count], (_, i) => Math.Round(4096 * Math.Exp(-5.0 * i / count))),
        ["step"] = (count, random) => Map(White(count, random), (x, i) => 0.01 * x + (i > count / 3 ? 1 : 0)),
        ["clean step"] = (count, _) => Map(new double[count], (_, i) => i > count / 3 ? 1 : 0),
        ["constant"] = (count, _) => Map(new double[count], (_, _) => 2.5),
        ["hum"] = (count, random) => Map(White(count, random), (x, i) => x + 2 * Math.Sin(Math.Tau * 50.03 * i / RateHz)),
        ["hum with harmonics"] = (count, random) => Map(White(count, random), (x, i) =>
            x + 2 * Math.Sin(Math.Tau * 60 * i / RateHz) + Math.Sin(Math.Tau * 180 * i / RateHz)),
        ["hum on a walk"] = (count, random) =>
            Map(Leaky(White(count, random), 1), (x, i) => x + random.NextNormal() + 5 * Math.Sin(Math.Tau * 50 * i / RateHz)),
    };

    public static Signal Record(string name, int count, int seed) =>
        new("x", TimeBase.Uniform(count, RateHz), ByName[name](count, new(seed)));

    private static double[] White(int count, Random random) => Map(new double[count], (_, _) => random.NextNormal());

    private static double[] Map(double[] values, Func<double, int, double> change) => [.. values.Select(change)];

    private static double[] Leaky(double[] values, double memory)
    {
        for (int i = 1; i < values.Length; i++)
            values[i] += memory * values[i - 1];
        return values;
    }

    /// <summary>Gaussian noise with a gain against frequency in cycles a sample.</summary>
    private static double[] Shaped(int count, Random random, Func<double, double> gain)
    {
        int size = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * count));
        var spectrum = new System.Numerics.Complex[size];
        for (int j = 1; j < size / 2; j++)
            spectrum[j] = gain((double)j / size) * new System.Numerics.Complex(random.NextNormal(), random.NextNormal());
        new FftFlat.FastFourierTransform(size).Forward(spectrum);
        return [.. spectrum.Take(count).Select(value => value.Real)];
    }
}
