using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Forward.Equations;

namespace PhaseFit.Forward.Patterns;

/// <summary>One direction of space, cut into equal cells whose values stand at their centres.</summary>
internal sealed record Axis(string Name, double From, double To, int Cells, Boundary Boundary)
{
    public double Spacing => (To - From) / Cells;

    public double Centre(int cell) => From + (cell + 0.5) * Spacing;

    /// <summary>
    /// The cell whose value stands at an index, with its sign. Beyond a wall that is a mirror image: even for no flux, odd for a
    /// fixed value of zero.
    /// </summary>
    public (int Cell, double Sign) Image(int index) => index >= 0 && index < Cells ? (index, 1)
        : Boundary == Boundary.Periodic ? ((index + Cells) % Cells, 1)
        : (Math.Clamp(index, 0, Cells - 1), Boundary == Boundary.Fixed ? -1 : 1);
}

/// <summary>Cells on a line or a rectangle, row after row, with the three- or five-point Laplacian, which is symmetric.</summary>
internal sealed class Lattice(Axis[] axes)
{
    public Axis[] Axes { get; } = axes;

    public int Cells { get; } = axes.Aggregate(1, (cells, axis) => cells * axis.Cells);

    /// <summary>A cell's length or area.</summary>
    public double Volume { get; } = axes.Aggregate(1.0, (volume, axis) => volume * axis.Spacing);

    /// <summary>A bound on the size of the Laplacian's eigenvalues.</summary>
    public double Stiffness { get; } = axes.Sum(axis => 4 / (axis.Spacing * axis.Spacing));

    public int IndexAlong(int axis, int cell) => axis == 0 ? cell % Axes[0].Cells : cell / Axes[0].Cells;

    /// <summary>Each coordinate in every cell.</summary>
    public double[][] Coordinates() =>
        [.. Axes.Select((axis, k) => Enumerable.Range(0, Cells).Select(cell => axis.Centre(IndexAlong(k, cell))).ToArray())];

    /// <summary>The cells round a point, with their weights for a straight line between centres.</summary>
    public (int Cell, double Weight)[] Weights(double[] point)
    {
        (int Cell, double Weight)[] weights = [(0, 1)];
        foreach (var (k, axis) in Axes.Index())
        {
            double position = (point[k] - axis.From) / axis.Spacing - 0.5, share = position - Math.Floor(position);
            int below = (int)Math.Floor(position), stride = Stride(k);
            weights = [.. weights.SelectMany(near => new[]
            {
                (near.Cell + stride * axis.Image(below).Cell, near.Weight * (1 - share)),
                (near.Cell + stride * axis.Image(below + 1).Cell, near.Weight * share),
            })];
        }

        return weights;
    }

    /// <summary>sums += coefficient · the second difference along one direction, which is not divided by the spacing.</summary>
    public void AddDifference(int axis, double coefficient, ReadOnlySpan<double> field, Span<double> sums)
    {
        for (int cell = 0, stride = Stride(axis); cell < Cells; cell++)
        {
            int index = IndexAlong(axis, cell);
            var ((left, leftSign), (right, rightSign)) = (Axes[axis].Image(index - 1), Axes[axis].Image(index + 1));
            sums[cell] += coefficient * (leftSign * field[cell + stride * (left - index)] - 2 * field[cell]
                + rightSign * field[cell + stride * (right - index)]);
        }
    }

    /// <summary>rates += coefficient · ∇² field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLaplacian(double coefficient, ReadOnlySpan<double> field, Span<double> rates)
    {
        var (x, y) = (Axes[0], Axes.Length > 1 ? Axes[1] : null);
        double along = coefficient / (x.Spacing * x.Spacing), across = y is null ? 0 : coefficient / (y.Spacing * y.Spacing);
        int width = x.Cells, lanes = Vector<double>.Count;
        for (int row = 0; row * width < Cells; row++)
        {
            var ((lower, lowerSign), (upper, upperSign)) = y is null ? ((0, 0), (0, 0)) : (y.Image(row - 1), y.Image(row + 1));
            ReadOnlySpan<double> here = field.Slice(row * width, width);
            ReadOnlySpan<double> below = field[(lower * width)..], above = field[(upper * width)..];
            var sums = rates.Slice(row * width, width);
            double own = -2 * (along + across), down = across * lowerSign, up = across * upperSign;
            int k = 1;
            for (; k + lanes < width; k += lanes)
            {
                (new Vector<double>(sums[k..]) + own * new Vector<double>(here[k..])
                    + along * (new Vector<double>(here[(k - 1)..]) + new Vector<double>(here[(k + 1)..]))
                    + down * new Vector<double>(below[k..]) + up * new Vector<double>(above[k..])).CopyTo(sums[k..]);
            }

            // The rest of the row, and then its first cell.
            for (; k <= width; k++)
            {
                int cell = k == width ? 0 : k;
                var ((left, leftSign), (right, rightSign)) = (x.Image(cell - 1), x.Image(cell + 1));
                sums[cell] += own * here[cell] + along * (leftSign * here[left] + rightSign * here[right])
                    + down * below[cell] + up * above[cell];
            }
        }
    }

    private int Stride(int axis) => axis == 0 ? 1 : Axes[0].Cells;
}
