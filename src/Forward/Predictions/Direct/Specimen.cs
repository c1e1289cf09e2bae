using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Responses;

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

    /// <summary>Multiplies its distance from a twin.</summary>
    public abstract void Approach(Specimen twin, double factor);
}

/// <summary>θ′ = ω + Z(θ)·I without averaging, by the midpoint rule.</summary>
internal sealed class PhaseSpecimen(PhaseModel model) : Specimen
{
    /// <summary>In radians: a little over one hold.</summary>
    private const double LongestStep = 1.1 * Math.Tau / Subject.HoldsPerCycle;

    private double _phase;

    public override double Phase() => _phase;

    public override void Reset(double phase) => _phase = phase;

    public override void Hold(double duration, double level)
    {
        double steps = level == 0 ? 1 : Math.Ceiling(duration * model.Omega / LongestStep), step = duration / steps;
        for (int k = 0; k < steps; k++)
        {
            double middle = _phase + step / 2 * (model.Omega + level * model.Z.At(_phase + step / 2 * model.Omega));
            _phase += step * (model.Omega + level * model.Z.At(middle));
        }
    }

    public override void Kick(double size) => _phase += size * model.Z.At(_phase);

    public override void Approach(Specimen twin, double factor) =>
        _phase = twin.Phase() + factor * Angle.WrapSigned(_phase - twin.Phase());
}

/// <summary>The full equations, with the input added to one variable's rate.</summary>
internal sealed class FullSpecimen : Specimen
{
    public const double StepTolerance = 1e-9;

    /// <summary>A cycle that takes this many times its usual steps has met a singularity.</summary>
    private const int MostEffort = 200;

    private readonly LimitCycle _cycle;
    private readonly DrivenField _field;
    private readonly Solver _solver;
    private readonly PhaseFunction.Probe _probe;
    private bool _isLost;

    public FullSpecimen(LimitCycle cycle, int input)
    {
        (_cycle, _field, _probe) = (cycle, new(cycle.Orbit.Field, input), new PhaseFunction(cycle).NewProbe());
        _solver = new(_field, cycle.Orbit.Scales.Tolerance(StepTolerance));
    }

    public static long MostSteps(LimitCycle cycle, double duration) =>
        (long)(MostEffort * cycle.Orbit.Path.Steps.Count * (1 + duration / cycle.Period));

    public override double Phase() => _isLost ? double.NaN : _probe.PhaseOf(_solver.State);

    public override void Reset(double phase)
    {
        var state = new double[_cycle.Dimension];
        _cycle.State(phase, state);
        (_field.Level, _isLost) = (0, false);
        _solver.Start(0, state);
    }

    public override void Hold(double duration, double level)
    {
        _field.Level = level;
        _cycle.Fold(_solver.State);
        _solver.Resume();
        _isLost = _isLost || !_solver.Advance(duration, MostSteps(_cycle, duration));
    }

    public override void Kick(double size) => _solver.State[_field.Input] += size;

    public override void Approach(Specimen twin, double factor)
    {
        double[] own = _solver.State, other = ((FullSpecimen)twin)._solver.State;
        for (int i = 0; i < own.Length; i++)
            own[i] = other[i] + factor * _cycle.Space.Difference(i, own[i], other[i]);
    }

    private sealed class DrivenField(VectorField free, int input) : OdeSystem
    {
        public override int Dimension => free.Dimension;

        public int Input => input;

        public double Level { get; set; }

        public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
        {
            free.Rates(0, state, rates);
            rates[input] += Level;
        }

        public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
            free.Jacobian(0, state, jacobian);
    }
}
