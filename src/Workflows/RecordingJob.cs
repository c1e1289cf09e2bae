using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows;

/// <summary>
/// A job that starts from recordings. A channel is given by its name without the unit, or by its number from 1.
/// </summary>
public abstract record RecordingJob : Job
{
    private protected RecordingJob()
    {
    }

    /// <summary>The job chooses the channels itself, so <see cref="ReadOptions.Channels"/> has no effect.</summary>
    public ReadOptions Reading { get; init => field = value ?? throw new ArgumentNullException(nameof(Reading)); } = new();

    /// <summary>The oscillator's channel. Null takes the only one that is left; an analysis picks among several.</summary>
    public string? Signal { get; init; }

    /// <summary>With a second channel of the oscillator, the phase comes from the angle in the plane of the two.</summary>
    public string? SecondSignal { get; init; }

    /// <summary>With <see cref="SecondSignal"/>, only its hint at the period and its origin count.</summary>
    public PhaseEstimator Method { get; init => field = value ?? throw new ArgumentNullException(nameof(Method)); } =
        new AutomaticPhase();
}
