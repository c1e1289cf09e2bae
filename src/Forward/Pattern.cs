using System.Collections.Immutable;
using PhaseFit.Forward.Patterns;

namespace PhaseFit.Forward;

/// <summary>
/// A periodic pattern and its phase sensitivity over space. A field lists its cells with the first axis fastest.
/// </summary>
public sealed class Pattern
{
    private readonly PatternCycle _cycle;
    private readonly OdeModel _model;

    internal Pattern(PatternCycle cycle, OdeModel model)
    {
        (_cycle, _model) = (cycle, model);
        Axes = [.. cycle.Medium.Lattice.Axes.Select(
            axis => new PatternAxis(axis.Name, [.. Enumerable.Range(0, axis.Cells).Select(axis.Centre)]))];
    }

    /// <summary>One or two.</summary>
    public IReadOnlyList<PatternAxis> Axes { get; }

    /// <summary>The time step that was taken.</summary>
    public double Step => _cycle.Period / _cycle.StepsPerPeriod;

    /// <summary>The share by which the cells' size raises ω, to first order.</summary>
    internal double CellError => _cycle.CellError.Share;

    /// <summary>X(r; θ) of one variable.</summary>
    public ImmutableArray<double> Field(string variable, double phase) => Read(_cycle.Orbit.Film, variable, phase);

    /// <summary>Z(r; θ) of one variable: a small kick p(r) advances the phase by ∫ Z p dr.</summary>
    public ImmutableArray<double> Z(string variable, double phase) => Read(_cycle.Adjoint.Film, variable, phase);

    private ImmutableArray<double> Read(Film film, string variable, double phase) =>
        [.. film.At(Guard.Finite(phase) + _cycle.Origin).AsSpan(_cycle.Medium.Part(_model.IndexOf(variable)))];
}

/// <summary>A direction of space, with the centres of its cells.</summary>
public sealed record PatternAxis
{
    internal PatternAxis(string name, ImmutableArray<double> centres) => (Name, Centres) = (name, centres);

    public string Name { get; }

    public ImmutableArray<double> Centres { get; }
}
