using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>
/// Runge-Kutta steps of a population. The nodes are cut into fixed blocks, each with its own sums and its own noise, so that no
/// number depends on which thread takes which block.
/// </summary>
internal sealed class PopulationStepper
{
    /// <summary>A block's sines, cosines and rates fit in the first-level cache.</summary>
    public const int Block = 2048;

    /// <summary>Below this many nodes, handing a stage to other threads costs more than it saves.</summary>
    private const int NodesPerThread = 16_384;

    private readonly Population _population;
    private readonly Field _field;
    private readonly Memory<int> _phases, _halfTurns;
    private readonly Memory<float> _sin, _cos, _slopes;
    private readonly Memory<float>[] _rates;
    private readonly double[] _pulled;
    private readonly RandomStream[] _noises;
    private readonly double _step;
    private readonly int _blocks;
    private readonly Action<int> _work;
    private long _halfSteps, _counted;
    private double _noiseTime;
    private int _stage;
    private bool _isCounted;

    public PopulationStepper(
        Population population, double[] omegas, IEnumerable<double> start, double step, int seed, int threads)
    {
        (_population, _step, _blocks, _work) = (population, step, BlocksOf(population.Nodes), Work);
        int padded = (population.Nodes + Lanes.Width - 1) / Lanes.Width * Lanes.Width;
        (_phases, _halfTurns, _pulled) = (Lanes.Allocate<int>(padded), Lanes.Allocate<int>(padded), new double[padded]);
        (_sin, _cos, _slopes) = (Lanes.Allocate<float>(padded), Lanes.Allocate<float>(padded), Lanes.Allocate<float>(padded));
        _rates =
            [.. Enumerable.Range(0, Math.Clamp(padded / NodesPerThread, 1, threads)).Select(_ => Lanes.Allocate<float>(Block))];
        bool isNoisy = population.Diffusion > 0 || population.Network is not null;
        _noises = [.. Enumerable.Range(1, isNoisy ? _blocks : 0).Select(block => new RandomStream(seed, block))];
        foreach (var (node, phase) in start.Index())
            (_phases.Span[node], _halfTurns.Span[node]) = (Lanes.ToUnits(phase), Lanes.ToUnits(omegas[node] * step / 2));

        _field = population.IsAllToAll ? new MeanField(population, step)
            : population.Network is { } network ? new LinkField(population, network, step)
            : population.Graph is { } graph ? new GraphField(population, graph, step, threads)
            : new RingField(population, step, _rates.Length);
        for (_halfSteps = 0; _halfSteps <= _field.LongestLag; _halfSteps++)
        {
            for (int block = 0; block < _blocks; block++)
                ShowFree(block, (int)_halfSteps - _field.LongestLag);
        }

        _halfSteps--;
    }

    public static int BlocksOf(int nodes) => (nodes + Block - 1) / Block;

    /// <param name="isCounted">Whether the step counts towards the mean frequencies.</param>
    /// <param name="noiseShare">The share of a step's variance that is added after it.</param>
    public void Advance(bool isCounted, double noiseShare)
    {
        _noiseTime = noiseShare * _step;
        (_isCounted, _counted) = (isCounted, _counted + (isCounted ? 1 : 0));
        for (_stage = 0; _stage < 4; _stage++)
        {
            _field.Prepare(_halfSteps);
            _halfSteps += 1 - _stage % 2;
            if (_rates.Length == 1)
                Work(0);
            else
                Parallel.For(0, _rates.Length, _work);
        }
    }

    /// <summary>R = |mean of e^(iθ)|.</summary>
    public double Order()
    {
        var sum = Complex.Zero;
        for (int block = 0; block < _blocks; block++)
            sum += Lanes.Sum(Part(_sin, block), Part(_cos, block));
        return sum.Magnitude / _population.Nodes;
    }

    /// <summary>R_n = |mean of e^(inθ)| for n = 2, 3, … up to the highest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] HigherOrders(int highest)
    {
        var sums = new Complex[highest - 1];
        Span<Vector512<float>> sinN = new Vector512<float>[Block / Lanes.Width], cosN = new Vector512<float>[Block / Lanes.Width];
        for (int block = 0; block < _blocks; block++)
        {
            Span<Vector512<float>> sin = Part(_sin, block), cos = Part(_cos, block);
            sin.CopyTo(sinN);
            cos.CopyTo(cosN);
            foreach (ref var sum in sums.AsSpan())
            {
                for (int i = 0; i < sin.Length; i++)
                    (sinN[i], cosN[i]) = (sinN[i] * cos[i] + cosN[i] * sin[i], cosN[i] * cos[i] - sinN[i] * sin[i]);
                sum += Lanes.Sum(sinN[..sin.Length], cosN[..sin.Length]);
            }
        }

        return Array.ConvertAll(sums, sum => sum.Magnitude / _population.Nodes);
    }

    public double Phase(int node) => _phases.Span[node] / Lanes.UnitsPerRadian;

    public double[] Phases() =>
        Array.ConvertAll(_phases[.._population.Nodes].ToArray(), units => Angle.Wrap(units / Lanes.UnitsPerRadian));

    public double[] MeanFrequencies(double[] omegas) =>
        [.. omegas.Select((omega, node) => omega + _pulled[node] / (6 * _counted))];

    private static Span<Vector512<T>> Part<T>(Memory<T> all, int block)
        where T : unmanaged => Lanes.Of(all.Span.Slice(block * Block, Math.Min(Block, all.Length - block * Block)));

    private void Work(int thread)
    {
        for (int block = _blocks * thread / _rates.Length; block < _blocks * (thread + 1) / _rates.Length; block++)
        {
            var sin = Part(_sin, block);
            var rates = Lanes.Of(_rates[thread].Span)[..sin.Length];
            _field.Rates(block, sin, Part(_cos, block), rates);
            if (_stage < 3)
                Try(block, rates);
            else
                Finish(block, rates);
            Show(block);
        }
    }

    // One of the first three stages: adds its slope with the weight 1, 2 or 2, and looks half, half or a whole step ahead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int block, ReadOnlySpan<Vector512<float>> rates)
    {
        Span<Vector512<int>> phases = Part(_phases, block), halfTurns = Part(_halfTurns, block);
        Span<Vector512<float>> sin = Part(_sin, block), cos = Part(_cos, block), slopes = Part(_slopes, block);
        var (isFirst, isWhole) = (_stage == 0, _stage == 2);
        var gain = Vector512.Create((float)(Lanes.UnitsPerRadian * _step * (isWhole ? 1 : 0.5)));
        for (int i = 0; i < rates.Length; i++)
        {
            var (rate, free) = (rates[i], halfTurns[i]);
            slopes[i] = isFirst ? rate : slopes[i] + rate + rate;
            var pull = Vector512.ConvertToInt32Native(rate * gain);
            Lanes.SinCos(phases[i] + (isWhole ? free + free : free) + pull, out sin[i], out cos[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int block, ReadOnlySpan<Vector512<float>> rates)
    {
        if (_noises.Length > 0)
            Shake(block);
        Span<Vector512<int>> phases = Part(_phases, block), halfTurns = Part(_halfTurns, block);
        Span<Vector512<float>> sin = Part(_sin, block), cos = Part(_cos, block), slopes = Part(_slopes, block);
        var pulled = _isCounted ? Part<double>(_pulled, block) : [];
        var gain = Vector512.Create((float)(Lanes.UnitsPerRadian * _step / 6));
        for (int i = 0; i < rates.Length; i++)
        {
            var slope = slopes[i] + rates[i];
            phases[i] += halfTurns[i] + halfTurns[i] + Vector512.ConvertToInt32Native(slope * gain);
            Lanes.SinCos(phases[i], out sin[i], out cos[i]);
            if (!pulled.IsEmpty)
            {
                pulled[2 * i] += Vector512.WidenLower(slope);
                pulled[2 * i + 1] += Vector512.WidenUpper(slope);
            }
        }
    }

    private void Shake(int block)
    {
        var phases = _phases.Span;
        for (int node = block * Block; node < Math.Min((block + 1) * Block, _population.Nodes); node++)
        {
            double kick = Math.Sqrt(2 * _population.DiffusionOf(node) * _noiseTime) * _noises[block].Normal();
            phases[node] += unchecked((int)(long)(kick * Lanes.UnitsPerRadian));
        }
    }

    // The phases so many half steps from the start, had the nodes run free.
    private void ShowFree(int block, int halfSteps)
    {
        Span<Vector512<int>> phases = Part(_phases, block), halfTurns = Part(_halfTurns, block);
        Span<Vector512<float>> sin = Part(_sin, block), cos = Part(_cos, block);
        for (int i = 0; i < phases.Length; i++)
            Lanes.SinCos(phases[i] + halfTurns[i] * halfSteps, out sin[i], out cos[i]);
        Show(block);
    }

    private void Show(int block)
    {
        // The lanes beyond the last node must add nothing to any sum.
        if (block == _blocks - 1)
        {
            _sin.Span[_population.Nodes..].Clear();
            _cos.Span[_population.Nodes..].Clear();
        }

        _field.Observe(_halfSteps, block, Part(_sin, block), Part(_cos, block));
    }
}
