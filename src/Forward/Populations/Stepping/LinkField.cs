using System.Numerics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>A small network whose links each have their own Γ and ratio.</summary>
internal sealed class LinkField(Population population, NetworkModel network, double step) : NodeField(population, step)
{
    private readonly (Link Link, int Source, int Target)[] _links =
        [.. network.Links.Select(link => (link, network.IndexOf(link.Source), network.IndexOf(link.Target)))];

    public override void Prepare(long time)
    {
        var (now, then) = (At(time), At(time - LongestLag));
        Array.Clear(Pulls);
        foreach (var (link, source, target) in _links)
        {
            double difference = link.Ratio.Difference(PhaseOf(now[target * Order]), PhaseOf(then[source * Order]));
            Pulls[target] += (float)(Population.Strength * link.Gamma.At(difference));
        }
    }

    private static double PhaseOf(Vector2 phasor) => Math.Atan2(phasor.Y, phasor.X);
}
