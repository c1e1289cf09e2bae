using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Theory;

/// <summary>A curve with the modes of its joint uncertainty, which it carries through to whatever is computed from it.</summary>
internal sealed class UncertainCurve(PeriodicCurve mean, IReadOnlyList<PeriodicCurve> modes)
{
    /// <summary>Each is used with both signs. Ten of the 400 draws then lie beyond each end of an interval.</summary>
    private const int Directions = 200;

    public PeriodicCurve Mean => mean;

    public IReadOnlyList<PeriodicCurve> Modes => modes;

    /// <summary>Always the same ones, as the nodes of a quadrature are. An exact curve has none.</summary>
    public IReadOnlyList<PeriodicCurve> Draws => field ??= modes.Count == 0 ? [] : [.. Draw()];

    public static UncertainCurve Of(PhaseModel model) => Of(PhaseModel.ToPredictFrom(model).Z, model.Modes);

    /// <summary>A band without modes is taken for a smooth error of that size.</summary>
    public static UncertainCurve Of(PeriodicCurve curve, IReadOnlyList<PeriodicCurve> modes) =>
        new(curve, modes.Count > 0 ? modes : JointBand.Modes(curve, [], curve.Count));

    /// <summary>The image under a linear operation.</summary>
    public UncertainCurve Map(Func<PeriodicCurve, PeriodicCurve> linear) => new(linear(mean), [.. modes.Select(linear)]);

    /// <summary>The same, with an independent error that lifts the whole curve by this standard deviation.</summary>
    public UncertainCurve Lifted(double deviation) => deviation > 0 ? new(mean, [.. modes, new([deviation])]) : this;

    /// <summary>The mean curve's value, and the central 95% of the draws' values, widened to hold it.</summary>
    public Interval IntervalOf(Func<PeriodicCurve, double> quantity) => Around(quantity(mean), [.. Draws.Select(quantity)]);

    public static Interval Around(double value, IReadOnlyList<double> draws)
    {
        var drawn = draws.Count == 0 ? new(value, value, value) : Interval.OfDraws(draws);
        return new(value, Math.Min(value, drawn.Lower), Math.Max(value, drawn.Upper));
    }

    /// <summary>The image under any operation, with the draws' pointwise band.</summary>
    public PeriodicCurve Banded(Func<PeriodicCurve, PeriodicCurve> operation) =>
        Banded(operation(mean), [.. Draws.Select(operation)]);

    /// <summary>A curve with the pointwise band of its draws.</summary>
    public static PeriodicCurve Banded(PeriodicCurve image, PeriodicCurve[] images)
    {
        Interval[] points = [.. image.Value.Select((value, i) => Around(value, Array.ConvertAll(images, each => each.Value[i])))];
        return images.Length == 0
            ? image
            : new(image.Value.AsSpan(), [.. points.Select(point => point.Lower)], [.. points.Select(point => point.Upper)]);
    }

    public PeriodicCurve Banded() => modes.Count == 0 ? mean : PeriodicCurve.WithMargin(
        [.. mean.Value], i => Statistics.Normal95 * Math.Sqrt(modes.Sum(mode => Math.Pow(mode.At(mean.PhaseOf(i)), 2))));

    private IEnumerable<PeriodicCurve> Draw()
    {
        var random = new RandomStream(0);
        PeriodicCurve[] tables = [.. modes.Select(mode => mode.Resample(mean.Count))];
        for (int k = 0; k < Directions; k++)
        {
            double[] above = [.. mean.Value], below = [.. mean.Value];
            foreach (var table in tables)
                Spread(table.Value.AsSpan(), random.Normal(), above, below);
            yield return new(above);
            yield return new(below);
        }
    }

    private static void Spread(ReadOnlySpan<double> mode, double weight, double[] above, double[] below)
    {
        for (int i = 0; i < mode.Length; i++)
            (above[i], below[i]) = (above[i] + weight * mode[i], below[i] - weight * mode[i]);
    }
}
