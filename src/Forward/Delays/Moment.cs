namespace PhaseFit.Forward.Delays;

/// <summary>A deviation of one variable, just before a time of the cycle, moves an event by this weight times itself.</summary>
/// <param name="Time">In the first period.</param>
/// <param name="Ago">How long before the event that is.</param>
/// <param name="Variable">The variable.</param>
/// <param name="Weight">In time per unit of the variable.</param>
internal sealed record Cause(double Time, double Ago, int Variable, double Weight);

/// <summary>
/// An event of a delay cycle, linearised. It comes later by δt = Σ weight · y(cause), and a deviation y leaves it as R′y + w δt.
/// </summary>
/// <param name="Time">In the first period.</param>
/// <param name="Carry">R′ by columns; null where there is no reset.</param>
/// <param name="Lateness">w = R′F₋ − F₊.</param>
/// <param name="Causes">None at a kink.</param>
internal sealed record Moment(double Time, double[][]? Carry, double[] Lateness, Cause[] Causes);
