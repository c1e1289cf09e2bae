using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Numerics;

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

    /// <summary>The relative error allowed in one step of the integrators.</summary>
    public double Tolerance
    {
        get;
        init => field = Option.Within(value, 1e-13, 1e-8, "The tolerance");
    } = 1e-12;

    /// <exception cref="UnanswerableException">The model rests, diverges, never repeats, depends on time, or jumps.</exception>
    /// <exception cref="InputException">The rates depend on a delay or a random number.</exception>
    public Reduction Reduce(OdeModel model, CancellationToken cancellation = default)
    {
        var field = model.Compile();
        var space = new StateSpace(field, model.File, model.Start);
        var budget = new Budget(cancellation);
        double tolerance = Math.Max(Tolerance, field.TightestTolerance);
        var search = new CycleSearch(field, space, model.Start, tolerance, budget);
        var (orbit, stability) = search.Find();
        var cycle = new LimitCycle(orbit, space, stability, new(orbit, stability, tolerance, budget.Renewed()));
        return new(model, cycle, Grid, search.LeftRest);
    }

    /// <summary>Reduces the model at each value of a parameter, always from the model's own start.</summary>
    public IReadOnlyList<SweepPoint> Sweep(
        OdeModel model, string parameter, IReadOnlyList<double> values, CancellationToken cancellation = default)
    {
        OdeModel[] models = [.. values.Select(value => model.WithParameter(parameter, value))];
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
public sealed record SweepPoint(double Value, Reduction? Reduction, string? Refusal);
