namespace PhaseFit.Forward.Integration;

/// <summary>Writes the rates for a time and a state.</summary>
internal delegate void TimedRates(double time, ReadOnlySpan<double> state, Span<double> rates);

/// <summary>Equations given as a function. The Jacobian only steers the stiff method, so forward differences will do.</summary>
/// <param name="sizes">A typical size for each variable.</param>
/// <param name="function">The rates.</param>
internal sealed class DelegateSystem(double[] sizes, TimedRates function) : OdeSystem
{
    private const double RelativeStep = 1e-7;

    public override int Dimension => sizes.Length;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) => function(time, state, rates);

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        double[] point = [.. state], here = new double[Dimension], there = new double[Dimension];
        function(time, state, here);
        for (int j = 0; j < Dimension; j++)
        {
            double step = RelativeStep * (Math.Abs(state[j]) + sizes[j]);
            point[j] += step;
            function(time, point, there);
            point[j] = state[j];
            for (int i = 0; i < Dimension; i++)
                jacobian[i * Dimension + j] = (there[i] - here[i]) / step;
        }
    }

    /// <summary>A solver at a start, whose errors are relative down to a share of the sizes.</summary>
    public Solver From(ReadOnlySpan<double> start, double tolerance, double floorShare = 1)
    {
        var solver = new Solver(this, new(tolerance, Array.ConvertAll(sizes, size => floorShare * size)));
        solver.Start(0, start);
        return solver;
    }
}
