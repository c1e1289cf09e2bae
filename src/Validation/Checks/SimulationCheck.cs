using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Lab;
using PhaseFit.Inference;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Links;

namespace PhaseFit.Validation.Checks;

/// <summary>Left to run by itself, does the fitted model show the recording's phase differences, slips and frequencies?</summary>
internal sealed class SimulationCheck
{
    private const int Runs = 12, AllCycles = 1 << 15;

    // A figure is off where it lies this many deviations from the runs' mean, and also by a margin that a reader would notice.
    private const double Deviations = 5, VisitMargin = 0.1, SlipMargin = 0.2, FrequencyMargin = 0.3;

    private readonly List<string> _misses = [];
    private readonly Dictionary<string, double> _figures = [];

    public SimulationCheck(CouplingFit fit)
    {
        var nodes = fit.Model.Nodes;
        var index = nodes.Index().ToDictionary(node => node.Item.Name, node => node.Index);
        CycleTable[] tables = [.. fit.Diagnostics.Select(target => target.Sources.Values.First().View.Target)];

        // As long as the recording, so that the runs scatter as it would; but the slowest oscillator gets a pilot's cycles
        // at most, and fewer in a large network.
        int mostCycles = Math.Clamp(AllCycles / nodes.Count, CycleEquations.PilotCycles / 4, CycleEquations.PilotCycles);
        double duration = tables.Max(table => Math.Min(table.Count, mostCycles) * table.Period);
        var runs = Parallelism.Map(
            Runs, run => NetworkSimulation.Run(fit.Model, duration, unchecked(fit.Seed + run)), CancellationToken.None);

        // A slow modulation has no phase difference that the model claims to know.
        var resonant = fit.Model.Links.Where(link => link.Ratio.SourceTurns > 0).ToList();
        foreach (var pair in fit.Pairs.Where(pair => resonant.Exists(pair.Joins)))
        {
            var (first, second) = (index[pair.First], index[pair.Second]);
            var recorded = fit.Diagnostics[first].Sources[pair.Second].View.Difference(pair.Ratio);
            Compare(pair, recorded,
                Array.ConvertAll(runs, run => new Stroboscope(new([run[first].Cycles]), [run[second]]).Difference(pair.Ratio)));
        }

        foreach (var links in fit.Model.Links.GroupBy(link => link.Target))
        {
            double recorded = Math.Tau / tables[index[links.Key]].Period, strength = links.Sum(link => link.Gamma.Rms);
            double[] simulated = Array.ConvertAll(runs, run => run[index[links.Key]].Omega);
            Note("frequencyError", Math.Abs(Statistics.Mean(simulated) / recorded - 1));
            if (IsOff(recorded, simulated, FrequencyMargin * strength))
            {
                _misses.Add($"the mean frequency of {links.Key} is off by "
                    + $"{Percent(Math.Abs(Statistics.Mean(simulated) / recorded - 1))}");
            }
        }

        string differences = resonant.Count == 0
            ? ""
            : $"The distributions of the phase difference differ by at most {Percent(_figures["visitDistance"])}, and the slip "
                + $"rates by {Percent(_figures["slipRateError"])}. ";
        string summary = _misses.Count > 0
            ? $"Simulated by itself, the fitted model does not behave like the recording: {Listed(_misses, 4)}. The frequencies "
                + "or the coupling may change in time, or a link may be missing."
            : Invariant($"In {Runs} simulated runs the fitted model behaves like the recording. {differences}")
                + $"The mean frequencies differ by at most {Percent(_figures["frequencyError"])}.";
        var outcome = _misses.Count > 0 ? CheckOutcome.Doubtful : CheckOutcome.Passed;
        Check = new(WarningKind.Simulation.Code, outcome, summary) { Figures = _figures };
    }

    public Check Check { get; }

    /// <summary>For each linked pair, the share of simulated cycles at each phase difference.</summary>
    public Dictionary<Pair, double[]> Visits { get; } = [];

    private static bool IsOff(double recorded, double[] simulated, double margin) =>
        Math.Abs(recorded - Statistics.Mean(simulated)) > Math.Max(Deviations * Statistics.StandardDeviation(simulated), margin);

    // The share of cycles that would have to move to turn one distribution into the other.
    private static double Distance(double[] one, double[] other) => one.Zip(other, (a, b) => Math.Abs(a - b)).Sum() / 2;

    private void Compare(Pair pair, PhaseDifference recorded, PhaseDifference[] simulated)
    {
        double[] mean = Visits[pair] = [.. recorded.Visits.Select((_, bin) => simulated.Average(run => run.Visits[bin]))];
        double distance = Distance(recorded.Visits, mean);
        double[] distances = Array.ConvertAll(simulated, run => Distance(run.Visits, mean));
        Note("visitDistance", distance);
        if (distance > distances.Max() && IsOff(distance, distances, VisitMargin))
            _misses.Add($"the phase differences of {pair.First} and {pair.Second} differ by {Percent(distance)}");

        // Each trial's last turn is unfinished, and so not counted.
        double[] slips = Array.ConvertAll(simulated, run => (run.Slips + 0.5) * recorded.Count / run.Count);
        double seen = recorded.Slips + 0.5 * recorded.Table.Trials;
        Note("slipRateError", Math.Abs(Statistics.Mean(slips) / seen - 1));
        if (IsOff(seen, slips, SlipMargin * seen + 2))
        {
            _misses.Add(
                Invariant($"{pair.First} and {pair.Second} slip {Statistics.Mean(slips):F0} times instead of {recorded.Slips}"));
        }
    }

    private void Note(string figure, double value) => _figures[figure] = Math.Max(_figures.GetValueOrDefault(figure), value);
}
