using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Pulses;

/// <summary>Z by least squares through pulses' shifts: shift = area · Z(θ).</summary>
internal sealed class PulseCurve
{
    /// <summary>Fewer cannot carry a mean, one harmonic and a band.</summary>
    public const int FewestPulses = 12;

    private const int MostHarmonics = 16;

    public PulseCurve(IReadOnlyList<ReadPulse> pulses, IReadOnlyList<double> cuts, double commonVariance)
    {
        Basis = new(MostHarmonics, cuts);
        Equations = EquationsOf(pulses, Basis);
        Posterior = Posterior.Find(Equations, new OrderChoice(Basis), thorough: true);

        // An error common to all shifts lifts Z by Σ area / Σ area² times itself.
        double lift = pulses.Sum(pulse => pulse.Shift.Area) / pulses.Sum(pulse => pulse.Shift.Area * pulse.Shift.Area);
        Z = Bands.Curve(Basis.AtNodes, Posterior, _ => commonVariance * lift * lift);
    }

    public SensitivityBasis Basis { get; }

    public BlockedEquations Equations { get; }

    public Posterior Posterior { get; }

    /// <summary>The shift per unit area of these pulses; its band does not allow for their finite size.</summary>
    public PeriodicCurve Z { get; }

    /// <summary>The shuffle test, which the free period's error would fool: under the null it lifts every shift alike.</summary>
    public static double PValue(IReadOnlyList<ReadPulse> pulses, double commonVariance, int seed)
    {
        // So the mean shift is first shrunk by what that error can explain.
        double mean = pulses.Average(pulse => pulse.Shift.Shift);
        double excused = Math.Sign(mean) * Math.Min(Math.Abs(mean), 2 * Math.Sqrt(commonVariance));
        ReadPulse[] shrunk = [.. pulses.Select(pulse => pulse.WithShift(pulse.Shift.Shift - excused))];
        return ResponseTest.PValue(EquationsOf(shrunk, ResponseTest.BasisFor()), seed);
    }

    // Intrinsic noise adds up over the cycles that a shift spans.
    private static BlockedEquations EquationsOf(IReadOnlyList<ReadPulse> pulses, SensitivityBasis basis)
    {
        var equations = new BlockedEquations(basis.Columns, pulses.Count);
        var row = new double[basis.Columns + 1];
        for (int i = 0; i < pulses.Count; i++)
        {
            double weight = 1 / Math.Sqrt(pulses[i].Span);
            double[] values = basis.AtNodes[(int)Math.Round(pulses[i].Shift.Phase * PhaseSpread.NodesPerRadian)];
            Array.Clear(row);
            Vectors.AddScaled(row.AsSpan(..^1), weight * pulses[i].Shift.Area, values);
            row[^1] = weight * pulses[i].Shift.Shift;
            equations.BlockOf(i).Add(row);
        }

        return equations;
    }
}
