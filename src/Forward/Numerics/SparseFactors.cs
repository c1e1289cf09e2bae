using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Numerics;

/// <summary>
/// Gaussian elimination on the entries that may be other than zero, with the pivots on the diagonal. A poor pivot only fails an
/// implicit step, and the shorter step that follows has a larger shift, which mends it.
/// </summary>
internal sealed class SparseFactors : IShiftedFactors
{
    private readonly int[] _order, _diagonals;
    private readonly int[][] _columns;
    private readonly Complex[][] _rows;
    private readonly Complex[] _work;

    public SparseFactors(Sparsity sparsity)
    {
        (_order, _columns) = sparsity.Elimination;
        _diagonals = [.. _columns.Select((columns, row) => Array.IndexOf(columns, row))];
        _rows = Array.ConvertAll(_columns, columns => new Complex[columns.Length]);
        _work = new Complex[sparsity.Size];
        SolveCost = _columns.Sum(columns => columns.Length);
        FactorCost = SolveCost
            + _columns.Index().Sum(row => row.Item.Take(_diagonals[row.Index]).Sum(k => _columns[k].Length - _diagonals[k]));
    }

    public double FactorCost { get; }

    public double SolveCost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(Complex shift, double[] jacobian, double[] units)
    {
        for (int i = 0; i < _order.Length; i++)
        {
            int[] columns = _columns[i];
            foreach (int j in columns)
                _work[j] = -jacobian[_order[i] * _order.Length + _order[j]];
            _work[i] += shift;
            foreach (int k in columns.AsSpan(0, _diagonals[i]))
            {
                var (above, places) = (_rows[k], _columns[k]);
                var factor = _work[k] *= above[_diagonals[k]];
                for (int entry = _diagonals[k] + 1; entry < above.Length; entry++)
                    _work[places[entry]] -= factor * above[entry];
            }

            _work[i] = 1 / _work[i];
            for (int entry = 0; entry < columns.Length; entry++)
                _rows[i][entry] = _work[columns[entry]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Complex> x)
    {
        for (int i = 0; i < _order.Length; i++)
            _work[i] = x[_order[i]] - Sum(i, 0, _diagonals[i]);
        for (int i = _order.Length - 1; i >= 0; i--)
            x[_order[i]] = _work[i] = (_work[i] - Sum(i, _diagonals[i] + 1, _rows[i].Length)) * _rows[i][_diagonals[i]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Sum(int row, int from, int to)
    {
        var (entries, columns, sum) = (_rows[row], _columns[row], Complex.Zero);
        for (int entry = from; entry < to; entry++)
            sum += entries[entry] * _work[columns[entry]];
        return sum;
    }
}
