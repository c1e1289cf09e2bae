using PhaseFit.Forward.Algebra;

namespace PhaseFit.Forward.Numerics;

/// <summary>Where a square matrix may be other than zero. The diagonal always may.</summary>
internal sealed class Sparsity
{
    public Sparsity(int size, Func<int, int, bool> isUsed)
    {
        Size = size;
        Entries = [.. from row in Enumerable.Range(0, size)
                      from column in Enumerable.Range(0, size)
                      where row == column || isUsed(row, column)
                      select (row, column)];
    }

    public int Size { get; }

    public (int Row, int Column)[] Entries { get; }

    public Sparsity Transposed => field ??= Transpose();

    /// <summary>
    /// The order in which to eliminate the variables, and for each row in that order the columns of its factors, also as places
    /// in that order. Markowitz's rule takes next the variable that can fill the fewest entries.
    /// </summary>
    public Elimination Elimination => field ??= Eliminate();

    /// <summary>Of the first columns of a Jacobian that is given row by row.</summary>
    public static Sparsity Of(Term[] jacobian, int size) =>
        new(size, (i, j) => !jacobian[i * (jacobian.Length / size) + j].Is(0));

    private Sparsity Transpose()
    {
        var used = Entries.ToHashSet();
        return new(Size, (row, column) => used.Contains((column, row)));
    }

    private Elimination Eliminate()
    {
        HashSet<int>[] filled = Sets(), rows = Sets(), columns = Sets();
        foreach (var (row, column) in Entries)
            Fill(row, column);
        List<int> left = [.. Enumerable.Range(0, Size)];
        int[] order = new int[Size], places = new int[Size];
        for (int place = 0; place < Size; place++)
        {
            int pivot = order[place] = left.MinBy(k => rows[k].Count * columns[k].Count);
            places[pivot] = place;
            left.Remove(pivot);
            foreach (int column in rows[pivot])
                columns[column].Remove(pivot);
            foreach (int row in columns[pivot])
            {
                rows[row].Remove(pivot);
                foreach (int column in rows[pivot])
                    Fill(row, column);
            }
        }

        return new(order, Array.ConvertAll(order, row => filled[row].Select(column => places[column]).Order().ToArray()));

        HashSet<int>[] Sets() => [.. Enumerable.Range(0, Size).Select(_ => new HashSet<int>())];

        void Fill(int row, int column)
        {
            if (filled[row].Add(column) && row != column)
            {
                rows[row].Add(column);
                columns[column].Add(row);
            }
        }
    }
}

/// <inheritdoc cref="Sparsity.Elimination"/>
internal sealed record Elimination(int[] Order, int[][] Columns);
