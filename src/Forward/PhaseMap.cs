using System.Collections.Immutable;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward;

/// <summary>Where to evaluate the phase function. The default is the first two variables, over the cycle and a margin.</summary>
public sealed record PhaseGrid
{
    public string? X { get; init; }

    public string? Y { get; init; }

    public (double Low, double High)? XRange { get; init; }

    public (double Low, double High)? YRange { get; init; }

    /// <summary>Along each side.</summary>
    public int Points
    {
        get;
        init => field = Option.Within(value, 2, 2000, "The number of points along a side");
    } = 100;

    /// <summary>The other variables are held at their values at this phase, so the plane meets the cycle there.</summary>
    public double ThroughPhase
    {
        get;
        init => field = Option.Finite(value, "The plane's phase");
    }
}

/// <summary>The phase function Θ over a plane.</summary>
public sealed class PhaseMap
{
    private readonly double[] _phases;

    internal PhaseMap(string x, string y, double[] xValues, double[] yValues, double[] phases, IReadOnlyList<Warning> warnings) =>
        (X, Y, XValues, YValues, _phases, Warnings) = (x, y, [.. xValues], [.. yValues], phases, warnings);

    public string X { get; }

    public string Y { get; }

    public ImmutableArray<double> XValues { get; }

    public ImmutableArray<double> YValues { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Θ in [0, 2π) at XValues[column], YValues[row]; NaN where that state does not reach the cycle.</summary>
    public double this[int column, int row] => _phases.AsSpan(row * XValues.Length, XValues.Length)[column];

    /// <summary>
    /// The curve Θ = phase, as lines through the grid's cells. It is left out where Θ changes too fast for the grid.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<(double X, double Y)>> Isochron(double phase) => Contours.Of(this, Guard.Finite(phase));
}
