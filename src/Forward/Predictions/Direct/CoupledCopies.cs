using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>How copies of a model are coupled. A copy is detuned by speeding all its rates.</summary>
/// <param name="Reduction">The model.</param>
/// <param name="Coupling">The terms that a link adds to its target's rates.</param>
/// <param name="Speeds">Each copy's frequency over the model's.</param>
/// <param name="Links">Each copy's sources with their factors; null is all-to-all, at 1/N each.</param>
internal sealed record CopyWiring(Reduction Reduction, string Coupling, double[] Speeds, (int Source, double Factor)[][]? Links)
{
    /// <summary>A factor on every link.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>Of every link, in seconds.</summary>
    public double Delay { get; init; }

    /// <summary>The white noise that each copy gets alone: its variable, its amplitude and its seed.</summary>
    public (int Input, double Amplitude, int Seed) Noise { get; init; }
}

/// <summary>The full equations of coupled copies, with their events and delays.</summary>
internal sealed class CoupledCopies : OdeSystem
{
    private const double StepTolerance = 1e-8;

    private readonly CopyWiring _wiring;
    private readonly Rhythm _cycle;
    private readonly Perturbation _coupling;
    private readonly Transmission _transmission;
    private readonly double[] _pair, _terms, _noise, _block;
    private readonly int _size;
    private readonly bool _meetsMean;
    private VectorField[] _units = [];

    private CoupledCopies(CopyWiring wiring, double[] starts, double interval)
    {
        _wiring = wiring;
        _cycle = wiring.Reduction.Rhythm;
        _size = _cycle.Dimension;
        _coupling = Perturbation.Coupling(wiring.Reduction.Model, wiring.Coupling);
        _meetsMean = wiring.Links is null && _coupling.IsLinearInSource;
        _pair = new double[2 * _size];
        _terms = new double[_size];
        _noise = new double[starts.Length];
        _block = new double[_size * _size];
        double? period = wiring.Delay > 0 || wiring.Noise.Amplitude > 0 ? _cycle.Period / wiring.Speeds.Max() : null;
        _transmission = new(wiring.Delay, interval, period,
            time => _cycle.StatesAt([.. starts.Zip(wiring.Speeds, (start, speed) => start + speed * _cycle.Omega * time)]));
    }

    public override int Dimension => _noise.Length * _size;

    public override Sparsity Sparsity => field ??= new(Dimension, (i, j) => i / _size == j / _size);

    /// <summary>Each copy's phase after one interval, and after each next; NaN once a state has left its cycle.</summary>
    public static IEnumerable<double[]> Follow(CopyWiring wiring, double[] starts, double interval)
    {
        var system = new CoupledCopies(wiring, starts, interval);
        var (cycle, transmission, random) = (system._cycle, system._transmission, new RandomStream(wiring.Noise.Seed, -1));
        double[] floors = cycle.Scales.Tolerance(StepTolerance).Floors;
        var solver = cycle.Launch(
            new(starts, wiring.Speeds, system.Wire), new(StepTolerance, [.. starts.SelectMany(_ => floors)]));
        var reader = cycle.NewReader();
        long mostSteps = starts.Length * FullSpecimen.MostSteps(cycle, transmission.Step * wiring.Speeds.Max());
        for (bool isLost = false; ;)
        {
            for (int step = 0; step < transmission.Steps && !isLost; step++)
            {
                foreach (ref double level in system._noise.AsSpan())
                    level = wiring.Noise.Amplitude * random.Normal() / Math.Sqrt(transmission.Step);
                isLost = !transmission.Advance(solver, mostSteps);
            }

            yield return [.. wiring.Speeds.Select((speed, copy) => isLost ? double.NaN : reader(solver, copy, speed))];
        }
    }

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        var sources = _transmission.Sources(time, state);
        int count = _units.Length;
        Span<double> mean = stackalloc double[_size];
        for (int i = 0; i < sources.Length && _meetsMean; i++)
            mean[i % _size] += sources[i] / count;
        for (int copy = 0; copy < count; copy++)
        {
            var own = rates.Slice(copy * _size, _size);
            state.Slice(copy * _size, _size).CopyTo(_pair);
            _units[copy].Rates(time, _pair.AsSpan(0, _size), own);
            foreach (ref double rate in own)
                rate *= _wiring.Speeds[copy];
            own[_wiring.Noise.Input] += _noise[copy];
            if (_meetsMean)
                AddLink(mean, 1, own);
            for (int k = 0; !_meetsMean && k < (_wiring.Links?[copy].Length ?? count); k++)
            {
                var (source, factor) = _wiring.Links?[copy][k] ?? (k, 1.0 / count);
                AddLink(sources.Slice(source * _size, _size), factor, own);
            }
        }
    }

    /// <summary>Without the links, which are weak: it only steers the stiff method.</summary>
    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        jacobian.Clear();
        for (int copy = 0, first = 0; copy < _units.Length; copy++, first += _size)
        {
            _units[copy].Jacobian(time, state.Slice(first, _size), _block);
            for (int k = 0; k < _block.Length; k++)
                jacobian[(first + k / _size) * Dimension + first + k % _size] = _wiring.Speeds[copy] * _block[k];
        }
    }

    private CoupledCopies Wire(VectorField[] units)
    {
        _units = units;
        return this;
    }

    private void AddLink(ReadOnlySpan<double> source, double factor, Span<double> rates)
    {
        source.CopyTo(_pair.AsSpan(_size));
        _coupling.Evaluate(_pair, _terms);
        for (int i = 0; i < _size; i++)
            rates[i] += _wiring.Strength * factor * _terms[i];
    }
}
