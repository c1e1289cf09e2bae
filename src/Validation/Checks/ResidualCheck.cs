using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>Is what the fit leaves over plain noise: uncorrelated, with few outliers, and alike along the recording?</summary>
internal sealed class ResidualCheck
{
    private const int MostLags = 12;

    // A long recording makes any correlation significant, so it must also be large enough to matter.
    private const double Significance = 0.001, NotableCorrelation = 0.15;
    private const double NotableOutlierShare = 0.05, NotableInflation = 4;

    public ResidualCheck(FitDiagnostics diagnostics)
    {
        var cycles = diagnostics.Cycles;
        int count = cycles.Count(cycle => !double.IsNaN(cycle.Residual));
        double[] correlations =
            [.. Enumerable.Range(1, Math.Clamp(count / 5, 1, MostLags)).Select(lag => Correlation(cycles, lag))];
        (Autocorrelation, Bound) = (correlations, Statistics.Normal95 / Math.Sqrt(count));

        // Ljung and Box: n(n + 2) Σ r_k² / (n − k) is χ² with one degree of freedom a lag.
        double statistic = correlations.Select((r, i) => (double)count * (count + 2) * r * r / (count - i - 1)).Sum();
        double pValue = 1 - ChiSquared.CDF(correlations.Length, statistic), strongest = correlations.MaxBy(Math.Abs);
        List<string> faults = [];
        if (pValue < Significance && Math.Abs(strongest) > NotableCorrelation)
        {
            faults.Add($"are correlated ({Number(strongest, 2)} at a lag of "
                + $"{Counted(Array.IndexOf(correlations, strongest) + 1, "cycle")}), "
                + "as from a second rhythm or slow adaptation");
        }

        if (diagnostics.OutlierShare > NotableOutlierShare)
            faults.Add($"hold {Percent(diagnostics.OutlierShare)} outliers");
        if (diagnostics.Inflation > NotableInflation)
        {
            faults.Add(
                $"differ between stretches of the recording {Number(diagnostics.Inflation, 2)} times more than noise would");
        }

        string summary = faults.Count > 0
            ? $"The residuals {string.Join(", and ", faults)}. The phase model is only roughly true here; the band allows "
                + "for the scatter, but not for a bias."
            : $"The residuals show no structure that matters: their strongest autocorrelation is {Number(strongest, 2)}, and "
                + $"{Percent(diagnostics.OutlierShare)} of the cycles are outliers.";
        Check = Check.Of(WarningKind.Residuals, faults.Count > 0, summary) with
        {
            Figures = new Dictionary<string, double>
            {
                ["strongestAutocorrelation"] = strongest,
                ["pValue"] = pValue,
                ["outlierShare"] = diagnostics.OutlierShare,
                ["varianceInflation"] = diagnostics.Inflation,
            },
        };
    }

    public Check Check { get; }

    /// <summary>At lags of 1, 2, … cycles.</summary>
    public IReadOnlyList<double> Autocorrelation { get; }

    /// <summary>White residuals keep 95% of their autocorrelations within ± this.</summary>
    public double Bound { get; }

    private static double Correlation(IReadOnlyList<CycleOutcome> cycles, int lag)
    {
        (double products, double squares) = (0, 0);
        for (int i = 0; i < cycles.Count; i++)
        {
            if (double.IsNaN(cycles[i].Residual))
                continue;
            squares += cycles[i].Residual * cycles[i].Residual;
            if (i >= lag && cycles[i - lag].Trial == cycles[i].Trial && !double.IsNaN(cycles[i - lag].Residual))
                products += cycles[i].Residual * cycles[i - lag].Residual;
        }

        return squares > 0 ? products / squares : 0;
    }
}
