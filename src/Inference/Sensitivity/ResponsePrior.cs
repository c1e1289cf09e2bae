using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>The prior of Z and of the transient.</summary>
internal sealed class ResponsePrior : IPriorFamily
{
    // The prior chance that an optional part (a jump, a transient, a large mean) is absent.
    private const double Absent = 0.4;

    private readonly ResponseDesign _design;
    private readonly PriorScales _scales;

    public ResponsePrior(ResponseDesign design, NormalEquations equations) =>
        (_design, _scales) = (design, new(equations, SensitivityBasis.FourierColumns(Math.Min(design.Basis.Harmonics, 4))));

    private enum Setting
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

    public int Settings => (int)Setting.FirstCut + 2 * _design.Basis.Cuts.Count;

    public void Fill(ReadOnlySpan<double> settings, Span<double> priorVariances)
    {
        FillSensitivity(settings, priorVariances);
        if (_design.HasTransient)
            FillTransient(settings, priorVariances);
    }

    private double Optional(double setting, double least = 0) =>
        setting < Absent ? 0 : _scales.At((setting - Absent) / (1 - Absent), least);

    private void FillSensitivity(ReadOnlySpan<double> settings, Span<double> variances)
    {
        var basis = _design.Basis;
        double scale = _scales.At(settings[(int)Setting.Scale]);
        double corner = PriorScales.LogUniform(settings[(int)Setting.Corner], 1.5, 24);
        double steepness = PriorScales.LogUniform(settings[(int)Setting.Steepness], 1.2, 6);
        variances[0] = scale + Optional(settings[(int)Setting.Mean]);
        for (int n = 1; n <= basis.Harmonics; n++)
            variances[2 * n - 1] = variances[2 * n] = scale * PriorScales.Decay(n, corner, steepness);

        for (int cut = 0; cut < basis.Cuts.Count; cut++)
        {
            var own = variances.Slice(basis.FirstOfCut(cut), basis.ColumnsPerCut);
            double jump = Optional(settings[(int)Setting.FirstCut + 2 * cut], scale);

            // Few data fall within a decay, so it is held to the size of Z itself or it would run wild.
            double decay = Optional(settings[(int)Setting.FirstCut + 2 * cut + 1], scale);
            for (int j = SensitivityBasis.PolynomialsPerCut; j < own.Length; j++)
                own[j] = Math.Min(decay, _scales.Typical * (j < SensitivityBasis.PolynomialsPerCut + 2 ? 4 : 0.5));
            (own[0], own[1], own[2]) = (jump, jump / 2, jump / 4);
        }
    }

    // The families next to one relaxation time share the transient's variance.
    private void FillTransient(ReadOnlySpan<double> settings, Span<double> variances)
    {
        const int Fast = TransientBasis.FastFamilies, Steady = TransientBasis.SteadyFamilies;
        double window = Optional(settings[(int)Setting.Window]), steady = Optional(settings[(int)Setting.Transient]);
        double alternating = Optional(settings[(int)Setting.Alternation], steady / 10);
        double centre = Fast + settings[(int)Setting.Relaxation] * (Steady - 1);
        double corner = PriorScales.LogUniform(settings[(int)Setting.TransientCorner], 1, 6);
        for (int j = 0; j < TransientBasis.Kernels.Count; j++)
        {
            var kernel = TransientBasis.Kernels[j];
            double nearness = Math.Max(0, 1 - Math.Abs(kernel.Family - centre)), order = kernel.Harmonic / corner;
            double scale = kernel.Family switch
            {
                < Fast => window,
                < Fast + Steady => steady * nearness * nearness,
                _ => alternating,
            };
            variances[_design.Basis.Columns + j] = scale * Math.Exp(-order * order);
        }

        variances[_design.FirstLead..].Fill(window);
    }
}
