using System.Numerics;

namespace PhaseFit.Forward.Numerics;

/// <summary>Solves (shift − J) x = b, as each step of an implicit method must.</summary>
internal interface IShiftedFactors
{
    /// <summary>The complex multiplications of one factorisation.</summary>
    double FactorCost { get; }

    /// <summary>Those of one solution.</summary>
    double SolveCost { get; }

    /// <param name="shift">Added on the diagonal.</param>
    /// <param name="jacobian">J, row by row.</param>
    /// <param name="units">Each row's size, for the choice of pivots.</param>
    void Factorise(Complex shift, double[] jacobian, double[] units);

    void Solve(Span<Complex> x);
}
