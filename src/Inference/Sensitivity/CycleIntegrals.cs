using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// ∫ f(θ(t)) I(t) dt over a cycle for many functions f, along the path that the phase takes under a given Z. It holds the
/// scratch space of one thread. Cycles go four at a time, which share each read of the table and hide each other's waits.
/// </summary>
/// <param name="experiment">The cycles and the stimulus.</param>
/// <param name="table">For each node, the functions' values, in a row of <see cref="Stride"/> entries.</param>
/// <param name="z">Z at the nodes.</param>
internal sealed class CycleIntegrals(Experiment experiment, double[] table, double[] z)
{
    public const int Together = 4;

    private const int Steps = SensitivityBasis.Steps;

    private readonly int _slices = SlicesOf(experiment);
    private readonly double[] _areas = new double[Together * SlicesOf(experiment)];
    private readonly double[] _paths = new double[Together * SlicesOf(experiment)];
    private readonly double[] _atNodes = new double[Together * (Steps + 1)];
    private readonly PhaseStepper[] _phases = new PhaseStepper[Together];

    /// <summary>The functions that are summed in one sweep over the nodes.</summary>
    private static int Block => 2 * Vector<double>.Count;

    /// <summary>The length of a row for so many functions.</summary>
    public static int Stride(int functions) => (functions + Block - 1) / Block * Block;

    /// <param name="cycles">Up to <see cref="Together"/>.</param>
    /// <param name="rows">Gets <see cref="Together"/> rows, laid out as the table's are.</param>
    public void Find(ReadOnlySpan<int> cycles, Span<double> rows)
    {
        for (int c = 0; c < cycles.Length; c++)
            experiment.Slice(cycles[c], _areas.AsSpan(c * _slices, _slices));
        FollowPhases(cycles);
        ShareAmongNodes(cycles.Length);
        Weigh(rows);
    }

    private static int SlicesOf(Experiment experiment) => Math.Clamp((int)(2 * experiment.SamplesPerCycle), 32, Steps);

    // The phase in the middle of each slice, in nodes: the model's own path, with its miss at the next event spread evenly,
    // which is the mean of a Brownian bridge. The second sweep starts from the speed that the first one found. A miss larger
    // than noise can explain belongs to the pulse, and spreading it would move the pulse to wherever Z happens to fit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowPhases(ReadOnlySpan<int> cycles)
    {
        var (areas, paths, slices) = (_areas, _paths, _slices);
        var phases = _phases.AsSpan(0, cycles.Length);
        Span<double> paces = stackalloc double[Together], misses = stackalloc double[Together];
        for (int sweep = 0; sweep < 2; sweep++)
        {
            for (int c = 0; c < cycles.Length; c++)
            {
                paces[c] = sweep == 0 ? Limited(cycles[c], (double)Steps / slices) : paces[c] + misses[c];
                phases[c] = new(z, paces[c], experiment.StimulusOf(cycles[c]).IsPulsed);
            }

            for (int s = 0; s < slices; s++)
            {
                for (int c = 0; c < phases.Length; c++)
                    paths[c * slices + s] = phases[c].Step(areas[c * slices + s]);
            }

            for (int c = 0; c < cycles.Length; c++)
                misses[c] = Limited(cycles[c], paces[c] + (Steps - phases[c].Position) / slices) - paces[c];
        }

        for (int c = 0; c < cycles.Length; c++)
        {
            double elapsed = 0.5, miss = misses[c];
            foreach (ref double place in paths.AsSpan(c * slices, slices))
                place = double.MinNative(double.MaxNative(place + elapsed++ * miss, 0), Steps - 1e-9);
        }
    }

    private double Limited(int k, double pace)
    {
        var (least, most) = experiment.Quiet.TurnsOf(k);
        double even = (double)Steps / _slices;
        return Math.Clamp(pace, least * even, most * even);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareAmongNodes(int cycles)
    {
        var (areas, paths, atNodes) = (_areas, _paths, _atNodes);
        Array.Clear(atNodes);
        for (int s = 0; s < _slices; s++)
        {
            for (int c = 0, i = s; c < cycles; c++, i += _slices)
            {
                int node = double.ConvertToIntegerNative<int>(paths[i]);
                double beyond = (paths[i] - node) * areas[i];
                atNodes[node * Together + c] += areas[i] - beyond;
                atNodes[(node + 1) * Together + c] += beyond;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Span<double> rows)
    {
        // Pulses leave most nodes unmet.
        Span<Met> met = stackalloc Met[Steps + 1];
        var values = MemoryMarshal.Cast<double, Vector<double>>(table.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(rows);
        int count = 0, stride = values.Length / (Steps + 1);
        for (int node = 0; node <= Steps; node++)
        {
            var at = _atNodes.AsSpan(node * Together, Together);
            if (at[0] != 0 || at[1] != 0 || at[2] != 0 || at[3] != 0)
                met[count++] = new(node * stride, at[0], at[1], at[2], at[3]);
        }

        for (int j = 0; j < stride; j += 2)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            Vector<double> nextA = default, nextB = default, nextC = default, nextD = default;
            foreach (ref readonly var node in met[..count])
            {
                Vector<double> value = values[node.Row + j], next = values[node.Row + j + 1];
                Vector<double> forA = new(node.A), forB = new(node.B), forC = new(node.C), forD = new(node.D);
                (a, nextA) = (Vector.MultiplyAddEstimate(forA, value, a), Vector.MultiplyAddEstimate(forA, next, nextA));
                (b, nextB) = (Vector.MultiplyAddEstimate(forB, value, b), Vector.MultiplyAddEstimate(forB, next, nextB));
                (c, nextC) = (Vector.MultiplyAddEstimate(forC, value, c), Vector.MultiplyAddEstimate(forC, next, nextC));
                (d, nextD) = (Vector.MultiplyAddEstimate(forD, value, d), Vector.MultiplyAddEstimate(forD, next, nextD));
            }

            var at = sums[j..];
            (at[0], at[stride], at[2 * stride], at[3 * stride]) = (a, b, c, d);
            (at[1], at[stride + 1], at[2 * stride + 1], at[3 * stride + 1]) = (nextA, nextB, nextC, nextD);
        }
    }

    /// <summary>Where a node's row starts in the table, in vectors, and the stimulus that each cycle has at that node.</summary>
    private readonly record struct Met(int Row, double A, double B, double C, double D);
}
