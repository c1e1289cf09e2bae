using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Lab;

/// <summary>
/// The full equations, by the adaptive integrators. White noise is held constant over short steps, which tends to Stratonovich's
/// solution (Wong and Zakai) and, unlike an explicit stochastic step, stays stable for stiff models.
/// </summary>
internal sealed class FullPreparation : IPreparation
{
    /// <summary>The Jacobian is dense, so memory grows as the square of this.</summary>
    private const int MostVariables = 1000;

    private const double StepTolerance = 1e-8;

    /// <summary>A sample that takes this many times the steps of a whole cycle has met a singularity.</summary>
    private const int MostEffort = 200;

    private readonly Rhythm _cycle;
    private readonly ResolvedEnsemble _ensemble;
    private readonly EnsembleSystem _system;
    private readonly IIntegrator _solver;
    private readonly Kernel _observer;
    private readonly RandomStream _random;
    private readonly double _noise, _longestHold;
    private readonly double[] _state;
    private double _elapsed;

    public FullPreparation(
        Rhythm cycle, ResolvedEnsemble ensemble, int input, double noise, Kernel observer, RandomStream random)
    {
        (_cycle, _ensemble, _noise, _observer, _random, _state) =
            (cycle, ensemble, noise, observer, random, new double[cycle.Dimension]);
        int members = ensemble.Members.Count;
        if ((long)members * cycle.Dimension > MostVariables)
        {
            throw new InputException(
                Invariant($"The full equations may have {MostVariables:N0} variables in all. Simulate the phase model."));
        }

        _longestHold = cycle.Period / (1 + ensemble.Members.Max(member => member.Detuning)) / Bench.StepsPerCycle;

        double[] floors = cycle.Scales.Tolerance(StepTolerance).Floors;
        var tolerance = new Tolerance(StepTolerance, [.. Enumerable.Repeat(floors, members).SelectMany(each => each)]);
        EnsembleSystem? system = null;
        _solver = cycle.Launch(new(
            [.. ensemble.Members.Select(_ => Math.Tau * random.Uniform())],
            [.. ensemble.Members.Select(member => 1 + member.Detuning)],
            units => system = new(units[0], ensemble, input, tolerance) { Units = units }), tolerance);
        _system = system!;
    }

    public void Advance(double interval, double from, double to)
    {
        double holds = _noise == 0 ? 1 : Math.Ceiling(interval / _longestHold), hold = interval / holds;
        _system.Ramp = (to - from) / interval;
        for (long k = 0; k < holds; k++, _elapsed += hold)
        {
            for (int member = 0; member < _system.Inputs.Length; member++)
            {
                _system.Inputs[member] = _noise * _random.Normal() / Math.Sqrt(hold);
                _cycle.Fold(StateOf(member));
            }

            _system.Inputs[0] += double.Lerp(from, to, k / holds);
            _solver.Resume();
            if (!_solver.Advance(hold, (long)MostEffort * _cycle.StepsPerPeriod))
            {
                throw new UnanswerableException(Invariant($"The simulation cannot go on after {_elapsed / _cycle.Period} ")
                    + "cycles: the equations diverge, chatter or are undefined where the input has driven them. "
                    + "Weaken the stimulus, noise or coupling.");
            }
        }
    }

    public void Read(Span<double> signals)
    {
        for (int member = 0; member < _system.Inputs.Length; member++)
        {
            StateOf(member).CopyTo(_state);
            _cycle.Fold(_state);
            _observer.Evaluate(_state, signals[(member * _observer.Outputs)..]);
        }
    }

    public IEnumerable<Warning> Review()
    {
        if (_cycle is not StateCycle cycle)
            return [];
        var probe = new PhaseFunction(cycle).NewProbe();
        return [.. _ensemble.Members.Where((_, k) => double.IsNaN(probe.PhaseOf(StateOf(k))))
            .Select(member => WarningKind.LeftCycle.Raise(
            $"'{member.Name}' ends outside its cycle's basin, so the truth does not describe all of the recording. "
                + "Weaken the stimulus, noise or coupling."))];
    }

    private Span<double> StateOf(int member) => _solver.State.AsSpan(member * _cycle.Dimension, _cycle.Dimension);
}
