using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Protophases;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Tests;

/// <summary>The vectorised loops against their formulas, at lengths that leave every remainder.</summary>
public class KernelTests
{
    public static TheoryData<double> MissingShares => [0, 0.05, 1];

    [Theory]
    [MemberData(nameof(MissingShares))]
    public void Sums_and_extremes_pass_over_missing_samples(double missing)
    {
        foreach (float[] values in Samples(missing))
        {
            var present = values.Index().Where(each => !float.IsNaN(each.Item)).ToList();
            var sums = Sums.Of(values);

            Assert.Equal((present.Count, present.Sum(each => each.Index)), (sums.Count, sums.Places));
            Assert.Equal(present.Sum(each => (double)each.Item), sums.Total, 1e-10);
            Assert.Equal(present.Sum(each => (double)each.Item * each.Item), sums.Squares, 1e-10);
            Assert.Equal(present.Sum(each => (double)each.Item * each.Index), sums.Moment, 1e-10);
            float[] sorted = [.. present.Select(each => each.Item).Order().DefaultIfEmpty(float.NaN)];
            Assert.Equal((sorted[0], sorted[^1]), VectorScan.Extremes<float>(values));
            int within = values.TakeWhile(value => value is >= -0.48f and <= 0.49f).Count();
            Assert.Equal(within, VectorScan.CountWithin(values, -0.48f, 0.49f));
        }
    }

    [Theory]
    [MemberData(nameof(MissingShares))]
    public void Halving_in_place_is_the_binomial_filter(double missing)
    {
        foreach (float[] values in Samples(missing))
        {
            float[] halved = [.. values];
            int count = Series.Halve(halved, halved);

            Assert.Equal((values.Length + 1) / 2, count);
            for (int i = 0; i < values.Length; i += 2)
            {
                float mean = (At(i - 2) + 4 * At(i - 1) + 6 * At(i) + 4 * At(i + 1) + At(i + 2)) / 16;
                Assert.Equal(float.IsNaN(mean) ? values[i] : mean, halved[i / 2], 1e-6);
            }

            float At(int i) => i >= 0 && i < values.Length ? values[i] : float.NaN;
        }
    }

    [Fact]
    public void A_polyline_is_taken_from_each_sample()
    {
        var line = new Polyline([3.5, 4, 41, 90.2], [1, 2, -3, 5]);
        var samples = new float[130];

        line.SubtractFrom(samples);

        Assert.All(samples, (sample, i) => Assert.Equal(-line.At(i), sample, 1e-6));
    }

    [Fact]
    public void The_arctangent_holds_all_round_the_circle()
    {
        for (double angle = -3.1415; angle < Math.PI; angle += 0.0013)
        {
            double radius = Math.Exp(5 * Math.Sin(77 * angle));
            Vector<float> y = new((float)(radius * Math.Sin(angle))), x = new((float)(radius * Math.Cos(angle)));
            Assert.Equal(angle, Arctangent.Of(y, x)[0], 1e-6);
        }

        Assert.Equal(0, Arctangent.Of(default, default)[0], 1e-6);
    }

    private static IEnumerable<float[]> Samples(double missing)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 80).Select(length => Enumerable.Range(0, length)
            .Select(_ => random.NextDouble() < missing ? float.NaN : random.NextSingle() - 0.5f).ToArray());
    }
}
