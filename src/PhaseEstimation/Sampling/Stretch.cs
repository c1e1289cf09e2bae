namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>The samples from Start up to, but not including, End.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;
}
