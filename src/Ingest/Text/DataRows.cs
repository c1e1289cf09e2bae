namespace PhaseFit.Ingest.Text;

/// <summary>The rows of a table from its first row of data, without comment lines and repeats of the header.</summary>
internal sealed class DataRows(RowReader reader, long firstLine, HeaderLines header) : IDisposable
{
    private const int MostHeaderRows = 1000;

    private List<HeadRow>? _repeat;

    public RowReader Row => reader;

    /// <summary>Whether the header has come again since <see cref="TakeHeader"/>.</summary>
    public bool HasHeader => _repeat is not null;

    public long Comments { get; private set; }

    public static bool StartsLikeNumber(ReadOnlySpan<byte> row) => row is [>= (byte)'0' and <= (byte)'9' or (byte)'-', ..];

    public bool Next()
    {
        while (reader.Next())
        {
            if (reader.Line < firstLine)
                continue;
            if (StartsLikeNumber(reader.Raw))
                return true;
            if (header.Match(reader) is { } row)
            {
                if ((_repeat ??= []).Count < MostHeaderRows)
                    _repeat.Add(row);
            }
            else if (Cell.IsComment(reader[0]))
            {
                Comments++;
            }
            else
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Goes on with a later piece of the same text.</summary>
    public void ContinueWith(RowReader next)
    {
        reader.Dispose();
        reader = next;
    }

    /// <summary>The repeat of the header since the last call, if there was one.</summary>
    public List<HeadRow>? TakeHeader()
    {
        (var rows, _repeat) = (_repeat, null);
        return rows;
    }

    public void Dispose() => reader.Dispose();
}
