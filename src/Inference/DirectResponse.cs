using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Pulses;
using PhaseFit.Inference.Sensitivity;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>
/// The direct method, for brief pulses with free cycles between them. It reads each pulse's lasting shift, fits g(θ; I) for each
/// pulse size, and takes Z from the sizes that scale like the smallest.
/// </summary>
public sealed record DirectResponse : ResponseEstimator
{
    internal const string NonlinearCode = "nonlinear-pulses";

    private const int FewestFreeCycles = 8;
    private const int LongestSettling = 6;

    // A carry-over below this share of the response is not worth the pulses that waiting for it would cost.
    private const double NegligibleCarryOver = 0.04;

    internal override string Name => "direct";

    private protected override string Title => "the direct method";

    private protected override Estimate Estimate(Experiment experiment)
    {
        RequirePulses(experiment);
        var cuts = Switches.Of(experiment.Phase, experiment.SamplesPerCycle);
        var (reading, carryOver) = Settle(experiment);
        var sizes = PulseSizes.Of(reading.Pulses);
        var curves = sizes.ConvertAll(size => size.Length < PulseCurve.FewestPulses ? null : Curve(size).Z);
        var (linear, warning) = LinearSizes(sizes, curves, Curve);
        var fit = Curve(linear);

        int[] cycles = Array.ConvertAll(linear, pulse => pulse.Cycle);
        var outcomes = Diagnosis.Of(
            experiment, new(experiment, fit.Basis, transient: false), fit.Posterior, fit.Equations, k => fit.Equations.FoldOf(Math.Max(0, Sorted.LastAtOrBelow(cycles, k))));
        int found = experiment.Stimuli.Sum(stimulus => stimulus.Pulses.Count);
        var z = Bands.ForFiniteKicks(fit.Z, linear.Average(pulse => Math.Abs(pulse.Shift.Area)));
        return new(z, linear.Sum(pulse => pulse.Span) + reading.FreeCycles, PulseCurve.PValue(linear, reading.CommonVariance, Seed))
        {
            Jumps = [.. cuts.Where((_, cut) => fit.Posterior.Priors[0][fit.Basis.FirstOfCut(cut)] > 0)],
            PulseGroups = [.. sizes.Zip(curves, Group)],
            Diagnostics = new(outcomes, fit.Posterior.Inflation, OutlierShare: 0),
            Warnings = [.. new[] { warning, carryOver }.OfType<Warning>()],
            Notes =
            [
                Invariant($"{Counted(found, "pulse")} in {Counted(sizes.Count, "size")} gave {Counted(reading.Pulses.Count, "reading")} free of other pulses; ")
                    + Invariant($"Z comes from {linear.Length:N0} of these, against the period of {Counted(reading.FreeCycles, "free cycle")}."),
                reading.Settling == 0
                    ? "Shifts were read at the first event safely after each pulse."
                    : $"Shifts were read {Counted(reading.Settling, "cycle")} later than the next event, to let the transient pass.",
            ],
        };

        PulseCurve Curve(ReadPulse[] pulses) => new(pulses, cuts, reading.CommonVariance);
    }

    private static void RequirePulses(Experiment experiment)
    {
        const string Remedy = "Use the Bayesian fit or the regression, which take any stimulus.";
        Pulse[] pulses = [.. experiment.Stimuli.SelectMany(stimulus => stimulus.Pulses)];
        if (pulses.Length == 0 || experiment.Table.TrialRanges().Any(trial => IsFluctuating(experiment, trial.First, trial.End)))
            throw new UnanswerableException($"The direct method needs pulses briefer than a quarter cycle, and the stimulus has none. {Remedy}");
        if (pulses.Sum(pulse => Math.Abs(pulse.Area)) < 0.5 * pulses.Sum(pulse => pulse.AbsoluteArea))
            throw new UnanswerableException($"The pulses are biphasic, so they have no net area to divide a shift by. {Remedy}");
    }

    // A control trial has no pulses either, but also next to no energy.
    private static bool IsFluctuating(Experiment experiment, int first, int end) =>
        !experiment.StimulusOf(first).IsPulsed && Enumerable.Range(first, end - first).Average(experiment.Energy) > 0.1;

    private static bool IsEnough(PulseReading reading) =>
        reading.Pulses.Count >= PulseCurve.FewestPulses && reading.FreeCycles >= FewestFreeCycles;

    // Waits one more cycle for as long as the cycle after the reading still depends on the pulse.
    private (PulseReading Reading, Warning? Warning) Settle(Experiment experiment)
    {
        var reading = new PulseReading(experiment, settling: 0);
        if (!IsEnough(reading))
        {
            throw new UnanswerableException(
                Invariant($"The direct method needs {PulseCurve.FewestPulses} pulses that stand alone and {FewestFreeCycles} cycles without ")
                + Invariant($"any, but there are {reading.Pulses.Count} and {reading.FreeCycles}. Leave three cycles or more between ")
                + "pulses, or use the Bayesian fit, which needs no free cycles.");
        }

        for (double share = CarryOver(reading); share > NegligibleCarryOver; share = CarryOver(reading))
        {
            var longer = new PulseReading(experiment, reading.Settling + 1);
            if (longer.Settling > LongestSettling || !IsEnough(longer) || longer.Pulses.Count < reading.Pulses.Count / 3)
            {
                return (reading, new("unsettled-pulses", $"The cycle after each reading still shifts by {Percent(share)} of the response, "
                    + "but the pulses are too close to wait for it, so the direct method's Z is biased. The Bayesian fit models this."));
            }

            reading = longer;
        }

        return (reading, null);
    }

    // The RMS response of the cycle after the reading over that of the reading; zero where it may be chance.
    private double CarryOver(PulseReading reading)
    {
        ReadPulse[] later = [.. reading.Pulses.Where(pulse => !double.IsNaN(pulse.Later))
            .Select(pulse => pulse with { Shift = pulse.Shift with { Shift = pulse.Later }, Span = 1 })];
        if (later.Length < PulseCurve.FewestPulses || PulseCurve.PValue(later, reading.CommonVariance, Seed) > 0.02)
            return 0;
        return new PulseCurve(later, [], 0).Z.Rms / new PulseCurve(reading.Pulses, [], 0).Z.Rms;
    }

    // From the smallest size up, until one has a Z of its own that differs from that of all smaller ones.
    private static (ReadPulse[] Pulses, Warning? Warning) LinearSizes(
        List<ReadPulse[]> sizes, List<PeriodicCurve?> curves, Func<ReadPulse[], PulseCurve> fit)
    {
        ReadPulse[] taken = [];
        foreach (var (size, curve) in sizes.Zip(curves))
        {
            if (curve is not null && taken.Length >= PulseCurve.FewestPulses && CurveDifference.Between(curve, fit(taken).Z) is { Matters: true } difference)
            {
                return (taken, new(NonlinearCode, Invariant($"Pulses of area {size.Average(pulse => pulse.Shift.Area)} do not shift the ")
                    + $"phase in proportion to smaller ones: their Z differs by {Percent(difference.Relative)}. The direct method's Z "
                    + $"comes from the {Counted(taken.Length, "smaller pulse")} alone."));
            }

            taken = [.. taken.Concat(size).OrderBy(pulse => pulse.Cycle)];
        }

        return (taken, null);
    }

    private static PulseGroup Group(ReadPulse[] size, PeriodicCurve? z)
    {
        double area = size.Average(pulse => pulse.Shift.Area);
        var shift = z is null ? null : new PeriodicCurve(Scaled(z.Value), Scaled(area > 0 ? z.Lower : z.Upper), Scaled(area > 0 ? z.Upper : z.Lower));
        return new(area, Array.ConvertAll(size, pulse => pulse.Shift), shift);

        double[] Scaled(IEnumerable<double> values) => [.. values.Select(value => area * value)];
    }
}
