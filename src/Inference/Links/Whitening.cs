using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>A target's residuals and some effects on it, once drift and timing error are taken out. All are in radians.</summary>
/// <param name="Residuals">For each cycle; NaN for a trial's first.</param>
/// <param name="Effects">For each effect and cycle.</param>
/// <param name="Outliers">The cycles that were discounted.</param>
internal sealed record Whitening(double[] Residuals, double[][] Effects, int Outliers)
{
    public static Whitening Of(CycleTable table, CycleNoise noise, double[] expected, params double[][] advances)
    {
        var filter = new WhiteningFilter(table, noise, advances.Length + 1);
        double[][] effects = Array.ConvertAll(advances, _ => new double[table.Count]);
        double[] values = new double[advances.Length + 1], residuals = new double[table.Count];
        int outliers = 0;
        for (int k = 0; k < table.Count; k++)
        {
            for (int i = 0; i < advances.Length; i++)
                values[i] = advances[i][k];
            values[^1] = table.Advance(k) - expected[k];
            residuals[k] = filter.Whiten(k, energy: 1, values) ? values[^1] : double.NaN;
            for (int i = 0; i < advances.Length; i++)
                effects[i][k] = values[i];
            outliers += filter.WasOutlier ? 1 : 0;
        }

        return new(residuals, effects, outliers);
    }
}
