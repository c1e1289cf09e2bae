using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Fields;

/// <summary>x′ = F(x) with its parameters fixed. Any number of threads may use one.</summary>
internal abstract class VectorField(string[] variables) : OdeSystem
{
    public string[] Variables { get; } = variables;

    public override int Dimension => Variables.Length;

    /// <summary>The tightest tolerance that the Jacobian's own error allows.</summary>
    public virtual double TightestTolerance => 0;

    /// <summary>Whether a variable's rate is known to have that variable as a factor.</summary>
    public virtual bool IsProportional(int variable) => false;

    /// <summary>The same field, told how far each variable ranges.</summary>
    public virtual VectorField ForRanges(double[] ranges) => this;

    /// <summary>
    /// The formula, if any, that makes F jump between two nearby states, by more than rounding of the typical rates.
    /// </summary>
    public virtual CallSyntax? JumpBetween(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double[] typicalRates) => null;

    public double[] RatesAt(ReadOnlySpan<double> state)
    {
        var rates = new double[Dimension];
        Rates(0, state, rates);
        return rates;
    }

    /// <summary>"v = -60.9, w = 0.0149".</summary>
    public string Describe(double[] state) => Describe(Variables, state);

    public static string Describe(IReadOnlyList<string> names, double[] state)
    {
        const int MostShown = 6;
        return string.Join(", ", names.Take(MostShown).Select((name, i) => $"{name} = {Number(state[i], 4)}"))
            + (names.Count > MostShown ? ", …" : "");
    }
}
