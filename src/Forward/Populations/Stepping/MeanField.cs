using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>All-to-all coupling through the means of e^(inθ): O(nodes × harmonics).</summary>
internal sealed class MeanField : Field
{
    private readonly int _order;
    private readonly Complex[][] _sums;
    private readonly Complex[] _means, _terms;

    public MeanField(Population population, double step)
        : base(population, step)
    {
        _order = population.Law.Order;
        (_means, _terms) = (new Complex[_order + 1], new Complex[_order + 1]);
        int blocks = PopulationStepper.BlocksOf(population.Nodes);
        _sums = [.. Enumerable.Range(0, LongestLag + 1).Select(_ => new Complex[blocks * _order])];
    }

    public override void Observe(long time, int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos)
    {
        var sums = _sums[Slot(time)].AsSpan(block * _order, _order);
        sums[0] = Lanes.Sum(sin, cos);
        if (_order > 1)
            SumOvertones(sin, cos, sums[1..]);
    }

    public override void Prepare(long time)
    {
        var sums = _sums[Slot(time - LongestLag)];
        Array.Clear(_means);
        _means[0] = Population.Strength;
        for (int i = 0; i < sums.Length; i++)
            _means[1 + i % _order] += sums[i] * (Population.Strength / Population.Nodes);
        Population.Law.Respond(_means, _terms);
    }

    /// <summary>c_0 + Re Σ 2 c_n e^(inθ), by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rates(int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos, Span<Vector512<float>> rates)
    {
        var terms = _terms;
        var (mean, topReal, topImaginary) = (Spread(terms[0].Real), Spread(2 * terms[^1].Real), Spread(2 * terms[^1].Imaginary));
        for (int i = 0; i < rates.Length; i++)
        {
            Vector512<float> real = topReal, imaginary = topImaginary, x = cos[i], y = sin[i];
            for (int n = terms.Length - 2; n > 0; n--)
            {
                (real, imaginary) = (
                    real * x - imaginary * y + Spread(2 * terms[n].Real),
                    real * y + imaginary * x + Spread(2 * terms[n].Imaginary));
            }

            rates[i] = Vector512.MultiplyAddEstimate(real, x, mean) - imaginary * y;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Spread(double value) => Vector512.Create((float)value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumOvertones(Span<Vector512<float>> sin, Span<Vector512<float>> cos, Span<Complex> sums)
    {
        Span<Vector512<float>> lanes = stackalloc Vector512<float>[2 * sums.Length];
        for (int i = 0; i < sin.Length; i++)
        {
            Vector512<float> x = cos[i], y = sin[i], real = x, imaginary = y;
            for (int n = 0; n < sums.Length; n++)
            {
                (real, imaginary) = (real * x - imaginary * y, real * y + imaginary * x);
                lanes[2 * n] += real;
                lanes[2 * n + 1] += imaginary;
            }
        }

        for (int n = 0; n < sums.Length; n++)
            sums[n] = new(Vector512.Sum(lanes[2 * n]), Vector512.Sum(lanes[2 * n + 1]));
    }
}
