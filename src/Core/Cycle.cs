namespace PhaseFit.Core;

/// <summary>One turn of an oscillator, from phase 0 to the next phase 0. Times are in seconds.</summary>
public readonly record struct Cycle(double Start, double End)
{
    public double Length => End - Start;
}
