using PhaseFit.Core.Numerics;

namespace PhaseFit.Core.Tests;

public class QuantileTests
{
    [Fact]
    public void A_quantile_is_that_of_the_sorted_values()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int levels = 1 + random.Next(trial % 2 == 0 ? 4 : 1000);
            double[] values = [.. Enumerable.Range(0, 1 + random.Next(400))
                .Select(i => trial % 3 == 0 ? Math.Sin(i) : random.Next(levels))];
            double[] sorted = [.. values.Order()];

            foreach (double share in new[] { 0, 0.1, 0.5, 0.9, 1 })
                Assert.Equal(Statistics.QuantileOfSorted(sorted, share), Statistics.Quantile(values, share));
        }
    }
}
