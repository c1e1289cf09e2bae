using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>A periodic drive: a recorded channel, or a clock whose cycles start at time 0.</summary>
/// <param name="Period">In seconds.</param>
/// <param name="Recorded">The channel's phase, where there is one.</param>
internal sealed record PeriodicDrive(double Period, Phase? Recorded = null)
{
    public static PeriodicDrive Of(Phase recorded) => new(MeanPeriod.Of([recorded]).Value, recorded);

    public double AngleAt(double time) => Recorded?.At(time) ?? Math.Tau * time / Period;
}

/// <summary>Whether a rhythm keeps step with a drive, judged from the drive's phase Θ at the rhythm's peaks.</summary>
/// <param name="Verdict">Detected if it does, none if it drifts, and unidentifiable where the cycles are too few to tell.</param>
/// <param name="Ratio">The nearest simple one: so many cycles of the rhythm in so many of the drive.</param>
/// <param name="Phase">The mean of Θ, in radians. With n cycles of the rhythm it is that of the first peak, below 2π/n.</param>
/// <param name="Concentration">|⟨e^(inΘ)⟩|, which is 1 for a perfect lock.</param>
internal sealed record DriveLocking(Verdict Verdict, Ratio Ratio, double Phase, double Concentration)
{
    private const int MostTurns = 4, FewestPeaks = 4, ManyPeaks = 20;

    // The start of a recording is left to the transient.
    private const double Settling = 1.0 / 3;

    // A phase that drifts evenly through half a turn has a concentration of 0.64.
    private const double Locked = 0.7, Spread = 0.5;

    // In radians over all the peaks: a drift that the rest of a transient may leave.
    private const double SmallDrift = Math.PI / 8;

    public static DriveLocking Of(RhythmSummary rhythm, PeriodicDrive drive)
    {
        var ratio = NearestRatio(drive.Period / rhythm.Period.Value);
        int turns = ratio.TargetTurns;
        double[] peaks = Array.FindAll(rhythm.Peaks, peak => double.IsFinite(drive.AngleAt(peak)));
        peaks = peaks[Math.Clamp(peaks.Length - FewestPeaks, 0, (int)(Settling * peaks.Length))..];
        double[] angles = Array.ConvertAll(peaks, peak => turns * drive.AngleAt(peak));
        if (peaks.Length < FewestPeaks)
            return new(Verdict.Unidentifiable, ratio, double.NaN, double.NaN);

        var mean = Synchrony.MeanDirection(angles);
        var (drift, scatter) = DriftOf(angles);

        // nΘ gains 2πm a peak, so an error of the period adds up to this. A free rhythm's phase wanders that far by chance.
        double wander = Math.Tau * ratio.SourceTurns * (peaks.Length - 1) * (rhythm.Period.Upper / rhythm.Period.Value - 1);
        bool isGathered = mean.Magnitude > Locked, onlySlips = isGathered && drift > Math.Tau;
        var verdict = Verdict.Unidentifiable;
        if (!onlySlips && drift > Math.Max(SmallDrift, Math.Max(wander, scatter)))
            verdict = Verdict.None;
        else if (onlySlips || (isGathered && drift < Math.Max(SmallDrift, scatter) && scatter < Math.PI))
            verdict = Verdict.Detected;
        else if (mean.Magnitude < Spread && peaks.Length >= ManyPeaks)
            verdict = Verdict.None;
        return new(verdict, ratio, Angle.Wrap(mean.Phase) / turns, mean.Magnitude);
    }

    // A ratio of larger numbers locks over a narrower range, so it must be nearer to be taken.
    private static Ratio NearestRatio(double cyclesPerDrive) => (
        from own in Enumerable.Range(1, MostTurns)
        from driven in Enumerable.Range(1, MostTurns)
        orderby Math.Abs(Math.Log(cyclesPerDrive * driven / own)) * own * driven, own
        select new Ratio(own, driven)).First();

    // How far a line through the unwrapped angles rises or falls, and the 95% margin of that for angles that only scatter.
    // Neighbours are alike, so two count as one.
    private static (double Drift, double Margin) DriftOf(double[] angles)
    {
        var unwrapped = new double[angles.Length];
        for (int k = 1; k < angles.Length; k++)
            unwrapped[k] = unwrapped[k - 1] + Angle.WrapSigned(angles[k] - angles[k - 1]);
        var slope = LineFit.Slope([.. unwrapped.Select((angle, k) => (k / (angles.Length - 1.0), angle))]);
        return (Math.Abs(slope.Value), Math.Sqrt(2) * (slope.Upper - slope.Value));
    }
}
