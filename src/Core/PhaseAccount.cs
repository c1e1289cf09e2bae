namespace PhaseFit.Core;

/// <summary>How a phase was found, for the report and for the fits that build on it.</summary>
internal sealed record PhaseAccount
{
    /// <summary>The method's name as the command line spells it.</summary>
    public string Method { get; init; } = "events";

    /// <summary>Whether the events were given as times, and not found in a signal.</summary>
    public bool IsListed => Method == "events";

    /// <summary>Why this method, as a sentence; empty where the user chose it.</summary>
    public string Reason { get; init; } = "";

    /// <summary>The landmark at phase 0, such as "the rising edge through 0.95 V".</summary>
    public string Origin { get; init; } = "the event";

    /// <summary>What was done to the signal first, a sentence for each step.</summary>
    public IReadOnlyList<string> Conditioning { get; init; } = [];

    public string SignalUnit { get; init; } = "";

    public TimeUnit TimeUnit { get; init; } = TimeUnit.Second;

    /// <summary>The protophase less the phase, against phase; null where the protophase already grows evenly.</summary>
    public PeriodicCurve? ProtophaseLead { get; init; }

    /// <summary>The angle of the mean waveform's analytic signal less the phase: how a Hilbert protophase would bend.</summary>
    public PeriodicCurve? HilbertLead { get; init; }

    /// <summary>How far past an event the signal helped to time it, in radians. A stimulus that late can still move it.</summary>
    public double EventReach { get; init; }

    /// <summary>About −ln of the chance that noise shows as clear a rhythm; null for event times.</summary>
    public double? Evidence { get; init; }

    /// <summary>
    /// Unbroken runs of rising and falling crossings, where the method smooths the cycles themselves; else empty.
    /// </summary>
    public IReadOnlyList<MidCrossing[]> Crossings { get; init; } = [];
}

/// <summary>A passage through the middle level, timed by its own samples alone.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="Variance">Of that time, up to a factor that all crossings share.</param>
internal readonly record struct MidCrossing(double Time, double Variance);
