using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>The prior variances of a design's coefficients. docs/response-model.md gives the ranges' reasons.</summary>
internal sealed class ResponsePrior(IResponseColumns design, NormalEquations equations) : IPriorFamily
{
    // The prior chances that an optional part is absent. A smooth oscillator always has a transient.
    private const double NoJump = 0.4, NoLargeMean = 0.4, NoWindow = 0.6, NoTransientAtSwitch = 0.5, NoAlternation = 0.9;

    // The transient's variance over Z's mean square: from too small to matter, to twice Z in size as under a strong shear.
    private const double LeastTransient = 0.02, MostTransient = 5;

    // The centre and the width of the cycles' ends may differ from the normal distribution's by about half a deviation.
    private const double EndingError = 0.5;

    private readonly PriorScales _scales = new(equations, SensitivityBasis.FourierColumns(Math.Min(design.Basis.Harmonics, 4)));

    private enum Hyperparameter
    {
        Scale,
        Corner,
        Steepness,
        Mean,
        Window,
        Transient,
        Alternation,
        Relaxation,
        TransientCorner,
        FirstCut,
    }

    public int Hyperparameters => (int)Hyperparameter.FirstCut + 2 * design.Basis.Cuts.Count;

    public void Fill(ReadOnlySpan<double> quantiles, Span<double> priorVariances)
    {
        double scale = _scales.At(quantiles[(int)Hyperparameter.Scale]);
        FillSensitivity(quantiles, scale, priorVariances);
        FillTransient(quantiles, scale, priorVariances);
        priorVariances[design.FirstEnding..design.FirstTrend].Fill(EndingError * EndingError * _scales.Typical);

        // As large as the noise. The drift of each trial takes what is larger.
        priorVariances[design.FirstTrend..].Fill(1);
    }

    // Zero with the given chance, and else log-uniform.
    private static double Optional(double quantile, double absent, double low, double high) =>
        quantile < absent || low == 0 ? 0 : PriorScales.LogUniform((quantile - absent) / (1 - absent), low, high);

    private double Optional(double quantile, double absent, double least = 0) =>
        Optional(quantile, absent, _scales.At(0, least), _scales.At(1));

    private void FillSensitivity(ReadOnlySpan<double> quantiles, double scale, Span<double> variances)
    {
        var basis = design.Basis;
        double corner = PriorScales.LogUniform(quantiles[(int)Hyperparameter.Corner], 1.5, 24);
        double steepness = PriorScales.LogUniform(quantiles[(int)Hyperparameter.Steepness], 1.2, 6);
        variances[0] = scale + Optional(quantiles[(int)Hyperparameter.Mean], NoLargeMean);
        for (int n = 1; n <= basis.Harmonics; n++)
            variances[2 * n - 1] = variances[2 * n] = scale * PriorScales.Decay(n, corner, steepness);

        for (int cut = 0; cut < basis.Cuts.Count; cut++)
        {
            var own = variances.Slice(basis.FirstOfCut(cut), basis.ColumnsPerCut);
            double jump = Optional(quantiles[(int)Hyperparameter.FirstCut + 2 * cut], NoJump, least: scale);
            for (int j = 0; j < SensitivityBasis.PolynomialsPerCut; j++)
                own[j] = jump / (1 << j);

            // Few data fall within a decay, so it is held to the size of Z itself or it would run wild.
            double decay = Optional(quantiles[(int)Hyperparameter.FirstCut + 2 * cut + 1], NoJump, least: scale);
            for (int j = SensitivityBasis.PolynomialsPerCut; j < own.Length; j++)
                own[j] = Math.Min(decay, _scales.Typical * (j < SensitivityBasis.PolynomialsPerCut + 2 ? 1 : 0.5));
        }
    }

    // A push off the cycle and a push along it come from one stimulus, so the transient is scaled by Z. The window that timed the
    // event also sees a leak, which has a size of its own. The families next to one relaxation time share the variance.
    private void FillTransient(ReadOnlySpan<double> quantiles, double scale, Span<double> variances)
    {
        const int Fast = TransientBasis.FastFamilies, Steady = TransientBasis.SteadyFamilies;
        double window = Optional(quantiles[(int)Hyperparameter.Window], NoWindow);
        double absent = design.Basis.Cuts.Count > 0 ? NoTransientAtSwitch : 0;
        double low = LeastTransient * _scales.Typical, high = MostTransient * _scales.Typical;
        double steady = Optional(quantiles[(int)Hyperparameter.Transient], absent, low, high);
        double alternating = Optional(quantiles[(int)Hyperparameter.Alternation], NoAlternation, low, high);
        double centre = Fast + quantiles[(int)Hyperparameter.Relaxation] * (Steady - 1);
        double corner = PriorScales.LogUniform(quantiles[(int)Hyperparameter.TransientCorner], 1, 6);
        for (int j = 0; j < design.Kernels.Count; j++)
        {
            var kernel = design.Kernels[j];
            double nearness = Math.Max(0, 1 - Math.Abs(kernel.Family - centre)), order = kernel.Harmonic / corner;
            double variance = kernel.Family switch
            {
                < Fast => window,
                < Fast + Steady => steady * nearness * nearness,
                _ => alternating,
            };
            variance = kernel.IsSlow ? Math.Min(variance, scale) : variance;
            variances[design.Basis.Columns + j] = variance * Math.Exp(-order * order);
        }

        variances[design.FirstLead..design.FirstEnding].Fill(window);
    }
}
