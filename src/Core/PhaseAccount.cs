namespace PhaseFit.Core;

/// <summary>How a phase was found, for the report and for the fits that build on it.</summary>
internal sealed record PhaseAccount
{
    /// <summary>The method's name as the command line spells it.</summary>
    public string Method { get; init; } = "events";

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
}
