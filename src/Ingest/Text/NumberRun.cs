using System.Buffers;

namespace PhaseFit.Ingest.Text;

/// <summary>The numbers of consecutive lines that hold nothing else, column by column, in pooled memory.</summary>
internal sealed class NumberRun(int rows, int channels, byte mark) : IDisposable
{
    private readonly double[] _numbers = ArrayPool<double>.Shared.Rent(rows * (channels + 1));

    public int Rows => rows;

    /// <summary>The decimal mark with which it was read.</summary>
    public byte Mark => mark;

    /// <summary>How finely the times were printed.</summary>
    public Rounding TimeRounding { get; set; }

    /// <summary>Unset where the table has no time column.</summary>
    public Span<double> Times => _numbers.AsSpan(0, rows);

    public Span<double> Channel(int index) => _numbers.AsSpan((index + 1) * rows, rows);

    public void Dispose() => ArrayPool<double>.Shared.Return(_numbers);
}
