using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Amplitude;

/// <summary>
/// The slowest isostable coordinate ψ, which decays as e^(λt) off the cycle, to second order. Near the cycle x = X(θ) + ψ g(θ),
/// ∇Θ = Z + ψ Z₁ and ∇ψ = I + ψ I₁. Each equation below comes from differentiating ∇Θ·F = ω or ∇ψ·F = λψ. A term in κ is zero on
/// the solution, and damps the part along the cycle that would otherwise grow or stay.
/// </summary>
internal sealed class Isostable
{
    /// <summary>The largest error of an identity, as a share of its terms, that would not show in a figure.</summary>
    private const double Wrong = 1e-3;

    /// <summary>A variable whose part in g is below this share of the largest, in sizes, cannot set ψ's unit.</summary>
    private const double SmallestPart = 0.01;

    private const int CheckedPhases = 64;

    /// <exception cref="UnanswerableException">The slowest deviation is not one real, steadily decaying mode.</exception>
    public Isostable(LimitCycle cycle, Budget budget)
    {
        double lambda = Exponent = cycle.Stability.Exponents is [var leading, ..] ? leading
            : throw new UnanswerableException("A model of one variable has a phase but no amplitude. Leave the amplitude out.");
        double omega = cycle.Omega, kappa = -2 * lambda;
        double[] sizes = cycle.Scales.Sizes;

        // g′ = (J − λ) g
        Direction = Solve(1, sizes, isMode: true, (at, g, rates) =>
        {
            for (int i = 0; i < g.Length; i++)
                rates[i] = at.Pushed(g, i) - lambda * g[i] - kappa * at.F[i] * Vectors.Dot(at.Z, g) / omega;
        });
        double[] parts = [.. Direction.At(0).Zip(sizes, (part, size) => Math.Abs(part) / size)];
        Unit = Array.FindIndex(parts, part => part >= SmallestPart * parts.Max());
        Direction.Factor = 1 / Direction.At(0)[Unit];

        // −I′ = (Jᵀ − λ) I, with I·g = 1
        Response = Solve(-1, Inverse(sizes[Unit]), isMode: true, (at, response, rates) =>
        {
            for (int i = 0; i < rates.Length; i++)
            {
                rates[i] = at.Pulled(response, i) - lambda * response[i]
                    - kappa * at.Z[i] * Vectors.Dot(at.F, response) / omega;
            }
        });
        Response.Factor = 1 / Vectors.Dot(Response.At(0), Direction.At(0));

        // −Z₁′ = (Jᵀ + λ) Z₁ + Σ Z_k ∇²F_k g
        ZSlope = Solve(-1, Inverse(1 / sizes[Unit]), isMode: false, (at, slope, rates) =>
        {
            at.Bend(at.Z, Direction.At(at.Phase), rates);
            for (int i = 0; i < rates.Length; i++)
                rates[i] += at.Pulled(slope, i) + lambda * slope[i];
        });

        // −I₁′ = JᵀI₁ + Σ I_k ∇²F_k g, with F·I₁ + I·J g = λ
        ResponseSlope = Solve(-1, Inverse(1), isMode: false, (at, slope, rates) =>
        {
            double[] response = Response.At(at.Phase), g = Direction.At(at.Phase);
            double excess = Vectors.Dot(at.F, slope) + at.Between(response, g) - lambda;
            at.Bend(response, g, rates);
            for (int i = 0; i < rates.Length; i++)
                rates[i] += at.Pulled(slope, i) - kappa * at.Z[i] * excess / omega;
        });

        if (!(Error(cycle) < Wrong))
            throw Refusal();

        double[] Inverse(double scale) => Array.ConvertAll(sizes, size => scale / size);

        PeriodicSolution Solve(int direction, double[] units, bool isMode, CycleRates rates)
        {
            var random = new RandomStream(0);
            double[]? start = isMode ? Array.ConvertAll(units, unit => unit * random.Normal()) : null;
            return PeriodicSolution.Of(cycle, direction, units, start, budget.Renewed(), rates) ?? throw Refusal();
        }
    }

    public double Exponent { get; }

    /// <summary>The variable whose deviation at phase 0 is ψ.</summary>
    public int Unit { get; }

    /// <summary>g.</summary>
    public PeriodicSolution Direction { get; }

    /// <summary>I.</summary>
    public PeriodicSolution Response { get; }

    /// <summary>Z₁.</summary>
    public PeriodicSolution ZSlope { get; }

    /// <summary>I₁.</summary>
    public PeriodicSolution ResponseSlope { get; }

    private static UnanswerableException Refusal() => new(
        "No single amplitude describes this cycle. Its slowest deviation turns or flips as it decays, or decays no slower than "
        + "the next; or the rates have a kink; or the cycle attracts so strongly that the phase is enough. "
        + "Leave the amplitude out.");

    /// <summary>Of I·g = 1, and of F·Z₁ + Z·J g = 0.</summary>
    private double Error(LimitCycle cycle)
    {
        var point = new CyclePoint(cycle);
        double worst = 0;
        for (int k = 0; k < CheckedPhases; k++)
        {
            var at = point.At(Math.Tau * k / CheckedPhases);
            double[] g = Direction.At(at.Phase), slope = ZSlope.At(at.Phase);
            double[] terms = [.. g.SelectMany((_, i) => new[] { at.F[i] * slope[i], at.Z[i] * at.Pushed(g, i) })];
            double size = terms.Sum(Math.Abs) + Wrong * cycle.Omega / cycle.Scales.Sizes[Unit];
            worst = Math.Max(worst,
                Math.Max(Math.Abs(Vectors.Dot(Response.At(at.Phase), g) - 1), Math.Abs(terms.Sum()) / size));
        }

        return worst;
    }
}
