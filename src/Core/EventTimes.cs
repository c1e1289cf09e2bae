namespace PhaseFit.Core;

/// <summary>The times of an event that comes once a cycle, such as a spike or a beat, in seconds.</summary>
public sealed class EventTimes
{
    private readonly double[] _times;

    public EventTimes(string name, ReadOnlySpan<double> times, TimeUnit? unit = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Guard.Rising(times);
        (Name, _times, Unit) = (name, times.ToArray(), unit ?? TimeUnit.Second);
    }

    public string Name { get; }

    public ReadOnlySpan<double> Times => _times;

    public TimeUnit Unit { get; }

    /// <summary>What the reader had to assume. They pass on to the phase.</summary>
    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    internal EventTimes Renamed(string name) => new(name, _times, Unit) { Warnings = Warnings };
}
