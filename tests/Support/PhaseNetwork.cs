namespace PhaseFit.Support;

/// <summary>One term of a simulated network: what a source adds to a target's speed, given both phases and the time.</summary>
public sealed record Influence(int Source, int Target, Func<double, double, double, double> Rate)
{
    /// <summary>Γ(φ) = −strength · sin φ.</summary>
    public static Influence Sine(int source, int target, double strength) =>
        new(source, target, (own, other, _) => -strength * Math.Sin(own - other));
}

/// <summary>Simulated phase oscillators named A, B, …, stepped by Euler and Maruyama's rule.</summary>
public sealed record PhaseNetwork(double[] Hertz, params Influence[] Influences)
{
    private const int StepsPerSecond = 64;

    /// <summary>The intrinsic spread of each phase over a second, in radians.</summary>
    public double Noise { get; init; } = 0.03;

    /// <summary>The error of each event's time, in seconds.</summary>
    public double TimingError { get; init; }

    /// <summary>The factor on an oscillator's own speed, given its index and the time.</summary>
    public Func<int, double, double> Speed { get; init; } = (_, _) => 1;

    public static string NameOf(int node) => ((char)('A' + node)).ToString();

    /// <summary>The phases from events alone.</summary>
    public Phase[] Run(int seconds, int seed) => Run(seconds, seed, knots: 1);

    /// <summary>The phases, known at so many points of each cycle.</summary>
    public Phase[] Run(int seconds, int seed, int knots)
    {
        const double Dt = 1.0 / StepsPerSecond;
        var random = new Random(seed);
        double[] phases = Array.ConvertAll(Hertz, _ => -Math.Tau * random.NextDouble()), rates = new double[Hertz.Length];
        var passages = Array.ConvertAll(Hertz, _ => new List<double>());
        for (int step = 0; step < seconds * StepsPerSecond; step++)
        {
            for (int i = 0; i < rates.Length; i++)
                rates[i] = Math.Tau * Hertz[i] * Speed(i, step * Dt);
            foreach (var (source, target, rate) in Influences)
                rates[target] += rate(Midway(target), Midway(source), step * Dt);
            for (int i = 0; i < rates.Length; i++)
            {
                double before = phases[i];
                phases[i] += rates[i] * Dt + Noise * Math.Sqrt(Dt) * random.NextNormal();
                for (double level; (level = Math.Tau * passages[i].Count / knots) <= phases[i];)
                    passages[i].Add((step + (level - before) / (phases[i] - before)) * Dt + TimingError * random.NextNormal());
            }
        }

        return [.. passages.Select((times, i) => PhaseOf(NameOf(i), times, knots))];

        double Midway(int node) => phases[node] + Math.PI * Hertz[node] * Dt;
    }

    private static Phase PhaseOf(string name, List<double> times, int knots)
    {
        Cycle[] cycles =
            [.. Enumerable.Range(0, (times.Count - 1) / knots).Select(k => new Cycle(times[k * knots], times[(k + 1) * knots]))];
        return new(name, cycles) { InnerKnots = [.. cycles.SelectMany(SharesOf)] };

        IEnumerable<float> SharesOf(Cycle cycle, int k) =>
            Enumerable.Range(1, knots - 1).Select(j => (float)((times[k * knots + j] - cycle.Start) / cycle.Length));
    }
}
