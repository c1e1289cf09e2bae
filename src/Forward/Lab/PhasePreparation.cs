using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Lab;

/// <summary>θ′ = ω + Σ Γ + Z(θ) ∘ (I + σξ). Without a Z, each node's own diffusion is the noise.</summary>
internal sealed class PhasePreparation : IPreparation
{
    private readonly PeriodicCurve? _z;
    private readonly PeriodicCurve[] _waveforms;
    private readonly PhaseCoupling _coupling;
    private readonly StochasticHeun _heun;
    private readonly RandomStream _random;
    private readonly double[] _phases, _impulses, _noise;
    private readonly double _longestStep;
    private double _step;

    public PhasePreparation(NetworkModel network, PeriodicCurve? z, double noise, PeriodicCurve[] waveforms, RandomStream random)
    {
        (_z, _waveforms, _random, _coupling) = (z, waveforms, random, new(network));
        _phases = [.. network.Nodes.Select(_ => Math.Tau * random.Uniform())];
        _noise = [.. network.Nodes.Select(node => z is null ? Math.Sqrt(2 * node.Diffusion) : noise)];
        (_impulses, _heun) = (new double[_phases.Length], new(_phases.Length, Increment));
        _longestStep = Math.Min(_coupling.LongestStep, Math.Tau / network.Nodes.Max(node => node.Omega) / Bench.StepsPerCycle);
    }

    public void Advance(double interval, double from, double to)
    {
        double steps = Math.Ceiling(interval / _longestStep);
        _step = interval / steps;
        for (long k = 0; k < steps; k++)
        {
            for (int i = 0; i < _phases.Length; i++)
                _impulses[i] = _noise[i] * Math.Sqrt(_step) * _random.Normal();
            _impulses[0] += _step * double.Lerp(from, to, (k + 0.5) / steps);
            _heun.Step(_phases);
        }
    }

    public void Read(Span<double> signals)
    {
        for (int k = 0; k < signals.Length; k++)
            signals[k] = _waveforms[k % _waveforms.Length].At(_phases[k / _waveforms.Length]);
    }

    public IEnumerable<Warning> Review() => [];

    private void Increment(ReadOnlySpan<double> phases, Span<double> change)
    {
        _coupling.Drift(phases, change);
        for (int i = 0; i < change.Length; i++)
            change[i] = change[i] * _step + (_z?.At(phases[i]) ?? 1) * _impulses[i];
    }
}
