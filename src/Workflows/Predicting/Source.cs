using PhaseFit.Forward.Predictions;

namespace PhaseFit.Workflows.Predicting;

/// <summary>The oscillator that a prediction is about, and what is known of its experiment if it was fitted.</summary>
internal sealed record Source(string Name, Subject Subject, string Unit = "", double RestingLevel = 0, double? LargestArea = null)
{
    /// <summary>An input may be this many times the experiment's largest before it counts as beyond it.</summary>
    private const double Beyond = 1.5;

    /// <summary>The amplitude of a sine that is weak for it.</summary>
    public double WeakAmplitude => InputSize.WeakAmplitude(Subject.Model, Subject.Attraction, LargestArea);

    /// <summary>The time over which the experiment's largest area was taken, in seconds.</summary>
    public double Window => InputSize.AreaWindow * Subject.Period;

    /// <summary>"0.1 mA".</summary>
    public string Level(double value) => Invariant($"{value} {Unit}").TrimEnd();

    /// <summary>A warning, if an input of this area within the window is beyond what the experiment covered.</summary>
    public IEnumerable<Warning> IfUncovered(double area) => LargestArea is { } largest && area > Beyond * largest
        ? [WarningKind.OutsideExperiment.Raise(
            Invariant($"The input is {area / largest} times the strongest that the experiment gave ")
            + "in a quarter of a cycle, so the response may no longer be linear. Weaken it, or measure Z with a stronger "
            + "stimulus.")]
        : [];
}
