using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Integration;

/// <summary>A stored solution that can be read at any time.</summary>
internal sealed class Trajectory
{
    private readonly List<StepCurve> _steps = [];
    private readonly List<double> _starts = [];

    public IReadOnlyList<StepCurve> Steps => _steps;

    public void Add(StepCurve step)
    {
        _steps.Add(step.Copy());
        _starts.Add(step.Start);
    }

    /// <summary>Frees the steps that end before a time, once they are the greater part.</summary>
    public void Forget(double before)
    {
        if (StepAt(before) is var count && 2 * count > _steps.Count)
        {
            _steps.RemoveRange(0, count);
            _starts.RemoveRange(0, count);
        }
    }

    public int StepAt(double time) => Math.Max(0, Sorted.LastAtOrBelow<double>(CollectionsMarshal.AsSpan(_starts), time));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double time, Span<double> state) => _steps[StepAt(time)].At(time, state);
}
