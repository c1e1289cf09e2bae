using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>Predicts what periodic and random impulses do, and checks it by simulation.</summary>
public sealed record ImpulseJob : PredictionJob
{
    /// <summary>The largest shift of the default impulse, in radians.</summary>
    private const double UsualShift = 0.2;

    /// <summary>A size within this share of a measured one is taken for it.</summary>
    private const double SameSize = 0.05;

    public ImpulseJob(string model)
        : base(model)
    {
    }

    /// <summary>
    /// The jump of the input's variable; for a fit, the area in stimulus unit · s. Null is a weak one, or that of
    /// strong pulses whose response was measured.
    /// </summary>
    public double? Size { get; init; }

    /// <summary>
    /// Between periodic impulses, and the mean between random ones, in seconds. Null is the oscillator's period.
    /// </summary>
    public double? Interval { get; init; }

    private protected override string Question => "impulses";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = OpenSource(log, area => Size is null || Math.Abs(Size.Value / area - 1) < SameSize);
        var subject = source.Subject;
        double weak = Math.Min(source.LargestArea ?? double.MaxValue, UsualShift / subject.Model.Z.Peak);
        double size = subject.Measured is { } measured
            ? Resolve(log, "size", Size, measured.Area, "The response to it was measured.")
            : Resolve(log, "size", Size, InputSize.OneDigit(weak), Weak);
        double interval = Resolve(log, "interval", Interval, subject.Period, "It is the oscillator's period.");
        if (size == 0)
            throw new InputException("An impulse of size 0 does nothing. Give another.");
        log.Options.Seed = Seed;
        log.Step("Simulating");
        var study = new ImpulseStudy(subject, size, interval, Seed);
        string words = $"impulses of {source.Level(size)}{(source.Unit.Length > 0 ? "·s" : "")}";
        log.Warn(source.IfUncovered(Math.Abs(size)));
        return [new ImpulseChapter(Conclude(log, source, words, study.Warnings), study)];
    }
}
