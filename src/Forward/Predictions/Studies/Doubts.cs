namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>The warnings that predictions share. Each gives one or none.</summary>
internal static class Doubts
{
    /// <summary>The error of a first-order theory is about as large as this ratio of rates.</summary>
    private const double WeakShare = 0.2;

    /// <summary>Twice the error that a weak input is expected to leave.</summary>
    private const double Agreement = 0.1;

    /// <param name="subject">Its frequency and its attraction are what the input must be slow against.</param>
    /// <param name="rate">How fast the input moves the phase, in 1/s.</param>
    /// <param name="what">The input, such as "The forcing".</param>
    public static IEnumerable<Warning> IfStrong(Subject subject, double rate, string what)
    {
        double limit = Math.Min(subject.Model.Omega, subject.Attraction);
        string against = limit == subject.Model.Omega ? "the oscillator's frequency" : "the rate at which the cycle attracts";
        string message = $"{what} moves the phase at {Percent(rate / limit)} of {against}, and the theory wants less than "
            + $"{Percent(WeakShare)}. {Advice(subject, "it")}";
        return rate <= WeakShare * limit ? [] : [WarningKind.StrongInput.Raise(message)];
    }

    /// <summary>The simulated value's interval is its sampling error, which is allowed for.</summary>
    public static IEnumerable<Warning> IfApart(Subject subject, string what, double predicted, Interval simulated, double scale)
    {
        if (double.IsNaN(simulated.Value))
            return [Unchecked($"The simulation gave no value for {what}: the state strays too far. Weaken the input.")];
        double gap = Math.Max(simulated.Lower - predicted, predicted - simulated.Upper);
        string message = Invariant($"For {what} the theory gives {predicted} and the simulation {simulated.Value}. ")
            + Advice(subject, "the input");
        return gap <= Agreement * Math.Abs(scale) ? [] : [WarningKind.SimulationDisagrees.Raise(message)];
    }

    /// <summary>A simulated phase model shares the theory's assumptions, so it is never to be gone by.</summary>
    public static string Advice(Subject subject, string cause) => subject.IsFull
        ? $"Weaken {cause}, or go by the simulation of the full equations."
        : $"Weaken {cause}. Only the phase model is simulated, which may be as far off as the theory.";

    public static Warning Unchecked(string message) => WarningKind.NotSimulated.Raise(message);
}
