using System.Numerics;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>How closely rhythms of like period keep in step: Kuramoto's order parameter R e^(iΨ) = ⟨e^(iθ)⟩.</summary>
internal sealed class Synchrony
{
    private const int Steps = 240;

    private readonly Complex[] _order = new Complex[Steps];

    /// <param name="rhythms">Two or more.</param>
    public Synchrony(IReadOnlyList<RhythmSummary> rhythms)
    {
        double start = rhythms.Min(each => each.Phase.Cycles[0].Start), end = rhythms.Max(each => each.Phase.Cycles[^1].End);
        Times = [.. Enumerable.Range(0, Steps).Select(step => start + (end - start) * (step + 0.5) / Steps)];
        for (int step = 0; step < Steps; step++)
        {
            double[] angles = [.. rhythms.Select(each => each.AngleAt(Times[step])).Where(double.IsFinite)];

            // The few channels that start early or end late would look better aligned than all are.
            _order[step] = angles.Length >= Math.Max(2, rhythms.Count / 2.0) ? MeanDirection(angles) : Complex.NaN;
        }

        Order = Array.ConvertAll(_order, order => order.Magnitude);
        Mean = Order.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
    }

    /// <summary>In seconds.</summary>
    public double[] Times { get; }

    /// <summary>R at those times, from 0 to 1; NaN where fewer than half the rhythms have a phase.</summary>
    public double[] Order { get; }

    public double Mean { get; }

    /// <summary>⟨e^(iθ)⟩; NaN of no angles.</summary>
    public static Complex MeanDirection(IReadOnlyCollection<double> angles) =>
        angles.Aggregate(Complex.Zero, (sum, angle) => sum + Complex.FromPolarCoordinates(1, angle)) / angles.Count;

    /// <summary>How far a rhythm runs ahead of Ψ on average, from −π to π; NaN where they share no time.</summary>
    public double LeadOf(RhythmSummary rhythm) => Angle.WrapSigned(MeanDirection(
        [.. Times.Select((time, step) => rhythm.AngleAt(time) - _order[step].Phase).Where(double.IsFinite)]).Phase);
}
