namespace PhaseFit.Reporting;

/// <summary>One oscillator's rhythm, over all its trials.</summary>
public sealed record OscillatorResult
{
    internal OscillatorResult()
    {
    }

    public required string Name { get; init; }

    /// <summary>The signal's unit; empty where the file gives none.</summary>
    public required string Unit { get; init; }

    /// <summary>The mean frequency over the valid cycles, in rad/s.</summary>
    public required double Omega { get; init; }

    /// <summary>2π/ω with its 95% interval, in seconds; null in results that were stored without one.</summary>
    public Interval? Period { get; internal init; }

    public required int Cycles { get; init; }

    /// <summary>How the phase was found, as the command line spells it.</summary>
    public required string Method { get; init; }

    /// <summary>Why that method; empty where the user chose it.</summary>
    public required string Reason { get; init; }

    /// <summary>The landmark at phase 0, in words.</summary>
    public required string Origin { get; init; }

    /// <summary>The mean signal against phase; null for event times.</summary>
    public required PeriodicCurve? Waveform { get; init; }
}
