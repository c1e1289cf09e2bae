namespace PhaseFit.Ingest.Text;

/// <summary>Reads the time of each row of a table, in order.</summary>
internal interface ITimeColumn
{
    /// <summary>The unit that the file or the user gives the times; null where neither does.</summary>
    TimeUnit? StatedUnit { get; }

    /// <summary>How often the clock or the counter has started again so far.</summary>
    int Wraps { get; }

    /// <summary>What those new starts add to the latest time.</summary>
    double Wrapped { get; }

    /// <summary>The step to which the times so far were rounded, in their unit.</summary>
    double Resolution { get; }

    /// <summary>Reads a row's time, or NaN where it is missing. False if the cell holds no time.</summary>
    bool TryRead(RowReader row, out double time);

    /// <summary>Why <see cref="TryRead"/> failed, and the remedy.</summary>
    string Fault(RowReader row);

    /// <summary>Starts again at the first row, keeping what has been decided.</summary>
    void Rewind();
}
