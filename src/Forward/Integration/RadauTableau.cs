using System.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Integration;

/// <summary>The coefficients of Radau IIA collocation at five points.</summary>
internal static class RadauTableau
{
    public const int Stages = 5;

    /// <summary>0, then the zeros of P₅(2s − 1) − P₄(2s − 1), where P is Legendre's polynomial.</summary>
    public static readonly double[] Nodes =
        [0, 0.05710419611451769, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1];

    /// <summary>D: row i gives a polynomial's slope at node i from its rises since 0 at nodes 1 to 5.</summary>
    public static readonly double[][] Slopes =
        [.. Enumerable.Range(0, Stages + 1).Select(i => Enumerable.Range(1, Stages).Select(j => LagrangeSlope(i, j)).ToArray())];

    /// <summary>
    /// The eigenvalues of D's rows 1 to 5, which are the poles of the (4, 5) Padé approximant of exp; one of each pair.
    /// </summary>
    public static readonly Mode[] Modes =
    [
        ModeOf(new(6.286704751729338, 0)),
        ModeOf(new(5.700953298671754, 3.2102656003085603)),
        ModeOf(new(3.655694325463584, 6.543736899360081)),
    ];

    private static double LagrangeSlope(int at, int basis) => at == basis
        ? Nodes.Where(node => node != Nodes[at]).Sum(node => 1 / (Nodes[at] - node))
        : Gaps(at) / Gaps(basis) / (Nodes[at] - Nodes[basis]);

    private static double Gaps(int i) =>
        Nodes.Where(node => node != Nodes[i]).Aggregate(1.0, (product, node) => product * (Nodes[i] - node));

    /// <summary>Scales the eigenvectors so that Σ Re(Right · Left) is the identity, which counts a complex mode twice.</summary>
    private static Mode ModeOf(Complex value)
    {
        Complex[] right = Eigenvector(value, (i, j) => Slopes[i + 1][j]), left = Eigenvector(value, (i, j) => Slopes[j + 1][i]);
        Complex overlap = 0;
        for (int i = 0; i < Stages; i++)
            overlap += left[i] * right[i];
        return new(value, right, Array.ConvertAll(left, entry => entry * (value.Imaginary == 0 ? 1 : 2) / overlap));
    }

    /// <summary>One step of inverse iteration, with a shift just off the eigenvalue.</summary>
    private static Complex[] Eigenvector(Complex value, Func<int, int, double> entry)
    {
        var factors = new LuFactors(Stages);
        double[] entries = [.. Enumerable.Range(0, Stages * Stages).Select(k => entry(k / Stages, k % Stages))];
        factors.Factorise(value + 1e-11, entries, units: [1, 1, 1, 1, 1]);
        Complex[] vector = [1, 0, 0, 0, 0];
        factors.Solve(vector);
        return vector;
    }

    internal sealed record Mode(Complex Value, Complex[] Right, Complex[] Left);
}
