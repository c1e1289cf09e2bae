using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Delays;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Hybrid;
using PhaseFit.Forward.Patterns;

namespace PhaseFit.Forward;

/// <summary>
/// Reduces equations to their phase: finds the cycle that the start leads to, and solves the adjoint equation on it.
/// </summary>
public sealed record AdjointMethod
{
    private const int MostGrid = 1 << 16;

    /// <summary>How many phases the curves are tabulated at. It does not affect their accuracy at those phases.</summary>
    public int Grid
    {
        get;
        init => field = Option.Within(value, 4, MostGrid, "The grid");
    } = PeriodicCurve.DefaultGrid;

    /// <summary>The relative error allowed in one step, for smooth and hybrid models.</summary>
    public double Tolerance
    {
        get;
        init => field = Option.Within(value, 1e-13, 1e-8, "The tolerance");
    } = 1e-12;

    /// <summary>A factor on the limit on work, which ends the search for a cycle that does not come.</summary>
    public double WorkLimit
    {
        get;
        init => field = Option.Within(value, 1e-3, 1e6, "The limit on work");
    } = 1;

    /// <summary>The variable that no conserved total should stand in for; null is the first.</summary>
    internal string? Input { get; init; }

    /// <summary>Hears the name of each stage of a pattern's reduction, and roughly the share of it that is done.</summary>
    internal Action<string, double>? Progress { get; init; }

    /// <summary>
    /// The kind of system is told from the model: space, delays, resets or switches, or none of them. Where a file's equations
    /// conserve a sum of variables, one of those follows from the others, and the reduction's model is without it.
    /// </summary>
    /// <exception cref="UnanswerableException">The model rests, diverges, never repeats, or has no Z.</exception>
    /// <exception cref="InputException">The rates depend on a random number, or a pattern cannot fit in memory.</exception>
    public Reduction Reduce(OdeModel model, CancellationToken cancellation = default)
    {
        if (model.File.Axes.Count > 0)
            return new(model, PatternCycle.Of(new(model) { WorkLimit = WorkLimit }, Progress, cancellation), Grid);
        model = model.WithTotalsHeld(Input);
        var budget = new Budget(cancellation, WorkLimit, model.Variables.Count);
        if (DelayEquations.Of(model) is { } delayed)
        {
            var history = new DelaySearch(delayed, budget);
            return new(model, DelayCycle.Of(history, budget.Renewed()), Grid, history.LeftRest);
        }

        var field = model.Compile();
        var space = new StateSpace(field, model.File, model.Start);
        double tolerance = Math.Max(Tolerance, field.TightestTolerance);
        IReadOnlyList<double> start = model.Start;
        if (model.File.Resets.Count == 0)
        {
            var search = new CycleSearch(field, space, model.Start, tolerance, budget);
            try
            {
                return new(model, Smooth(search), Grid, search.LeftRest) { WorkLimit = WorkLimit };
            }
            catch (UnanswerableException) when (search.MeetsJump)
            {
                (start, budget) = (search.State, budget.Renewed());
            }
        }

        var events = new HybridSearch(HybridEquations.Of(model), space, start, tolerance, budget);
        if (events.Find() is { } hybrid)
            return new(model, hybrid, Grid, events.LeftRest);

        // The events have ceased, so what is left is a smooth cycle, rest or divergence.
        var afterwards = new CycleSearch(field, space, events.State, tolerance, budget.Renewed());
        return new(model, events.Unbroken(Smooth(afterwards)), Grid, afterwards.LeftRest) { WorkLimit = WorkLimit };

        LimitCycle Smooth(CycleSearch search)
        {
            var (orbit, stability) = search.Find();
            return new(orbit, space, stability, new(orbit, stability, tolerance, budget.Renewed()));
        }
    }

    /// <summary>Reduces the model at each value of a parameter, always from the model's own start.</summary>
    public IReadOnlyList<SweepPoint> Sweep(
        OdeModel model, string parameter, IReadOnlyList<double> values, CancellationToken cancellation = default)
    {
        OdeModel[] models = [.. values.Select(value => model.WithParameter(parameter, value))];
        Medium.RequireMemory(models);
        return Parallelism.Map(models.Length, k =>
        {
            try
            {
                return new SweepPoint(values[k], Reduce(models[k], cancellation), null);
            }
            catch (UnanswerableException refusal)
            {
                return new SweepPoint(values[k], null, refusal.Message);
            }
        }, cancellation);
    }
}

/// <summary>One value of a swept parameter, with its reduction or else the reason why it has none.</summary>
public sealed record SweepPoint
{
    internal SweepPoint(double value, Reduction? reduction, string? refusal) =>
        (Value, Reduction, Refusal) = (value, reduction, refusal);

    public double Value { get; }

    public Reduction? Reduction { get; }

    public string? Refusal { get; }
}
