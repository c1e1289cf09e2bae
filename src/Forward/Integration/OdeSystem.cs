using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Integration;

/// <summary>x′ = f(t, x), as the integrators see it.</summary>
internal abstract class OdeSystem
{
    public abstract int Dimension { get; }

    /// <summary>The Jacobian's size. Where it is below the dimension, the state is several vectors that share it.</summary>
    public virtual int Block => Dimension;

    /// <summary>
    /// Roughly the arithmetic operations of one evaluation. Budgets count these, so they do not depend on a clock.
    /// </summary>
    public virtual double Cost => 10 * Dimension;

    /// <summary>Of the Jacobian; null where it is not known.</summary>
    public virtual Sparsity? Sparsity => null;

    public abstract void Rates(double time, ReadOnlySpan<double> state, Span<double> rates);

    /// <summary>∂f_i/∂x_j at [i · Block + j].</summary>
    public abstract void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian);

    /// <summary>About the largest eigenvalue's size: max_i √(Σ_j |J_ij J_ji|), which no change of units alters.</summary>
    public static double FastestRate(ReadOnlySpan<double> jacobian, int size)
    {
        double largest = 0;
        for (int i = 0; i < size; i++)
        {
            double sum = 0;
            for (int j = 0; j < size; j++)
                sum += Math.Abs(jacobian[i * size + j] * jacobian[j * size + i]);
            largest = Math.Max(largest, sum);
        }

        return Math.Sqrt(largest);
    }
}
