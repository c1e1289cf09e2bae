using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// Deviations from a periodic solution, y′ = A(t) y + Σ B(t) y(t − τ), or their adjoint Z′ = −A(t)ᵀZ − Σ B(t + τ)ᵀZ(t + τ).
/// The adjoint looks ahead, so in the time s = −t it is a delay equation too.
/// </summary>
internal sealed class DelayLinearisation(DelayOrbit orbit, Func<double, int, double> past, bool adjoint) : OdeSystem
{
    private readonly int _width = orbit.Equations.Inputs;
    private readonly double[] _slopes = new double[orbit.Dimension * orbit.Equations.Inputs];
    private double _slopesTime = double.NaN;

    public override int Dimension => orbit.Dimension;

    public override double Cost => base.Cost + 2 * orbit.Equations.Hybrid.Jacobian.Operations + 40 * _width;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        rates.Clear();
        SlopesAt(adjoint ? -time : time);
        for (int i = 0; i < Dimension; i++)
        {
            for (int j = 0; j < Dimension; j++)
                rates[i] += _slopes[adjoint ? j * _width + i : i * _width + j] * state[j];
        }

        foreach (var (input, lag) in orbit.Equations.Lags)
        {
            SlopesAt(adjoint ? lag.Time - time : time);
            for (int i = 0; i < Dimension; i++)
            {
                if (_slopes[i * _width + input] is not 0 and var slope)
                    rates[adjoint ? lag.Variable : i] += slope * past(time - lag.Time, adjoint ? i : lag.Variable);
            }
        }
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        SlopesAt(adjoint ? -time : time);
        for (int i = 0; i < Dimension; i++)
        {
            for (int j = 0; j < Dimension; j++)
                jacobian[i * Dimension + j] = _slopes[adjoint ? j * _width + i : i * _width + j];
        }
    }

    private void SlopesAt(double time)
    {
        if (time != _slopesTime)
            orbit.Slopes(_slopesTime = time, _slopes);
    }
}
