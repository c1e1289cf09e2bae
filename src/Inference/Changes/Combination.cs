using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference.Changes;

/// <summary>
/// The angle p·θ_first + q·θ_second of two sources. A target that follows it follows neither source alone. Its own phase enters
/// with the whole multiple that makes the sum slowest.
/// </summary>
internal sealed record Combination(SourceFit First, int FirstTurns, SourceFit Second, int SecondTurns) : ICycleDesign
{
    // The terms of lowest order: those of a product of two forcings, and of one forcing's square with the other.
    private static readonly (int, int)[] Multiples = [(1, 1), (1, -1), (2, -1), (-1, 2)];

    // Fewer turns of the angle, or of the two sources against each other, leave it too like a drift or a plain link.
    private const double FewestTurns = 3;

    public CycleTable Table => First.View.Target;

    public int Columns => 2;

    /// <summary>The multiple of the target's phase that the angle keeps nearest to.</summary>
    public int TargetTurns => (int)Math.Round(Pace);

    /// <summary>The turns that the angle makes against that, in one cycle.</summary>
    public double Mismatch => Pace - TargetTurns;

    private double Pace => FirstTurns * First.View.Resonance.SourceTurns + SecondTurns * Second.View.Resonance.SourceTurns;

    /// <summary>Those that the recording can tell from a drift and from each source's own harmonics.</summary>
    public static IEnumerable<Combination> Among(IReadOnlyList<SourceFit> sources) =>
        from first in sources.Index()
        from second in sources.Skip(first.Index + 1)
        from multiple in Multiples
        let combination = new Combination(first.Item, multiple.Item1, second, multiple.Item2)
        where combination.IsDistinct()
        select combination;

    public double At(int k) => FirstTurns * First.View[k] + SecondTurns * Second.View[k];

    public void Fill(Span<double> row, int k, double advance)
    {
        double angle = At(k);
        row[0] = double.IsNaN(angle) ? 0 : Math.Cos(angle);
        row[1] = double.IsNaN(angle) ? 0 : Math.Sin(angle);
    }

    private bool IsDistinct()
    {
        double first = First.View.Resonance.SourceTurns, second = Second.View.Resonance.SourceTurns;
        return ((double[])[Pace, first - second, first, second])
            .All(pace => Math.Abs(pace - Math.Round(pace)) * Table.Count >= FewestTurns);
    }
}
