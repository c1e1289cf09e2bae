using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>Writes simulated phase oscillators with a period near 1 s, seen as a lopsided wave with 1% noise.</summary>
internal static class Recordings
{
    /// <summary>One oscillator with Z = sin θ under white noise, at 100 samples a cycle, beside an idle channel.</summary>
    public static string Stimulated(ScratchFolder folder, int rows)
    {
        const double Step = 0.01;
        var random = new Random(1);
        double phase = 0;
        return Write(folder, "V,Idle,Stimulus", rows, Step, values =>
        {
            (values[0], values[1], values[2]) = (Wave(phase, random), 0.01 * random.NextNormal(), random.NextNormal());
            phase += (Math.Tau + Math.Sin(phase) * values[2]) * Step + 0.002 * random.NextNormal();
        });
    }

    /// <summary>A ring in which each oscillator drives the next; a pair has one link.</summary>
    public static string Network(ScratchFolder folder, int count, int cycles, int samplesPerCycle)
    {
        var random = new Random(1);
        double step = 1.0 / samplesPerCycle;
        double[] phases = [.. Enumerable.Range(0, count).Select(_ => Math.Tau * random.NextDouble())];

        // Steps of the golden ratio spread the frequencies over ±5% and keep neighbours apart.
        double[] omegas = [.. Enumerable.Range(0, count).Select(i => Math.Tau * (0.95 + 0.1 * (0.618034 * i % 1)))];
        return Write(folder, string.Join(',', Enumerable.Range(1, count).Select(i => $"x{i}")),
            cycles * samplesPerCycle, step, values =>
        {
            for (int i = 0; i < count; i++)
            {
                values[i] = Wave(phases[i], random);
                double pull = count == 2 && i == 0 ? 0 : 0.03 * Math.Sin(phases[(i + count - 1) % count] - phases[i]);
                phases[i] += (omegas[i] + pull) * step + 0.03 * Math.Sqrt(step) * random.NextNormal();
            }
        });
    }

    /// <summary>Ten cycles in 1,000 rows from each well, fading on a trend. Every twelfth well has no rhythm.</summary>
    public static string Plate(ScratchFolder folder, int wells)
    {
        const double Step = 0.01;
        var random = new Random(1);
        double[] omegas = [.. Enumerable.Range(0, wells).Select(_ => Math.Tau * (1 + 0.02 * random.NextNormal()))];
        double time = 0;
        return Write(folder, string.Join(',', Enumerable.Range(1, wells).Select(i => $"W{i}")), 1000, Step, values =>
        {
            for (int i = 0; i < wells; i++)
            {
                double depth = i % 12 == 0 ? 0 : 0.3 * Math.Exp(-time / 6);
                values[i] = Math.Exp(-time / 8) * (1 + depth * Math.Cos(omegas[i] * time) + 0.03 * random.NextNormal());
            }

            time += Step;
        });
    }

    private static double Wave(double phase, Random random) =>
        Math.Sin(phase) + 0.35 * Math.Sin(2 * phase) + 0.02 * random.NextNormal();

    private static string Write(ScratchFolder folder, string channels, int rows, double step, Action<double[]> next)
    {
        string path = folder.PathOf("recording.csv");
        var values = new double[channels.Count(',') + 1];
        using var writer = new StreamWriter(path, append: false, System.Text.Encoding.ASCII, 1 << 16);
        writer.WriteLine("Time (s)," + channels);
        for (int row = 0; row < rows; row++)
        {
            next(values);
            writer.Write($"{row * step:F3}");
            foreach (double value in values)
                writer.Write($",{value:F4}");
            writer.WriteLine();
        }

        return path;
    }
}
