namespace PhaseFit.Inference.Mixing;

/// <summary>One oscillator's signal in another's channel, in a recording whose channels were found to be mixed.</summary>
/// <param name="Source">The oscillator that leaks.</param>
/// <param name="Target">The channel that picks it up.</param>
/// <param name="Share">The leak's RMS over that of the target's own waveform.</param>
/// <param name="IsRemoved">Whether the phases were found again without it.</param>
/// <param name="Advance">The largest RMS in radians by which what may be left of it seems to advance the target's cycles.</param>
internal sealed record Leak(string Source, string Target, double Share, bool IsRemoved, double Advance)
{
    // How far a signal moves an event is known only roughly.
    private const double Margin = 2;

    public string Obstacle => IsRemoved
        ? $"The signal of {Source} was taken out of the channel of {Target}, but what may be left of it would look like this "
            + "link. Record the channels against a neutral reference, or shield them."
        : $"The channel of {Target} picks up the signal of {Source}, which would look like this link. Record the channels "
            + "against a neutral reference, or shield them.";

    /// <summary>Whether it could pass for a link that advances the cycles by this RMS, in radians.</summary>
    public bool Explains(double advance) => advance <= Margin * Advance;
}
