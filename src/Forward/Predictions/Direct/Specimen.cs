namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>One simulated oscillator with an input, for one thread.</summary>
internal abstract class Specimen
{
    /// <summary>The asymptotic phase, up to whole turns; NaN once the state has left its cycle for good.</summary>
    public abstract double Phase();

    public abstract void Reset(double phase);

    /// <summary>Runs under a constant input.</summary>
    public abstract void Hold(double duration, double level);

    public abstract void Kick(double size);

    /// <summary>Multiplies its distance from a twin. False where an event or a past may lie between the two.</summary>
    public abstract bool TryApproach(Specimen twin, double factor);
}
