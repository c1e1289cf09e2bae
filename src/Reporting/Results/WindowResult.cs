namespace PhaseFit.Reporting;

/// <summary>One of several windows of a recording, and how it differs from the first that gave an answer.</summary>
public sealed class WindowResult
{
    internal WindowResult(string name) => Name = name;

    public string Name { get; }

    /// <summary>In seconds; null for the recording's start.</summary>
    public double? From { get; internal init; }

    /// <summary>In seconds; null for the recording's end.</summary>
    public double? To { get; internal init; }

    /// <summary>What the job found in this window alone; null where it gave no answer.</summary>
    public Result? Result { get; internal init; }

    /// <summary>Why it gave none.</summary>
    public string? Refusal { get; internal init; }

    public IReadOnlyList<PeriodChange> PeriodChanges { get; internal init; } = [];

    /// <summary>For each Z and Γ that could be fitted in both windows.</summary>
    public IReadOnlyList<CurveChange> CurveChanges { get; internal init; } = [];
}

/// <summary>An oscillator's period in one window less that in the first.</summary>
public sealed class PeriodChange
{
    internal PeriodChange(string oscillator, Interval difference) => (Oscillator, Difference) = (oscillator, difference);

    public string Oscillator { get; }

    /// <summary>In seconds.</summary>
    public Interval Difference { get; }

    internal bool IsClear => Difference.Lower > 0 || Difference.Upper < 0;
}

/// <summary>A Z or a Γ in one window less that in the first.</summary>
public sealed class CurveChange
{
    internal CurveChange(string source, string target, PeriodicCurve difference) =>
        (Source, Target, Difference) = (source, target, difference);

    /// <summary>The stimulus, or the driving oscillator.</summary>
    public string Source { get; }

    public string Target { get; }

    /// <summary>Whether the curve is a Γ, and not a Z.</summary>
    public bool IsCoupling { get; internal init; }

    /// <summary>With its 95% band, against the first window's phase.</summary>
    public PeriodicCurve Difference { get; }

    /// <summary>The chance of so large a difference between two fits of one curve.</summary>
    public double PValue { get; internal init; }

    /// <summary>How far this window's curve was moved to put its phase 0 where the first window has it, in radians.</summary>
    public double Shift { get; internal init; }

    internal bool IsClear => PValue <= 0.01;
}
