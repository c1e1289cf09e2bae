using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>How a cycle attracts.</summary>
/// <param name="Exponents">The real parts of the non-trivial Floquet exponents, per unit time, largest first.</param>
/// <param name="Unresolved">
/// How many of the last are too negative to tell apart, and stand at their mean; 0 or at least 2.
/// </param>
/// <param name="Monodromy">
/// The map of deviations over one period, by columns, in the scales' units. Null where it would cost too much, and then only the
/// leading exponents are known.
/// </param>
internal sealed record Stability(double[] Exponents, int Unresolved, double[][]? Monodromy);

/// <summary>
/// Floquet exponents from the propagators of short pieces of the cycle, since their product would round the fast ones away. The
/// direction along the cycle is projected out. The fastest exponent follows from Liouville's formula, Σλ = mean trace J, so a
/// stiff model's need never be resolved.
/// </summary>
internal static class Floquet
{
    /// <summary>The e-foldings that a piece should span at most.</summary>
    private const double DecayPerPiece = 5;

    private const int FirstPieces = 40, MostPieces = 2560, PieceGrowth = 4;

    /// <exception cref="UnanswerableException">The deviations cannot be followed within the budget.</exception>
    public static Stability Analyse(Orbit orbit, double tolerance, Budget budget) =>
        (MonodromyAction.IsNeeded([orbit]) ? null : InFull(orbit, tolerance, budget))
        ?? new(new MonodromyAction(orbit, budget.Renewed()).Exponents(), 0, null);

    private static Stability? InFull(Orbit orbit, double tolerance, Budget budget)
    {
        double[] mesh = orbit.Mesh(perStep: 1);
        var (trace, decays) = Integrals(orbit, mesh);
        int size = orbit.Dimension;
        Stability? stability = null;
        int first = size <= 2 ? 1 : (int)Math.Min(FirstPieces, 2 + 2 * decays.Sum() / DecayPerPiece);
        for (int pieces = first; ; pieces *= PieceGrowth)
        {
            var cuts = Cuts(mesh, decays, pieces);
            var propagators = Linearisation.Propagators(orbit, cuts, tolerance, budget)
                ?.ConvertAll(entries => entries.Chunk(size).ToArray());
            if (propagators is null)
                return stability;

            double[] logs = size <= 2 ? [] : ProductSpectrum.ResolvedLogs(Across(orbit, cuts, propagators), tolerance);
            int rest = size - 1 - logs.Length;
            double[] all = [.. logs, .. Enumerable.Repeat((trace - logs.Sum()) / rest, rest)];
            stability = new(
                [.. all.Select(log => log / orbit.Period).OrderDescending()],
                rest > 1 ? rest : 0,
                propagators.Aggregate((product, next) => SmallMatrix.Product(next, product)));
            if (rest <= 1 || pieces * PieceGrowth > MostPieces)
                return stability;
        }
    }

    /// <summary>Each propagator between the planes at right angles to the cycle, relative to its largest column.</summary>
    private static List<Factor> Across(Orbit orbit, List<double> cuts, List<double[][]> propagators)
    {
        var planes = cuts[..^1].ConvertAll(time => SmallMatrix.Complement(orbit.Flow(time)));
        return [.. propagators.Select((propagator, k) => new Factor(
            SmallMatrix.Overlaps(planes[(k + 1) % planes.Count], SmallMatrix.Product(propagator, planes[k])),
            Math.Sqrt(propagator.Max(column => Vectors.Dot(column, column)))))];
    }

    /// <summary>∫ trace J dt over the cycle, and roughly ∫ (fastest rate) dt over each step.</summary>
    private static (double Trace, double[] Decays) Integrals(Orbit orbit, double[] mesh)
    {
        double[] jacobian = new double[orbit.Dimension * orbit.Dimension], decays = new double[mesh.Length - 1];
        var integral = new TraceIntegral(orbit);
        double trace = 0;
        for (int k = 0; k < decays.Length; k++)
        {
            trace += integral.Over(mesh[k], mesh[k + 1]);
            orbit.Field.Jacobian(0, orbit.At((mesh[k] + mesh[k + 1]) / 2), jacobian);
            decays[k] = (mesh[k + 1] - mesh[k]) * OdeSystem.FastestRate(jacobian, orbit.Dimension);
        }

        return (trace, decays);
    }

    /// <summary>Cuts the period into pieces with equal shares of decay and of steps, counted together.</summary>
    private static List<double> Cuts(double[] mesh, double[] decays, int pieces)
    {
        double total = decays.Sum() + double.Epsilon, done = 0;
        List<double> cuts = [0];
        for (int k = 0; k < decays.Length; k++)
        {
            double share = pieces * (decays[k] / total + 1.0 / decays.Length) / 2;
            while (cuts.Count < pieces && cuts.Count < done + share)
                cuts.Add(mesh[k] + (mesh[k + 1] - mesh[k]) * (cuts.Count - done) / share);
            done += share;
        }

        return [.. cuts, mesh[^1]];
    }
}
