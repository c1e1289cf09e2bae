using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>
/// From protophase to phase (Kralemann et al.): the phase is 2π times the share of the time, over whole valid cycles, that
/// the protophase spends below its value. A sum of times cannot fall, so the map is monotone without any repair.
/// </summary>
internal sealed class PhaseTransform
{
    private readonly Protophase _protophase;
    private readonly Func<double[], CycleSet> _judge;
    private readonly CycleSet _unshifted;
    private float[] _innerKnots = [];

    // From a phase in cycles, over two of them, to the protophase in knots.
    private readonly Polyline _toKnots;

    /// <param name="protophase">The angle.</param>
    /// <param name="judge">Says which intervals between events are valid cycles.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PhaseTransform(Protophase protophase, Func<double[], CycleSet> judge)
    {
        (_protophase, _judge) = (protophase, judge);
        int knots = protophase.KnotsPerCycle, interval = 0;
        var cycles = _unshifted = judge(protophase.Events());
        double[] shares = new double[2 * knots + 1], indices = new double[2 * knots + 1];
        foreach (var run in protophase.Runs)
        {
            for (int start = 0; start + knots < run.Count; start += knots, interval++)
            {
                for (int j = 1; j <= knots && cycles.Faults[interval] is null; j++)
                    shares[j] += run[start + j] - run[start];
            }

            interval++;
        }

        double total = shares[knots];
        for (int j = 0; j < shares.Length; j++)
            (shares[j], indices[j]) = (j <= knots ? shares[j] / total : 1 + shares[j - knots], j);
        _toKnots = new(shares, indices);
    }

    /// <summary>The protophase less the phase, against the phase counted from an origin; 0 at that origin.</summary>
    public PeriodicCurve Lead(double origin) => new(Angle.Tabulate(PeriodicCurve.DefaultGrid, phase =>
        Math.Tau * (KnotAt(origin + phase) - KnotAt(origin)) / _protophase.KnotsPerCycle - phase));

    /// <summary>The cycles that start at a phase in [0, 2π), with inner knots that last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CycleSet Cycles(double origin)
    {
        int knots = _protophase.KnotsPerCycle, inner = knots - 1, interval = 0, spare = origin > 0 ? 1 : 0;
        double[] places = Angle.Tabulate(knots, phase => KnotAt(origin + phase));
        var cycles = origin > 0 ? _judge(_protophase.Events(places[0], spare)) : _unshifted;
        if (_innerKnots.Length == 0)
            _innerKnots = new float[_unshifted.Count * inner];
        (cycles.InnerKnots, cycles.KnotsPerInterval) = (_innerKnots, inner);
        foreach (var run in _protophase.Runs)
        {
            for (int start = 0; start + (1 + spare) * knots < run.Count; start += knots, interval++)
            {
                for (int j = 1; j < knots; j++)
                {
                    double elapsed = Protophase.PositionAt(run, start + places[j]) - cycles.Events[interval];
                    cycles.InnerKnots[interval * inner + j - 1] = (float)(elapsed / cycles.Length(interval));
                }
            }

            interval++;
        }

        return cycles;
    }

    private double KnotAt(double phase) => _toKnots.At(phase / Math.Tau);
}
