namespace PhaseFit.Forward.Integration;

/// <summary>A one-step method with an error estimate and dense output. It allocates only when it is made.</summary>
internal abstract class Stepper(OdeSystem system, Tolerance tolerance)
{
    /// <summary>The state after the last attempt.</summary>
    public double[] End { get; } = new double[system.Dimension];

    /// <summary>The rates after the last attempt whose error was finite.</summary>
    public double[] EndRates { get; } = new double[system.Dimension];

    /// <summary>The operations spent so far, in the unit of <see cref="OdeSystem.Cost"/>.</summary>
    public double Work { get; protected set; }

    /// <summary>The power of the step with which the error estimate grows.</summary>
    public abstract int ErrorOrder { get; }

    protected OdeSystem Equations { get; } = system;

    protected Tolerance Tolerance { get; } = tolerance;

    /// <summary>Takes a step and returns its error in tolerances; not finite where the step failed.</summary>
    public abstract double Attempt(double time, double[] state, double[] rates, double step);

    /// <summary>
    /// The dense output of the last attempt, which started from this time and state. The next call overwrites it.
    /// </summary>
    public abstract StepCurve Interpolate(double time, double[] state, double step);
}
