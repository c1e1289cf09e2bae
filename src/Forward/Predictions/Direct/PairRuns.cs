using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>The equations of a pair: two copies of a model, and the factors on the coupling into each.</summary>
internal sealed record PairEquations(Reduction Reduction, string Coupling, double ToFirst, double ToSecond);

/// <summary>Simulates a pair with its true delay, from several phase differences.</summary>
internal static class PairRuns
{
    public const int Starts = 8, Readings = 100;

    /// <summary>The past is kept at this many points a cycle, and is linear between them.</summary>
    private const int SamplesPerCycle = 256;

    /// <summary>φ at time 0 and after each of the readings, for each start. It is NaN once a state has left its cycle.</summary>
    public static double[][] Run(CoupledPair pair, PairEquations? equations, double duration) => Parallelism.Map(Starts, k =>
    {
        double start = Math.Tau * (k + 0.5) / Starts, interval = duration / Readings;
        PairSystem system = equations is null ? new Phases(pair, start) : new States(pair, equations, start);
        return (double[])[start, .. system.Follow(interval)];
    }, default);

    private abstract class PairSystem(CoupledPair pair, int size) : OdeSystem
    {
        private readonly List<double[]> _past = [];
        private readonly double[] _sources = new double[2 * size];
        private double _step;

        public override int Dimension => 2 * size;

        protected CoupledPair Pair => pair;

        protected abstract Tolerance Tolerance { get; }

        public IEnumerable<double> Follow(double interval)
        {
            int steps = pair.Delay == 0 ? 1 : (int)Math.Ceiling(interval * pair.First.Omega / Math.Tau * SamplesPerCycle);
            _step = interval / steps;
            for (int back = (int)Math.Ceiling(pair.Delay / _step); back >= 0; back--)
                _past.Add(Free(-back * _step));
            var solver = new Solver(this, Tolerance);
            solver.Start(0, _past[^1]);
            bool isLost = false;
            for (int reading = 0; reading < Readings; reading++)
            {
                for (int k = 0; k < steps && !isLost; k++)
                {
                    isLost = !solver.Advance(_step, MostSteps(_step));
                    double[] oldest = _past[0];
                    _past.RemoveAt(0);
                    solver.State.CopyTo(oldest, 0);
                    _past.Add(oldest);
                    solver.Resume();
                }

                yield return isLost ? double.NaN : Difference(solver.State);
            }
        }

        public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
        {
            // The clock is 0 at the last kept state. A delay shorter than the step reaches between that and the present.
            double late = time - pair.Delay, position = _past.Count - 1 + late / _step;
            int below = Math.Clamp((int)position, 0, _past.Count - 1);
            ReadOnlySpan<double> next = below + 1 < _past.Count ? _past[below + 1] : state;
            double share = below + 1 < _past.Count ? position - below : time > 0 ? late / time : 1;
            for (int i = 0; i < _sources.Length; i++)
                _sources[i] = pair.Delay == 0 ? state[i] : double.Lerp(_past[below][i], next[i], share);
            Rates(0, state[..size], _sources.AsSpan(size), rates[..size]);
            Rates(1, state[size..], _sources.AsSpan(0, size), rates[size..]);
        }

        /// <summary>By forward differences, which are good enough to steer the stiff method.</summary>
        public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
        {
            double[] point = [.. state], here = new double[Dimension], there = new double[Dimension];
            Rates(time, state, here);
            for (int j = 0; j < Dimension; j++)
            {
                double step = 10 * Tolerance.Of(j, state[j], state[j]);
                point[j] += step;
                Rates(time, point, there);
                point[j] = state[j];
                for (int i = 0; i < Dimension; i++)
                    jacobian[i * Dimension + j] = (there[i] - here[i]) / step;
            }
        }

        /// <summary>Both states at a time before the start, when they run free.</summary>
        protected abstract double[] Free(double time);

        protected abstract void Rates(int member, ReadOnlySpan<double> own, ReadOnlySpan<double> source, Span<double> rates);

        protected abstract double Difference(double[] state);

        protected virtual long MostSteps(double duration) => long.MaxValue;
    }

    /// <summary>The phases less their mean rotation, which keeps them small.</summary>
    private sealed class Phases(CoupledPair pair, double start) : PairSystem(pair, 1)
    {
        protected override Tolerance Tolerance { get; } = new(1e-8, [1, 1]);

        protected override double[] Free(double time) => [start + Pair.Detuning * time / 2, -Pair.Detuning * time / 2];

        protected override void Rates(int member, ReadOnlySpan<double> own, ReadOnlySpan<double> source, Span<double> rates)
        {
            double lag = (Pair.First.Omega + Pair.Second.Omega) / 2 * Pair.Delay;
            var link = member == 0 ? Pair.ToFirst : Pair.ToSecond;
            rates[0] = (0.5 - member) * Pair.Detuning + (link?.Gamma.At(own[0] - source[0] + lag) ?? 0);
        }

        protected override double Difference(double[] state) => Angle.Wrap(state[0] - state[1]);
    }

    /// <summary>The full equations. A copy is detuned by speeding all its rates.</summary>
    private sealed class States(CoupledPair pair, PairEquations equations, double start)
        : PairSystem(pair, equations.Reduction.Cycle.Dimension)
    {
        private readonly Cycles.LimitCycle _cycle = equations.Reduction.Cycle;
        private readonly Perturbation _coupling = Perturbation.Coupling(equations.Reduction.Model, equations.Coupling);
        private readonly PhaseFunction.Probe _probe = new PhaseFunction(equations.Reduction.Cycle).NewProbe();
        private readonly double[] _both = new double[2 * equations.Reduction.Cycle.Dimension];
        private readonly double[] _terms = new double[equations.Reduction.Cycle.Dimension];

        protected override Tolerance Tolerance => field ??= Twice(_cycle.Orbit.Scales.Tolerance(FullSpecimen.StepTolerance));

        protected override double[] Free(double time)
        {
            var state = new double[Dimension];
            _cycle.State(start + Pair.First.Omega * time, state.AsSpan(0, _terms.Length));
            _cycle.State(Pair.Second.Omega * time, state.AsSpan(_terms.Length));
            return state;
        }

        protected override void Rates(int member, ReadOnlySpan<double> own, ReadOnlySpan<double> source, Span<double> rates)
        {
            var (node, factor) = member == 0 ? (Pair.First, equations.ToFirst) : (Pair.Second, equations.ToSecond);
            _cycle.Orbit.Field.Rates(0, own, rates);
            own.CopyTo(_both);
            source.CopyTo(_both.AsSpan(own.Length));
            _coupling.Evaluate(_both, _terms);
            for (int i = 0; i < rates.Length; i++)
                rates[i] = node.Omega / _cycle.Omega * rates[i] + factor * _terms[i];
        }

        protected override double Difference(double[] state) =>
            Angle.Wrap(_probe.PhaseOf(state.AsSpan(0, _terms.Length)) - _probe.PhaseOf(state.AsSpan(_terms.Length)));

        protected override long MostSteps(double duration) => FullSpecimen.MostSteps(_cycle, duration);

        private static Tolerance Twice(Tolerance one) => one with { Floors = [.. one.Floors, .. one.Floors] };
    }
}
