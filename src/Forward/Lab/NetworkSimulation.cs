using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Lab;

/// <summary>
/// Simulates a network of phases by stochastic Heun steps, which may be as long as a cycle where the links allow it.
/// </summary>
internal static class NetworkSimulation
{
    /// <summary>A passage less likely than e^−20 within a step is not drawn for.</summary>
    private const double NegligibleExponent = 20;

    /// <summary>Each node's cycles between its first passages of multiples of 2π, from time 0 to the duration.</summary>
    /// <param name="model">The network.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="seed">For the noise, and for the starting phases where none are given.</param>
    /// <param name="start">The phases at time 0, in radians.</param>
    /// <exception cref="UnanswerableException">A node completes no cycle.</exception>
    public static Phase[] Run(NetworkModel model, double duration, int seed, IReadOnlyList<double>? start = null)
    {
        int count = model.Nodes.Count;
        if (start is not null && start.Count != count)
            throw new ArgumentException(Invariant($"There are {start.Count} phases for {count} oscillators."), nameof(start));

        var coupling = new PhaseCoupling(model);
        var random = new RandomStream(seed);
        long steps = (long)Math.Ceiling(Guard.Positive(duration) / coupling.LongestStep);
        double step = duration / steps;
        double[] phases = [.. Enumerable.Range(0, count)
            .Select(i => start is null ? Math.Tau * random.Uniform() : Guard.Finite(start[i]))];
        double[] before = new double[count], after = new double[count], guess = new double[count];
        double[] levels = Array.ConvertAll(phases, phase => Math.Tau * Math.Ceiling(phase / Math.Tau));
        var events = Array.ConvertAll(phases, _ => new List<double>());
        for (long k = 0; k < steps; k++)
        {
            coupling.Drift(phases, before);
            for (int i = 0; i < count; i++)
                guess[i] = phases[i] + step * before[i] + Math.Sqrt(2 * model.Nodes[i].Diffusion * step) * random.Normal();
            coupling.Drift(guess, after);
            for (int i = 0; i < count; i++)
            {
                double from = phases[i], time = k * step, end = (k + 1) * step, spread = 2 * model.Nodes[i].Diffusion;
                phases[i] = guess[i] + step * (after[i] - before[i]) / 2;
                while (Passage(levels[i] - from, phases[i] - levels[i], spread * (end - time), random) is { } share)
                {
                    events[i].Add(time += share * (end - time));
                    (from, levels[i]) = (levels[i], levels[i] + Math.Tau);
                }
            }
        }

        return [.. model.Nodes.Select((node, i) => ToPhase(node.Name, events[i], duration))];
    }

    /// <summary>
    /// The share s of a step at which a Brownian bridge first meets a level, or null. With the level a above the start and b
    /// below the end, s/(1 − s) is inverse Gaussian with mean a/|b| and shape a²/variance; for b &lt; 0 the chance is
    /// e^(2ab/variance). Interpolating instead would make cycles too regular.
    /// </summary>
    private static double? Passage(double ahead, double beyond, double variance, RandomStream random)
    {
        if (ahead <= 0)
            return 0;
        if (variance <= 0 || beyond == 0)
            return beyond < 0 ? null : ahead / (ahead + beyond);
        double exponent = -2 * ahead * beyond / variance;
        if (exponent > NegligibleExponent || (beyond < 0 && random.Uniform() >= Math.Exp(-exponent)))
            return null;
        double odds = random.InverseGaussian(ahead / Math.Abs(beyond), ahead * ahead / variance);
        return odds / (1 + odds);
    }

    private static Phase ToPhase(string name, List<double> events, double duration) => events.Count < 2
        ? throw new UnanswerableException(Invariant($"'{name}' completes no cycle in {duration} s. Simulate for longer."))
        : new Phase(name, events.Zip(events.Skip(1), (start, end) => new Cycle(start, end)));
}
