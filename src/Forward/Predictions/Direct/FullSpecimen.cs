using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>The full equations, with their events and delays, and the input added to one variable's rate.</summary>
internal sealed class FullSpecimen(Rhythm cycle, int input) : Specimen
{
    private const double StepTolerance = 1e-9;

    /// <summary>A cycle that takes this many times its usual steps has met a singularity.</summary>
    private const int MostEffort = 200;

    private readonly PhaseReader _reader = cycle.NewReader();

    // Reset sets both before any use.
    private IIntegrator _solver = null!;
    private DrivenField _field = null!;
    private bool _isLost;

    public static long MostSteps(Rhythm cycle, double duration) =>
        (long)(MostEffort * cycle.StepsPerPeriod * (1 + duration / cycle.Period));

    public override double Phase() => _isLost ? double.NaN : _reader(_solver, 0, 1);

    public override void Reset(double phase)
    {
        _isLost = false;
        _solver = cycle.Launch(new([phase], [1], units => _field = new(units[0], input)), cycle.Scales.Tolerance(StepTolerance));
    }

    public override void Hold(double duration, double level)
    {
        _field.Level = level;
        cycle.Fold(_solver.State);
        _solver.Resume();
        _isLost = _isLost || !_solver.Advance(duration, MostSteps(cycle, duration));
    }

    public override void Kick(double size) => _isLost = _isLost || !_solver.Kick(input, size);

    public override bool TryApproach(Specimen twin, double factor)
    {
        if (cycle is not LimitCycle smooth)
            return false;
        double[] own = _solver.State, other = ((FullSpecimen)twin)._solver.State;
        for (int i = 0; i < own.Length; i++)
            own[i] = other[i] + factor * smooth.Space.Difference(i, own[i], other[i]);
        return true;
    }

    private sealed class DrivenField(VectorField free, int input) : OdeSystem
    {
        public override int Dimension => free.Dimension;

        public override Sparsity? Sparsity => free.Sparsity;

        public double Level { get; set; }

        public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
        {
            free.Rates(time, state, rates);
            rates[input] += Level;
        }

        public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
            free.Jacobian(time, state, jacobian);
    }
}
