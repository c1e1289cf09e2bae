using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>How a Z is read for a kick of finite size, which it does not settle by itself.</summary>
/// <param name="IsGradual">Whether the kick meets Z at each phase that it passes, and not only at the first.</param>
/// <param name="LosesOvershoot">Whether what is left of a kick that reaches a jump is lost, as at a neuron's reset.</param>
internal readonly record struct KickReading(bool IsGradual, bool LosesOvershoot)
{
    public static IReadOnlyList<KickReading> All { get; } = [default, new(true, false), new(false, true), new(true, true)];
}

/// <summary>
/// The shift after a finite kick, from Z alone: size × Z, but a kick that advances to a jump of Z fires the oscillator there,
/// and only its rest acts beyond. A setback undoes no firing, so it keeps the Z that it started with.
/// </summary>
internal sealed class KickedPhase
{
    /// <summary>A jump is this many times the change in the cells beside it, and this share of Z's peak.</summary>
    private const double Abrupt = 3, SmallestJump = 0.1;

    /// <summary>Within this share of a cycle, a change by this share of Z's peak may be a jump.</summary>
    private const double Blur = 1.0 / 32, BlurredJump = 0.5;

    private const int GradualSteps = 8;

    /// <summary>In radians: just beyond a jump.</summary>
    private const double Aside = 1e-9;

    private readonly PeriodicCurve _z;

    /// <param name="z">The curve.</param>
    /// <param name="jumps">The grid points that it jumps to; null finds them.</param>
    public KickedPhase(PeriodicCurve z, int[]? jumps = null)
    {
        _z = z;
        double least = SmallestJump * z.Peak;
        Jumps = jumps ?? [.. Enumerable.Range(0, z.Count)
            .Where(i => Change(i) > Math.Max(least, Abrupt * Math.Max(Change(i - 1), Change(i + 1))))];
    }

    public int[] Jumps { get; }

    /// <summary>Those jumps, and the steepest point of each stretch that may be a jump which the fit has blurred.</summary>
    public int[] PossibleJumps()
    {
        int reach = Math.Max(1, (int)(Blur * _z.Count / 2));
        double least = BlurredJump * _z.Peak;
        return [.. Jumps.Union(Enumerable.Range(0, _z.Count).Where(i => Math.Abs(Value(i + reach) - Value(i - reach)) > least
            && Enumerable.Range(i - reach, 2 * reach + 1).MaxBy(Change) == i))];
    }

    public double Shift(double phase, double size, KickReading reading = default)
    {
        int steps = reading.IsGradual ? GradualSteps : 1;
        double part = size / steps, shift = 0;
        for (int k = 0; k < steps; k++)
        {
            double from = phase + shift, move = part * At(from);
            if (reading.IsGradual && JumpWithin(from, move) is null)
                move = part * At(from + move / 2);
            if (JumpWithin(from, move) is not { } distance)
            {
                shift += move;
                continue;
            }

            if (move < 0)
                return shift + move * (steps - k);
            double rest = reading.LosesOvershoot ? 0 : part * (steps - k - distance / move);
            return shift + distance + rest * At(from + distance + Aside);
        }

        return shift;
    }

    /// <summary>The distance to the first jump that a move reaches.</summary>
    private double? JumpWithin(double from, double move)
    {
        double nearest = double.PositiveInfinity;
        foreach (int jump in Jumps)
        {
            double since = Angle.Wrap(from - _z.PhaseOf(jump));
            nearest = Math.Min(nearest, move > 0 ? Math.Tau - since : since);
        }

        return nearest < Math.Abs(move) ? nearest : null;
    }

    /// <summary>In the cell before a jump, Z goes on as it came.</summary>
    private double At(double phase)
    {
        double position = Angle.Wrap(phase) * _z.Count / Math.Tau;
        int cell = (int)position;
        return Jumps.Contains((cell + 1) % _z.Count)
            ? Value(cell) + (position - cell) * (Value(cell) - Value(cell - 1))
            : _z.At(phase);
    }

    private double Change(int point) => Math.Abs(Value(point) - Value(point - 1));

    private double Value(int point) => _z.Value[(point + 2 * _z.Count) % _z.Count];
}
