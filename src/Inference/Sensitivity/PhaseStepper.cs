using System.Runtime.CompilerServices;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Steps θ' = ω + Z(θ)·I from phase 0, in nodes of <see cref="SensitivityBasis"/>. A fluctuating stimulus takes midpoint steps.
/// A pulse is one kick at the phase that it meets, as in the direct method: undoing its own push within the pulse would
/// assume that the state stays on the cycle meanwhile, and is singular where a pulse triggers the event at once.
/// </summary>
/// <param name="z">Z at the nodes.</param>
/// <param name="pace">ω dt, in nodes.</param>
/// <param name="isPulsed">Whether each run of slices with a stimulus is one kick.</param>
internal struct PhaseStepper(double[] z, double pace, bool isPulsed)
{
    private const int Steps = SensitivityBasis.Steps;

    private double _kick;

    public double Position { get; private set; }

    /// <summary>
    /// A function tabulated at the nodes, at a position between them; beyond either end, its value at that end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(double[] table, double position)
    {
        position = position < 0 ? 0 : position < Steps ? position : Steps - 1e-9;
        int node = double.ConvertToIntegerNative<int>(position);
        return table[node] + (position - node) * (table[node + 1] - table[node]);
    }

    /// <summary>Takes one slice, with its ∫ I dt, and gives the position at which the stimulus acted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(double area)
    {
        double push = area * (Steps / Math.Tau), met = Position + 0.5 * pace;
        if (push == 0)
        {
            (Position, _kick) = (Position + pace, 0);
            return met;
        }

        met += isPulsed ? -_kick : 0.5 * push * Read(z, met);
        double shift = push * Read(z, met);
        (Position, _kick) = (Position + pace + shift, _kick + shift);
        return met;
    }
}
