using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The phase as it can be foreseen from a cycle's start: normal about its mean m, with a variance that grows in proportion to m.
/// The cycle survives while the phase is below 2π, so m may pass 2π. Phases are in nodes of <see cref="SensitivityBasis"/>.
/// </summary>
/// <param name="jitter">The standard deviation at m = 2π, in radians.</param>
/// <param name="step">The length of a step of the forecast, over which functions are averaged too.</param>
internal sealed class PhaseSpread(double jitter, double step)
{
    public const double NodesPerRadian = Steps / Math.Tau;

    private const int Steps = SensitivityBasis.Steps;

    // The normal distribution is cut at this many standard deviations.
    private const double Tail = 4;

    /// <summary>The mean phase at which next to no cycle survives.</summary>
    public int LastNode => Steps + 1 + (int)(Tail * Blur(Steps));

    /// <summary>A function tabulated at the nodes, at a position between them; beyond either end, its value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(ReadOnlySpan<double> table, double position)
    {
        position = Within(table.Length, position);
        int node = double.ConvertToIntegerNative<int>(position);
        return table[node] + (position - node) * (table[node + 1] - table[node]);
    }

    /// <summary>Shares a weight between the two nodes round a position, as <see cref="Read"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Deposit(Span<double> weights, double position, double weight)
    {
        position = Within(weights.Length, position);
        int node = double.ConvertToIntegerNative<int>(position);
        weights[node] += weight * (node + 1 - position);
        weights[node + 1] += weight * (position - node);
    }

    /// <summary>
    /// For each mean phase up to <see cref="LastNode"/>, the expected values of some functions of the phase: E[f(θ) | θ &lt; 2π]
    /// if the cycle is known to survive, and else with f = 0 after its end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Expect(double[][] atNodes, bool survives)
    {
        var expected = new double[LastNode + 1][];
        for (int mean = 0; mean <= LastNode; mean++)
        {
            expected[mean] = new double[atNodes[0].Length];
            double blur = Blur(mean), survival = survives ? Normal.CDF(mean, blur, Steps) : 1, below = 0;
            int centre = Math.Min(mean, Steps), reach = 1 + (int)(Tail * blur);
            for (int node = Math.Max(0, centre - reach); node <= Math.Min(Steps, centre + reach); node++)
            {
                double upTo = Normal.CDF(mean, blur, Math.Min(node + 0.5, Steps));
                Vectors.AddScaled(expected[mean], (upTo - below) / survival, atNodes[node]);
                below = upTo;
            }
        }

        return expected;
    }

    /// <summary>
    /// Real cycles do not end in a normal distribution. These are the changes of the survival Φ(z), at each mean phase, when its
    /// centre moves by one deviation and when its width doubles: φ(z) and z φ(z), to first order.
    /// </summary>
    public double[][] EndingErrors() =>
    [
        .. from mean in Enumerable.Range(0, LastNode + 1)
           let z = (Steps - mean) / Blur(Steps)
           select new[] { Normal.PDF(0, 1, z), z * Normal.PDF(0, 1, z) },
    ];

    /// <summary>
    /// E[θ − m | θ &lt; 2π] in radians, which is never positive: the cycles that survive are the slow ones. It is the mean of a
    /// truncated normal distribution, −σ φ(z) / Φ(z) with z = (2π − m) / σ.
    /// </summary>
    public double SurvivorLag(double mean)
    {
        double deviation = Deviation(mean), z = (Steps - mean) / deviation;
        double lag = z < -2 * Tail ? Steps - mean : -deviation * Normal.PDF(0, 1, z) / Normal.CDF(0, 1, z);
        return z < 2 * Tail ? lag / NodesPerRadian : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Within(int nodes, double position) =>
        double.MinNative(double.MaxNative(position, 0), nodes - 1.000001);

    private double Deviation(double mean) => jitter * NodesPerRadian * Math.Sqrt(Math.Clamp(mean / Steps, 0, 1));

    // A uniform step of length h has the variance h² / 12.
    private double Blur(double mean) => double.Hypot(Deviation(mean), step / Math.Sqrt(12));
}
