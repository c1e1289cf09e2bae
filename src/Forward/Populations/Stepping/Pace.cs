namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>Chooses a run's length and step from the population's rates, or judges those that were given.</summary>
internal sealed class Pace
{
    /// <summary>
    /// The default length, in the times that the coupling or the spread takes to act; and in seconds, without either.
    /// </summary>
    private const double UsualLength = 200;

    /// <summary>Step × a typical rate, by default. The error of a Runge-Kutta step is then about 10⁻⁵.</summary>
    private const double Accurate = 0.25;

    /// <summary>
    /// Step × the fastest node's rate. A graph's fastest mode is at most twice as fast, and the method fails at 2.78.
    /// </summary>
    private const double Stable = 1.39;

    /// <summary>
    /// The fastest 1% on either side are left out of the spread: they hardly feel the others, and a Lorentzian has no end.
    /// </summary>
    private const int Percentiles = 50;

    /// <summary>In radians: the shift of Γ that rounding a delay to half steps may cause.</summary>
    private const double DelayError = 0.02;

    /// <summary>Each node's state, frequency, result and lines of a table.</summary>
    private const int BytesPerNode = 120;

    private const double FewestSteps = 200, MostSteps = 1e9;

    public Pace(Population population, double? duration, double? step)
    {
        MemoryBudget.Require((double)BytesPerNode * population.Nodes, "Give fewer nodes.");
        var frequencies = population.Frequencies;
        var (typical, fastest, largest) = Rates(population);
        double centre = Math.Abs(frequencies.Centre), delay = population.LongestDelay;
        double beat = Beat(population);
        Duration = duration
            ?? UsualLength * Math.Max(delay / 10, Math.Max(typical, frequencies.Spread) is > 0 and var rate ? 1 / rate : 1);
        double usual = new[]
        {
            Duration / FewestSteps, 2 * Accurate / beat, Accurate / (typical + population.Diffusion),
            1 / Math.Max(fastest, largest),
            population.Graph?.Delays.Length > 0 ? 4 * DelayError / centre : double.PositiveInfinity,
        }.Min();
        if (population.Delay * Math.Max(centre, typical) > DelayError)
            usual = 2 * population.Delay / Math.Ceiling(2 * population.Delay / usual);
        Step = step ?? usual;
        string remedy = Invariant($"Take a step of {Number(usual, 2)} or less.");
        if (Step * largest >= Math.PI || Step > Duration)
            throw new InputException(Invariant($"A step of {Step} s is far too long for this coupling and duration. {remedy}"));
        Steps = (long)Option.Within(Math.Ceiling(Duration / Step - 1e-9), 1, MostSteps, "The number of steps");

        // The past is kept at every half step: each node's harmonics, or all-to-all those of each block.
        double kept = population.IsAllToAll ? 16.0 * PopulationStepper.BlocksOf(population.Nodes) : 8.0 * population.Nodes;
        Bytes = (double)BytesPerNode * population.Nodes + (2 * delay / Step + 3) * (kept * population.Law.Order + 32)
            + 4.0 * (population.Graph?.Delays.Length ?? 0);
        MemoryBudget.Require(Bytes, "Give fewer nodes, a shorter delay or a longer step.");
        Option.Within(2 * delay / Step, 0, int.MaxValue / 2, "The number of half steps in the delay");

        if (Step * beat > 1 || Step * fastest > Stable)
        {
            Warnings.Add(WarningKind.LongStep.Raise(
                Invariant($"In a step of {Step} s the {(Step * beat > 1 ? "frequencies move" : "coupling moves")} ")
                + Invariant($"phases apart by {Step * Math.Max(beat, fastest)} rad, so the run may be wrong. {remedy}")));
        }

        double rounding = population.Graph?.Delays.Length > 0 ? Step / 4 : Math.Abs(Math.IEEERemainder(delay, Step / 2));
        if (rounding * centre > 1.01 * DelayError)
        {
            Warnings.Add(WarningKind.LongStep.Raise(
                Invariant($"Delays are rounded to half steps, which shifts Γ by up to {rounding * centre} rad. {remedy}")));
        }
    }

    public double Duration { get; }

    public double Step { get; }

    public long Steps { get; }

    /// <summary>What one run takes beside its graph.</summary>
    public double Bytes { get; }

    public List<Warning> Warnings { get; } = [];

    // How fast the argument of a link's coupling turns in a free run.
    private static double Beat(Population population)
    {
        var frequencies = population.Frequencies;
        if (population.Network is { } network)
        {
            var omegas = network.Nodes.ToDictionary(node => node.Name, node => node.Omega);
            return 2 * network.Links.Select(link => Math.Abs(link.Ratio.Difference(omegas[link.Target], omegas[link.Source])))
                .DefaultIfEmpty().Max();
        }

        double spread = (frequencies.Offset(Percentiles - 1, Percentiles) - frequencies.Offset(0, Percentiles)) / 2;
        return spread + (population.Law.IsPulsed ? (1 + population.Law.Order) * Math.Abs(frequencies.Centre) : 0);
    }

    // The coupling's relaxation rate for the mean node and for the fastest, and the most that it adds to a node's frequency.
    private static (double Typical, double Fastest, double Largest) Rates(Population population)
    {
        var (slopes, sizes) = (new List<double>(), new List<double>());
        foreach (var links in population.Network?.Links.GroupBy(link => link.Target) ?? [])
        {
            slopes.Add(links.Sum(link => CouplingLaw.Of(Bare(link)).Slope * Math.Max(link.Ratio.SourceTurns, 1)));
            sizes.Add(links.Sum(link => link.Gamma.Peak));
        }

        for (int node = 0; population.Network is null && node < (population.Graph?.Nodes ?? 1); node++)
        {
            double weight = population.Graph is { } graph ? Weight(graph, node, population.DividesByDegree) : 1;
            slopes.Add(weight * population.Law.Slope);
            sizes.Add(weight * population.Law.Size);
        }

        double strength = Math.Abs(population.Strength);
        return slopes.Count == 0 ? default : (strength * slopes.Average(), strength * slopes.Max(), strength * sizes.Max());

        static PeriodicCurve Bare(Link link) => new(link.Gamma.Value.AsSpan());
    }

    // Σ |A_jk| into a node.
    private static double Weight(Topology graph, int node, bool isDivided)
    {
        double signed = graph.Degree(node);
        double sum = graph.Weights is [] ? signed : graph.Weights[graph.Offsets[node]..graph.Offsets[node + 1]].Sum(Math.Abs);
        return !isDivided ? sum : signed == 0 ? 0 : sum / Math.Abs(signed);
    }
}
