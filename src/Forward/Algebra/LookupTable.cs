namespace PhaseFit.Forward.Algebra;

/// <summary>A function given at evenly spaced points: linear between them and, as in XPPAUT, beyond its ends.</summary>
internal sealed class LookupTable(double low, double high, double[] values)
{
    private readonly double _spacing = (high - low) / (values.Length - 1);

    public double[] Values => values;

    public double At(double x)
    {
        int cell = Cell(x);
        return values[cell] + (values[cell + 1] - values[cell]) * ((x - low) / _spacing - cell);
    }

    public double Slope(double x) => (values[Cell(x) + 1] - values[Cell(x)]) / _spacing;

    private int Cell(double x) => Math.Clamp((int)((x - low) / _spacing), 0, values.Length - 2);
}
