namespace PhaseFit.Inference;

/// <summary>A link's strength against time, with the shape of Γ held fixed.</summary>
public sealed class StrengthCourse
{
    internal StrengthCourse(IReadOnlyList<StrengthPoint> points, double? timeScale) => (Points, TimeScale) = (points, timeScale);

    /// <summary>At most 200, in order of time, trial after trial.</summary>
    public IReadOnlyList<StrengthPoint> Points { get; }

    /// <summary>The time in seconds over which the data let the strength change; null where it shows no clear change.</summary>
    public double? TimeScale { get; }
}

/// <summary>A link's strength at one time.</summary>
/// <param name="Trial">The index of the trial.</param>
/// <param name="Time">In seconds, on that trial's clock.</param>
/// <param name="Strength">The RMS of Γ in rad/s; negative where Γ is turned over.</param>
public readonly record struct StrengthPoint(int Trial, double Time, Interval Strength);
