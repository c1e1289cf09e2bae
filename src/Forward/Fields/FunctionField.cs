namespace PhaseFit.Forward.Fields;

/// <summary>A C# function as equations, with a Jacobian from central differences of order 4.</summary>
internal sealed class FunctionField(string[] variables, RateFunction function, double[] parameters, double[]? ranges = null)
    : VectorField(variables)
{
    /// <summary>About ε^(1/5), where the errors of truncation and of rounding are equal.</summary>
    private const double RelativeStep = 5e-4;

    /// <summary>A variable near 0 is still stepped as if it were this share of its range.</summary>
    private const double SmallestShare = 0.05;

    public override double TightestTolerance => 1e-11;

    public override VectorField ForRanges(double[] ranges) => new FunctionField(Variables, function, parameters, ranges);

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) => function(state, parameters, rates);

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        Span<double> point = stackalloc double[Dimension], rates = stackalloc double[Dimension];
        state.CopyTo(point);
        jacobian.Clear();
        for (int j = 0; j < Dimension; j++)
        {
            double size = Math.Abs(state[j]), range = ranges?[j] ?? (size > 0 ? size : 1);
            double step = RelativeStep * Math.Min(range, size + SmallestShare * range);
            foreach (int offset in (ReadOnlySpan<int>)[-2, 2, -1, 1])
            {
                point[j] = state[j] + offset * step;
                function(point, parameters, rates);
                double weight = (Math.Abs(offset) == 1 ? 8.0 * offset : -offset / 2.0) / (12 * step);
                for (int i = 0; i < Dimension; i++)
                    jacobian[i * Dimension + j] += weight * rates[i];
            }

            point[j] = state[j];
        }
    }
}
