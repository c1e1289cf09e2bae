using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>The groups of channels that observe one oscillator. The best timed of each stands in for the others.</summary>
internal sealed class Twins
{
    private readonly int[] _standIns;

    public Twins(RecordedNetwork network)
    {
        var all = Enumerable.Range(0, network.Count);
        bool[][] seems = Parallelism.Map(network.Count, target =>
            all.Select(source => source != target && Locking.AreOneOscillator(network.View(source, target))).ToArray(),
            CancellationToken.None);

        // A channel that lacks a tenth of another's cycles comes later, and then the one whose cycles scatter more.
        _standIns = [.. all];
        List<int> leaders = [];
        foreach (int channel in all.OrderBy(Lacks).ThenBy(channel => Scatter(network.Tables[channel])))
        {
            int group = leaders.FindIndex(leader => Seem(leader, channel));
            if (group < 0)
                leaders.Add(channel);
            else
                _standIns[channel] = leaders[group];
        }

        bool Seem(int one, int other) => seems[one][other] || seems[other][one];

        bool Lacks(int channel) =>
            all.Any(other => Seem(channel, other) && network.Tables[channel].Count < 0.9 * network.Tables[other].Count);

        static double Scatter(CycleTable table) =>
            Statistics.RobustDeviation([.. Enumerable.Range(0, table.Count).Select(table.Advance)]);
    }

    /// <summary>The channel that is fitted for this one's oscillator; most often itself.</summary>
    public int StandIn(int channel) => _standIns[channel];

    public bool AreOne(int one, int other) => _standIns[one] == _standIns[other];
}
