using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>The solution from a section back to it, at times from 0 to the period.</summary>
/// <param name="Field">The equations.</param>
/// <param name="Scales">The variables' sizes.</param>
/// <param name="Path">The solution, which may run a little past the period.</param>
/// <param name="Period">The time of the return.</param>
/// <param name="Gap">The end less the start.</param>
internal sealed record Orbit(VectorField Field, Scales Scales, Trajectory Path, double Period, double[] Gap)
{
    public int Dimension => Field.Dimension;

    /// <summary>The largest gap, as a share of its variable's size.</summary>
    public double Closure => Scales.InUnits(Gap, At(0)).Aggregate(0.0, (largest, gap) => Math.Max(largest, Math.Abs(gap)));

    public bool IsStiff { get; init; }

    public double[] At(double time)
    {
        var state = new double[Dimension];
        Path.At(time, state);
        return state;
    }

    /// <summary>F in the scales' units.</summary>
    public double[] Flow(double time) => Scales.InUnits(Field.RatesAt(At(time)), At(time));

    /// <summary>Times from 0 to the period, so many to each step: they crowd where the solution changes fast.</summary>
    public double[] Mesh(int perStep)
    {
        var times = new double[Path.Steps.Count * perStep + 1];
        for (int k = 0; k < times.Length - 1; k++)
        {
            var step = Path.Steps[k / perStep];
            times[k] = step.Start + Math.Min(step.Length, Period - step.Start) * (k % perStep) / perStep;
        }

        times[^1] = Period;
        return times;
    }
}
