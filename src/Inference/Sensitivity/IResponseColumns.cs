namespace PhaseFit.Inference.Sensitivity;

/// <summary>Where a response's terms stand among a fit's columns: Z's, the kernels', then three optional parts.</summary>
internal interface IResponseColumns
{
    SensitivityBasis Basis { get; }

    IReadOnlyList<TransientKernel> Kernels { get; }

    int FirstLead { get; }

    int FirstEnding { get; }

    int FirstTrend { get; }
}
