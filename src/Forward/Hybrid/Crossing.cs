using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>A state with the equations that hold there.</summary>
internal sealed record Side(ModeField Field, double[] State)
{
    public double[] Rates { get; init; } = Field.RatesAt(State);
}

/// <summary>A located event.</summary>
/// <param name="Surface">The surface that was met.</param>
/// <param name="Before">The system on arriving.</param>
/// <param name="After">The system on leaving.</param>
/// <param name="Resets">The resets that were made, each with the state that it met.</param>
/// <param name="Jumps">Whether the state or the rates jump, which they do not at a kink.</param>
internal sealed record Crossing(int Surface, Side Before, Side After, List<(Reset Reset, double[] State)> Resets, bool Jumps)
{
    /// <summary>In place of a surface, where the delayed jump of an earlier reset arrives.</summary>
    public const int Echo = -1;

    public double[] Normal => Before.Field.Normal(Surface, Before.State);

    /// <summary>∇h·F on arriving.</summary>
    public double Speed => Vectors.Dot(Normal, Before.Rates);

    /// <summary>
    /// S = R′ + (F₊ − R′F₋) ∇hᵀ / (∇h·F₋), by columns, each variable in units of its size. It carries a deviation across the
    /// event: R′ is the reset's own effect, and the rest is that of meeting the surface earlier or later.
    /// </summary>
    public double[][] Saltation(double[] sizes)
    {
        double[] normal = Normal, carried = ThroughResets(Before.Rates);
        double speed = Speed;
        return [.. sizes.Select((unit, j) => ThroughResets([.. sizes.Select((_, i) => i == j ? 1.0 : 0)])
            .Select((entry, i) => (entry + (Jumps ? (After.Rates[i] - carried[i]) * normal[j] / speed : 0)) * unit / sizes[i])
            .ToArray())];
    }

    /// <summary>R′ times a deviation.</summary>
    public double[] ThroughResets(double[] deviation)
    {
        var slopes = new double[deviation.Length * deviation.Length];
        foreach (var (reset, state) in Resets)
        {
            reset.Slopes.Evaluate(state, slopes);
            deviation = [.. slopes.Chunk(deviation.Length).Select(row => Vectors.Dot(row, deviation))];
        }

        return deviation;
    }
}
