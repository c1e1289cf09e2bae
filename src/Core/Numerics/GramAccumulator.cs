using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Core.Numerics;

/// <summary>
/// Sums wide rows into <see cref="NormalEquations"/> a batch at a time. A tile of XᵀX stays in the registers while a batch goes
/// by, where adding row by row would read and write all of XᵀX for each.
/// </summary>
internal sealed class GramAccumulator
{
    private const int BatchRows = 96, TileHeight = 4, TileVectors = 3;

    private readonly int _columns, _stride;
    private readonly double[] _batch, _sums;
    private int _rows, _waiting;

    public GramAccumulator(int columns)
    {
        // Whole tiles either way, so that no load or store leaves its row.
        int unit = TileVectors * Math.Max(TileHeight, Vector<double>.Count);
        _columns = columns;
        _stride = (columns + unit) / unit * unit;
        _batch = new double[BatchRows * _stride];
        _sums = new double[_stride * _stride];
    }

    /// <summary>Adds one row: the regressors, then y.</summary>
    public void Add(ReadOnlySpan<double> row)
    {
        row[..(_columns + 1)].CopyTo(_batch.AsSpan(_waiting * _stride));
        _rows++;
        if (++_waiting == BatchRows)
            Flush();
    }

    public NormalEquations Sum()
    {
        Flush();
        return NormalEquations.Of(_columns, _rows, (i, j) => _sums[i * _stride + j]);
    }

    private void Flush()
    {
        for (int j = 0; j <= _columns; j += TileVectors * Vector<double>.Count)
        {
            for (int i = j - j % TileHeight; i <= _columns; i += TileHeight)
                AddTile(i, j);
        }

        _waiting = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(int i, int j)
    {
        Vector<double> a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        Vector<double> c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        ref double batch = ref MemoryMarshal.GetArrayDataReference(_batch);
        nuint width = (nuint)Vector<double>.Count, stride = (nuint)_stride, end = (nuint)_waiting * stride;
        for (nuint row = 0; row < end; row += stride)
        {
            ref double across = ref Unsafe.Add(ref batch, row + (nuint)j), down = ref Unsafe.Add(ref batch, row + (nuint)i);
            var x0 = Vector.LoadUnsafe(ref across);
            var x1 = Vector.LoadUnsafe(ref across, width);
            var x2 = Vector.LoadUnsafe(ref across, 2 * width);
            var y = new Vector<double>(down);
            a0 = Vector.MultiplyAddEstimate(y, x0, a0);
            a1 = Vector.MultiplyAddEstimate(y, x1, a1);
            a2 = Vector.MultiplyAddEstimate(y, x2, a2);
            y = new(Unsafe.Add(ref down, 1));
            b0 = Vector.MultiplyAddEstimate(y, x0, b0);
            b1 = Vector.MultiplyAddEstimate(y, x1, b1);
            b2 = Vector.MultiplyAddEstimate(y, x2, b2);
            y = new(Unsafe.Add(ref down, 2));
            c0 = Vector.MultiplyAddEstimate(y, x0, c0);
            c1 = Vector.MultiplyAddEstimate(y, x1, c1);
            c2 = Vector.MultiplyAddEstimate(y, x2, c2);
            y = new(Unsafe.Add(ref down, 3));
            d0 = Vector.MultiplyAddEstimate(y, x0, d0);
            d1 = Vector.MultiplyAddEstimate(y, x1, d1);
            d2 = Vector.MultiplyAddEstimate(y, x2, d2);
        }

        Store(i, j, a0, a1, a2);
        Store(i + 1, j, b0, b1, b2);
        Store(i + 2, j, c0, c1, c2);
        Store(i + 3, j, d0, d1, d2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int i, int j, Vector<double> first, Vector<double> second, Vector<double> third)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(_sums.AsSpan(i * _stride + j, TileVectors * Vector<double>.Count));
        sums[0] += first;
        sums[1] += second;
        sums[2] += third;
    }
}
