using System.Numerics.Tensors;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Patterns;

/// <summary>The classical Runge-Kutta method of order 4, on vectors, with a count of its steps that bounds a search.</summary>
internal sealed class FieldStepper(int size, TimedRates rates, CancellationToken cancellation, double limit = 1)
{
    /// <summary>
    /// Steps × values: some twenty seconds. A large field still gets the fewest steps, and a small one the most.
    /// </summary>
    private const double MostWork = 4e9, FewestSteps = 100_000, MostSteps = 1_500_000;

    private readonly double[] _slope = new double[size], _sum = new double[size], _point = new double[size];
    private long _steps;

    public bool IsSpent => _steps > limit * Math.Clamp(MostWork / size, FewestSteps, MostSteps);

    public void Step(double[] field, double time, double step)
    {
        Cancellation.Check(cancellation);
        _steps++;
        rates(time, field, _sum);
        TensorPrimitives.MultiplyAdd<double>(_sum, step / 2, field, _point);
        foreach (double ahead in (ReadOnlySpan<double>)[step / 2, step])
        {
            rates(time + step / 2, _point, _slope);
            TensorPrimitives.MultiplyAdd<double>(_slope, 2, _sum, _sum);
            TensorPrimitives.MultiplyAdd<double>(_slope, ahead, field, _point);
        }

        rates(time + step, _point, _slope);
        TensorPrimitives.Add<double>(_sum, _slope, _sum);
        TensorPrimitives.MultiplyAdd<double>(_sum, step / 6, field, field);
    }

    /// <summary>Takes equal steps from time 0, showing the field at the start of each to an observer.</summary>
    public void Advance(double[] field, double duration, int steps, Action<int>? observe = null)
    {
        for (int k = 0; k < steps; k++)
        {
            observe?.Invoke(k);
            Step(field, duration * k / steps, duration / steps);
        }
    }
}
