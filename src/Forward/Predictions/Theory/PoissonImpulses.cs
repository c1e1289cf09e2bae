using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>The phase map under exponentially distributed intervals, on the cells of g's table.</summary>
internal sealed class PoissonImpulses
{
    /// <summary>The least factor on a gap that one impulse counts for. An exact merger would make Λ minus infinity.</summary>
    public const double LeastFactor = 1e-4;

    /// <summary>A smaller factor is an exact merger, but for rounding.</summary>
    private const double Merged = 1e-7;

    /// <summary>A mean has settled when it depends on the first phase by less than this share of itself.</summary>
    private const double Settled = 1e-3;

    private const int MostImpulses = 2000;

    private readonly ShiftTable _g;
    private readonly double _advance;

    /// <summary>For each cell, the chance that a wait goes on beyond it once it has reached it.</summary>
    private readonly double[] _passes;

    /// <param name="g">The shift.</param>
    /// <param name="advance">The mean phase between impulses, in radians.</param>
    public PoissonImpulses(ShiftTable g, double advance)
    {
        _g = g;
        _advance = advance;
        _passes = ByCell(cell => Math.Exp(-g.Width(cell) / advance));
        Growths = ByCell(cell => Math.Log(Math.Max(Math.Abs(1 + g.Slope(cell)), LeastFactor)));
    }

    /// <summary>The mean of ln |1 + g′| over the phases that the impulses meet.</summary>
    public double GrowthPerImpulse => Mean(Growths);

    /// <summary>The share of impulses after which near copies are in one and the same state.</summary>
    public double MergingShare => Mean(ByCell(cell => Math.Abs(1 + _g.Slope(cell)) < Merged ? 1 : 0));

    private double[] Growths { get; }

    private double[] ExpectedGrowths => field ??= AfterWait(Growths);

    /// <summary>ln |1 + g′| at the phase that a wait leads to, less its mean over all waits.</summary>
    public double GrowthByChance(double phase, double advance) =>
        Growths[_g.CellOf(phase + advance)] - Within(Place(phase), Growths, ExpectedGrowths);

    /// <summary>Takes the expected value one more impulse ahead, until it is the same from every phase.</summary>
    private double Mean(double[] values)
    {
        (int Cell, double Passes)[] images = [.. Enumerable.Range(0, _g.Cells)
            .Select(cell => _g.Start(cell) + _g.Width(cell) / 2).Select(middle => Place(middle + _g.At(middle)))];
        double[] widths = ByCell(cell => _g.Width(cell) / Math.Tau);
        for (int k = 0; k < MostImpulses && values.Max() - values.Min() > Settled * Math.Abs(Vectors.Dot(widths, values)); k++)
        {
            double[] before = values, expected = AfterWait(values);
            values = Array.ConvertAll(images, image => Within(image, before, expected));
        }

        return Vectors.Dot(widths, values);
    }

    /// <summary>The mean of the cells' values after a wait that starts at each cell's end.</summary>
    private double[] AfterWait(double[] values)
    {
        // A first lap sums what all later turns add.
        var expected = new double[values.Length];
        double carried = 0;
        for (int lap = 0; lap < 2; lap++)
        {
            carried /= 1 - Math.Exp(-Math.Tau / _advance);
            for (int cell = values.Length - 1; cell >= 0; cell--)
            {
                expected[cell] = carried;
                carried = double.Lerp(values[cell], carried, _passes[cell]);
            }
        }

        return expected;
    }

    /// <summary>A phase's cell, and the chance that a wait from there leaves it.</summary>
    private (int Cell, double Passes) Place(double phase)
    {
        int cell = _g.CellOf(phase);
        return (cell, Math.Exp((Angle.Wrap(phase) - _g.Start(cell + 1)) / _advance));
    }

    private static double Within((int Cell, double Passes) place, double[] values, double[] expected) =>
        double.Lerp(values[place.Cell], expected[place.Cell], place.Passes);

    private double[] ByCell(Func<int, double> value) => [.. Enumerable.Range(0, _g.Cells).Select(value)];
}
