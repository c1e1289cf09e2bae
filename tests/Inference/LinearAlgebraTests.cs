using MathNet.Numerics.LinearAlgebra;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>The streaming forms against the dense matrices that they stand for.</summary>
public class LinearAlgebraTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(11, 96)]
    [InlineData(53, 250)]
    public void Rows_summed_in_batches_equal_rows_summed_one_by_one(int columns, int rows)
    {
        var (random, batched, single) = (new Random(1), new GramAccumulator(columns), new NormalEquations(columns));
        for (int r = 0; r < rows; r++)
        {
            double[] row = [.. Enumerable.Range(0, columns + 1).Select(_ => random.NextDouble() - 0.5)];
            batched.Add(row);
            single.Add(row);
        }

        var sum = batched.Sum();

        Assert.Equal(rows, sum.Rows);
        Assert.All(Enumerable.Range(0, (columns + 1) * (columns + 1)).Select(at => Math.DivRem(at, columns + 1)), at =>
            Assert.Equal(single.Entry(at.Quotient, at.Remainder), sum.Entry(at.Quotient, at.Remainder), 1e-12));
    }

    [Fact]
    public void The_ridge_fit_equals_the_Gaussian_posterior()
    {
        var random = new Random(1);
        var x = Matrix<double>.Build.Dense(30, 11, (_, _) => random.NextNormal());
        var y = Vector<double>.Build.Dense(30, _ => random.NextNormal());
        double[] prior = [.. Enumerable.Range(0, 11).Select(j => j == 4 ? 0 : 0.1 * (j + 1))];
        var equations = new NormalEquations(11);
        for (int i = 0; i < 30; i++)
            equations.Add([.. x.Row(i), y[i]]);

        var fit = new RidgeFit(equations, prior);

        var variances = Matrix<double>.Build.DenseOfDiagonalArray(prior);
        var covariance = Matrix<double>.Build.DenseIdentity(30) + x * variances * x.Transpose();
        var gain = variances * x.Transpose() * covariance.Inverse();
        Assert.Equal(0, (gain * y - Vector<double>.Build.Dense(fit.Coefficients)).L2Norm(), 1e-10);
        Assert.Equal(x.Row(0) * (variances - gain * x * variances) * x.Row(0), fit.Leverage(x.Row(0).ToArray()), 1e-10);
        Assert.Equal((x * gain).Trace(), fit.EffectiveDegreesOfFreedom, 1e-10);
        double evidence = -0.5 * (covariance.Cholesky().DeterminantLn + 30 * Math.Log(y * covariance.Solve(y)));
        Assert.Equal(evidence, RidgeFit.LogEvidence(equations, prior), 1e-9);
    }

    [Fact]
    public void The_filter_whitens_drift_and_timing_error()
    {
        const int Count = 25;
        var noise = new CycleNoise(Timing: 2, Memory: 0.4, Wander: 0.05, Bend: 0, Driven: 0);
        var table = new CycleTable([[.. Enumerable.Range(0, Count).Select(k => new Cycle(k, k + 1))]]);
        var filter = new WhiteningFilter(table, noise, Count + 1);

        // Whitening the rows of the identity gives the whitening matrix itself.
        var rows = Enumerable.Range(0, Count).Select(k =>
        {
            var row = new double[Count + 1];
            row[k] = 1;
            return filter.Whiten(k, energy: 1, row) ? row[..Count] : null;
        });
        var whitening = Matrix<double>.Build.DenseOfRowArrays([.. rows.Where(row => row is not null)]);

        double Error(int i, int j) => noise.Timing / (1 - noise.Memory * noise.Memory) * Math.Pow(noise.Memory, Math.Abs(i - j));
        var covariance = Matrix<double>.Build.Dense(Count, Count, (i, j) =>
            (i == j ? 1 : 0) + noise.Wander * Math.Min(i, j) + 2 * Error(i, j) - Error(i + 1, j) - Error(i, j + 1));
        var whitened = whitening * covariance * whitening.Transpose();
        Assert.Equal(0, (whitened - Matrix<double>.Build.DenseIdentity(Count - 1)).FrobeniusNorm(), 1e-5);
    }

    [Fact]
    public void Rows_that_come_in_identical_fives_count_as_one()
    {
        var random = new Random(1);
        var blocks = new BlockedEquations(6, 3200);
        for (int i = 0; i < 3200; i += 5)
        {
            double[] row = [.. Enumerable.Range(0, 7).Select(_ => random.NextNormal())];
            for (int copy = 0; copy < 5; copy++)
                blocks.BlockOf(i + copy).Add(row);
        }

        var fit = new RidgeFit(blocks.Total(), [1, 1, 1, 1, 1, 1]);
        Assert.InRange(blocks.Inflation(fit, fit.NoiseVariance), 4, 6);
    }
}
