namespace PhaseFit.Ingest.Text;

/// <summary>The rows of a table from its first row of data, without comment lines.</summary>
internal sealed class DataRows(RowReader reader, long firstLine) : IDisposable
{
    public RowReader Row => reader;

    public long Comments { get; private set; }

    public bool Next()
    {
        while (reader.Next())
        {
            if (reader.Line < firstLine)
                continue;
            if (reader.Raw is [>= (byte)'0', ..] || !Cell.IsComment(reader[0]))
                return true;
            Comments++;
        }

        return false;
    }

    public void Dispose() => reader.Dispose();
}
