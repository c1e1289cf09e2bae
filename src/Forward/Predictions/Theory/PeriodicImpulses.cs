using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>Phases that the impulses meet over and over, in order from the least.</summary>
/// <param name="Phases">Just before each impulse.</param>
/// <param name="Multiplier">The factor on a small deviation, once round.</param>
/// <param name="Turns">Of the oscillator, once round.</param>
internal sealed record MapCycle(double[] Phases, double Multiplier, int Turns)
{
    public bool IsStable => Math.Abs(Multiplier) < 1;
}

/// <summary>The map θ → θ + g(θ) + advance.</summary>
internal sealed class PeriodicImpulses(ShiftTable g, double advance)
{
    /// <summary>In radians: two phases of a cycle that are nearer are one.</summary>
    private const double Same = 1e-6;

    /// <summary>The cycles of just so many impulses, in order of phase. None passes through a jump of g.</summary>
    public IEnumerable<MapCycle> Cycles(int impulses)
    {
        double after = Miss(0, impulses);
        for (int cell = 0; cell < g.Cells; cell++)
        {
            double before = after;
            after = Miss(g.Start((cell + 1) % g.Cells), impulses);
            if (before > 0 == after > 0 || Math.Abs(after - before) > Math.PI)
                continue;
            double root = Bisection.LastTrue(
                g.Start(cell), g.Start(cell + 1), before > 0, (phase, isAbove) => Miss(phase, impulses) > 0 == isAbove);
            if (From(CircleFlow.Tidy(root), impulses) is { } cycle)
                yield return cycle;
        }
    }

    private double Miss(double start, int impulses)
    {
        double phase = start;
        for (int k = 0; k < impulses; k++)
            phase += g.At(phase) + advance;
        return Angle.WrapSigned(phase - start);
    }

    /// <summary>Null where the cycle is shorter, starts at another of its phases, or meets a jump.</summary>
    private MapCycle? From(double start, int impulses)
    {
        var phases = new double[impulses];
        double phase = start, multiplier = 1;
        for (int k = 0; k < impulses; k++)
        {
            phases[k] = Angle.Wrap(phase);
            int cell = g.CellOf(phase);
            if (g.Jumps(cell) || (k > 0 && (phases[k] < start || Math.Abs(Angle.WrapSigned(phase - start)) < Same)))
                return null;
            multiplier *= 1 + g.Slope(cell);
            phase += g.At(phase) + advance;
        }

        return new(phases, multiplier, (int)Math.Round((phase - start) / Math.Tau));
    }
}
