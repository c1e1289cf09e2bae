namespace PhaseFit.Core;

/// <summary>A stretch of a recording that has no phase. Times are in seconds.</summary>
public readonly record struct InvalidSpan(double Start, double End, InvalidReason Reason);

/// <summary>Why a stretch has no phase.</summary>
public enum InvalidReason
{
    /// <summary>Too near the start or the end of the recording.</summary>
    Edge,

    /// <summary>Samples are missing.</summary>
    Gap,

    /// <summary>The oscillation stopped.</summary>
    Pause,

    /// <summary>A cycle lasted about two or three periods.</summary>
    MissedEvent,

    /// <summary>A cycle was far shorter than its neighbours.</summary>
    ExtraEvent,
}
