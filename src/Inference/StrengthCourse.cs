namespace PhaseFit.Inference;

/// <summary>A link's strength against time, with the shape of Γ held fixed.</summary>
public sealed class StrengthCourse
{
    internal StrengthCourse(IReadOnlyList<StrengthPoint> points, double? timeScale) => (Points, TimeScale) = (points, timeScale);

    /// <summary>At most 200, in order of time, trial after trial.</summary>
    public IReadOnlyList<StrengthPoint> Points { get; }

    /// <summary>The time in seconds over which the data let the strength change; null where it shows no clear change.</summary>
    public double? TimeScale { get; }

    /// <summary>
    /// Γ in each of a few stretches of the recording, where its sign, size or shape differs between them; else empty. The points
    /// then follow the shape of the strongest stretch.
    /// </summary>
    public IReadOnlyList<CouplingStretch> Stretches { get; internal init; } = [];

    /// <summary>The largest strength of a stretch in rad/s, or zero without any.</summary>
    internal double Peak => Stretches.Select(stretch => stretch.Gamma.Rms).DefaultIfEmpty().Max();
}

/// <summary>A link in one stretch of a recording, which may run on through several trials.</summary>
public sealed record CouplingStretch
{
    internal CouplingStretch(int firstTrial, double start, int lastTrial, double end, PeriodicCurve gamma) =>
        (FirstTrial, Start, LastTrial, End, Gamma) = (firstTrial, start, lastTrial, end, gamma);

    /// <summary>The index of the trial in which it starts.</summary>
    public int FirstTrial { get; }

    /// <summary>In seconds, on that trial's clock.</summary>
    public double Start { get; }

    public int LastTrial { get; }

    /// <summary>In seconds, on the last trial's clock.</summary>
    public double End { get; }

    /// <summary>In rad/s, with its 95% band.</summary>
    public PeriodicCurve Gamma { get; internal init; }
}

/// <summary>A link's strength at one time.</summary>
/// <param name="Trial">The index of the trial.</param>
/// <param name="Time">In seconds, on that trial's clock.</param>
/// <param name="Strength">The RMS of Γ in rad/s; negative where Γ is turned over.</param>
public readonly record struct StrengthPoint(int Trial, double Time, Interval Strength);
