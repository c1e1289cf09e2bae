namespace PhaseFit.Ingest.Sources;

/// <summary>The largest input that is read. docs/input.md states the same figures.</summary>
internal static class Limits
{
    public const long FileBytes = 64L << 30;
    public const int LineBytes = 1 << 20;
    public const int Columns = 10_000;

    /// <summary>Over all channels that one call holds in memory, at 8 bytes each.</summary>
    public const int Samples = 500_000_000;
}
