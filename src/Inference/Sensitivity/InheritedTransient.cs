namespace PhaseFit.Inference.Sensitivity;

/// <summary>What one stimulus has left off the cycle, carried from each cycle to the next.</summary>
/// <param name="design">That stimulus's columns.</param>
/// <param name="coefficients">Of all stimuli.</param>
internal sealed class InheritedTransient(ResponseDesign design, double[] coefficients)
{
    private readonly double[] _displacement = new double[design.FirstEnding - design.Basis.Columns];
    private readonly double[] _multipliers =
        [.. design.Kernels.Select(kernel => kernel.Multiplier), .. new double[design.FirstEnding - design.FirstLead]];

    /// <summary>For a cycle that does not follow the last one.</summary>
    public void Restart(int k)
    {
        Array.Clear(_displacement);
        design.Lead(k, design.Experiment.Table[k].Start, _displacement.AsSpan(design.Kernels.Count));
    }

    /// <summary>
    /// a_{k+1} − a_k is the cycle's own part plus (multiplier − 1) · a_k. Adds the latter to the regressors, and gives the
    /// advance that it makes.
    /// </summary>
    public double AddTo(CycleForecast forecast)
    {
        double advance = 0;
        for (int j = 0, column = design.Basis.Columns; j < _displacement.Length; j++, column++)
        {
            double change = (_multipliers[j] - 1) * _displacement[j];
            forecast.Regressors[column] += change;
            advance += coefficients[design.FirstColumn + column] * change;
            _displacement[j] = forecast.Displacement[j] + _multipliers[j] * _displacement[j];
        }

        return advance;
    }
}
