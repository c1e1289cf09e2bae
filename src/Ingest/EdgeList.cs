namespace PhaseFit.Ingest;

/// <summary>Reads a graph from a text file with one link a line: source, target, and optionally weight and delay.</summary>
public static class EdgeList
{
    /// <summary>A link in a list that is being doubled, and then in the graph.</summary>
    private const int BytesPerLink = 72;

    private static readonly string[] Columns = ["source", "target", "weight", "delay"];

    /// <summary>
    /// Nodes have any names, and are numbered as they first appear. A header may give the columns in another order.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="bothWays">Whether each link also acts from its target on its source.</param>
    /// <exception cref="InputException">The file cannot be read, or a line is no link.</exception>
    public static Topology Read(string path, bool bothWays = false)
    {
        var rows = new PlainRows(path);
        OrderedNames names = new();
        List<Edge> links = [];
        int[]? cells = null;
        int width = 0;
        rows.Read(() =>
        {
            if (cells is null)
            {
                (cells, width) = (Header(rows), rows.Count);
                if (cells is not null)
                    return;
                cells = [.. Columns.Select((_, k) => k < width ? k : -1)];
            }

            if (rows.Count != width || width is < 2 or > 4 || rows[cells[0]].IsEmpty || rows[cells[1]].IsEmpty)
                throw rows.Fault("Give a source and a target, then optionally a weight and a delay, alike on every line.");
            float weight = Value(cells[2], 1), delay = Value(cells[3], 0);
            if (!float.IsFinite(weight) || !float.IsFinite(delay) || delay < 0)
                throw rows.Fault("A weight must be a number, and a delay a number of zero or above.");
            if (links.Count == links.Capacity)
                MemoryBudget.Require((double)BytesPerLink * links.Count, "Give fewer links.");
            links.Add(new(names.NumberOf(rows[cells[0]]), names.NumberOf(rows[cells[1]]), weight, delay));
        });
        return links.Count > 0
            ? new(names.All.Count, links, bothWays) { Names = names.All }
            : throw new InputException($"'{path}' holds no link. Give one a line, as 'source,target'.");

        float Value(int cell, float usual) => cell < 0 ? usual : (float)(rows.Number(cell) ?? double.NaN);
    }

    // The cell of each column, or −1; null where the row is no header.
    private static int[]? Header(PlainRows rows)
    {
        string[] words = [.. Enumerable.Range(0, rows.Count).Select(k => rows[k].ToString().ToLowerInvariant())
            .Select(word => word switch { "from" => Columns[0], "to" => Columns[1], _ => word })];
        int[] cells = Array.ConvertAll(Columns, column => Array.IndexOf(words, column));
        return cells[0] < 0 || cells[1] < 0 ? null
            : cells.Count(cell => cell >= 0) == words.Length ? cells
            : throw rows.Fault($"The columns may be {Listed(Columns)}.");
    }

    private sealed class OrderedNames
    {
        private readonly Dictionary<string, int> _numbers = [];

        public List<string> All { get; } = [];

        public int NumberOf(ReadOnlySpan<char> name)
        {
            if (_numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number))
                return number;
            All.Add(name.ToString());
            return _numbers[All[^1]] = All.Count - 1;
        }
    }
}
