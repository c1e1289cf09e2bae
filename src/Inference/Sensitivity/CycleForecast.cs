namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// One cycle as the model foresees it from its start. It is filled in place, so that a long pass leaves no garbage.
/// </summary>
internal sealed class CycleForecast(ResponseDesign design)
{
    /// <summary>For each column, the advance that a unit coefficient is expected to give this cycle.</summary>
    public double[] Regressors { get; } = new double[design.Columns];

    /// <summary>For each of the transient's columns, what this cycle's stimulus left at its closing event.</summary>
    public double[] Displacement { get; } = new double[design.FirstEnding - design.Basis.Columns];

    /// <summary>
    /// The expected product of each regressor with the cycle's noise; null for zero. Only a slow cycle can hold a late pulse.
    /// </summary>
    public double[]? SurvivorBias { get; set; }

    /// <summary>The part of the advance, in radians, that is of second or higher order in the stimulus.</summary>
    public double Nonlinearity { get; set; }

    /// <summary>The parts of the design's other stimuli, from which the last regressors are copied.</summary>
    public CycleForecast[] Others { get; } = [.. design.Others.Select(other => new CycleForecast(other))];
}
