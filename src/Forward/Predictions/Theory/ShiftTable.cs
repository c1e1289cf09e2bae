using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>
/// g(θ) as a broken line whose points crowd where it bends. The phases at which a kick fires an oscillator span no more than the
/// shift itself, yet they decide the sign of Λ.
/// </summary>
internal sealed class ShiftTable
{
    /// <summary>A cell is halved while its middle is off the line by this share of the largest shift, times its width.</summary>
    private const double Straight = 0.05;

    /// <summary>In radians: the error of a shift, and the narrowest cell as a share of the largest shift.</summary>
    private const double Precision = 1e-7, Finest = 1e-5;

    /// <summary>A steeper cell holds a jump.</summary>
    private const double Steepest = 1e3;

    /// <summary>Ends the halving where g is rough everywhere, as beside the edge of a cycle's basin.</summary>
    private const int MostPoints = 8192;

    private readonly double[] _phases, _shifts;

    private ShiftTable(double[] phases, double[] shifts)
    {
        _phases = [.. phases, Math.Tau];
        _shifts = [.. shifts, shifts[0]];
    }

    public int Cells => _phases.Length - 1;

    /// <summary>A curve at its own points. Its values count only up to whole turns.</summary>
    public static ShiftTable Of(PeriodicCurve g) => new(Angle.Tabulate(g.Count, phase => phase), [.. g.Value]);

    /// <param name="shiftsAt">g at some phases.</param>
    /// <param name="grid">The even points, which are all taken; an odd count is rounded up.</param>
    public static ShiftTable Of(Func<double[], double[]> shiftsAt, int grid)
    {
        double[] first = Angle.Tabulate((grid + 1) / 2, phase => phase), found = shiftsAt(first);
        List<double> phases = [.. first], shifts = [.. found];
        var open = first.Select((phase, i) => (Start: phase, From: found[i], To: found[(i + 1) % found.Length])).ToList();
        double peak = found.Max(Math.Abs), finest = Math.Max(Precision, Finest * peak);
        for (double half = Math.PI / first.Length; open.Count > 0; half /= 2)
        {
            double[] middles = [.. open.Select(cell => cell.Start + half)], values = shiftsAt(middles);
            phases.AddRange(middles);
            shifts.AddRange(values);
            if (half < finest || phases.Count > MostPoints)
                break;
            double allowed = Precision + Straight * peak * 2 * half;
            open = [.. open.Zip(values).Where(each => Bend(each.First.From, each.Second, each.First.To) > allowed)
                .SelectMany(each => new[]
                {
                    each.First with { To = each.Second }, (each.First.Start + half, each.Second, each.First.To),
                })];
        }

        double[] order = [.. phases], table = [.. shifts];
        Array.Sort(order, table);
        return new(order, table);

        static double Bend(double from, double middle, double to) =>
            Math.Abs(Angle.WrapSigned(to - middle) - Angle.WrapSigned(middle - from)) / 2;
    }

    /// <summary>Where a cell starts; the last one ends at 2π.</summary>
    public double Start(int cell) => _phases[cell];

    public double Width(int cell) => _phases[cell + 1] - _phases[cell];

    public int CellOf(double phase) => Math.Min(Cells - 1, Sorted.LastAtOrBelow<double>(_phases, Angle.Wrap(phase)));

    /// <summary>g′, with g's change taken the short way round.</summary>
    public double Slope(int cell) => Math.IEEERemainder(_shifts[cell + 1] - _shifts[cell], Math.Tau) / Width(cell);

    public bool Jumps(int cell) => Math.Abs(Slope(cell)) > Steepest;

    public double At(double phase)
    {
        int cell = CellOf(phase);
        return _shifts[cell] + Slope(cell) * (Angle.Wrap(phase) - _phases[cell]);
    }
}
