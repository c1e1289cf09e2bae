namespace PhaseFit.PhaseEstimation;

/// <summary>A point of the mean waveform that can serve as phase 0.</summary>
public enum Landmark
{
    /// <summary>The rising edge.</summary>
    Rise,

    /// <summary>The falling edge.</summary>
    Fall,

    Maximum,

    Minimum,
}
