using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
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
    internal override string Name => "direct";

    private protected override string Title => "the direct method";

    private protected override Estimate Estimate(Experiment experiment)
    {
        RequirePulses(experiment);
        var cuts = Switches.Of(experiment.Phase, experiment.SamplesPerCycle);
        var (reading, unsettled) = Settling.Await(experiment, Seed);
        var sizes = PulseSizes.Of(reading.Pulses);
        var curves = sizes.ConvertAll(size => size.Length < PulseCurve.FewestPulses ? null : Curve(size).Z);
        var (linear, nonlinear) = LinearSizes(sizes, curves, Curve);
        var fit = Curve(linear);

        double[] jumps = [.. cuts.Where((_, cut) => fit.Posterior.Priors[0][fit.Basis.FirstOfCut(cut)] > 0)];
        var z = Bands.ForFiniteKicks(fit.Z, [.. linear.Select(pulse => pulse.Shift.Area)], experiment.HasOnlyMarks);
        int cycles = linear.Sum(pulse => pulse.Span) + reading.FreeCycles;
        return new(z, cycles, PulseCurve.PValue(linear, reading.CommonVariance, Seed))
        {
            Omega = reading.FreeOmega,
            Jumps = jumps,
            Deviations = Bands.Deviations(fit.Basis.AtNodes, fit.Posterior),
            PulseGroups = [.. sizes.Zip(curves, Group)],
            Diagnostics = Diagnose(experiment, fit, linear),
            Warnings = [.. new[] { nonlinear, unsettled }.OfType<Warning>()],
            Notes = [.. Notes(experiment, reading, sizes.Count, linear.Length)],
        };

        PulseCurve Curve(ReadPulse[] pulses) => new(pulses, cuts, reading.CommonVariance);
    }

    private static void RequirePulses(Experiment experiment)
    {
        const string Remedy = "Use the Bayesian fit or the regression, which take any stimulus.";
        if (experiment.Others.Count > 0)
            throw new UnanswerableException($"The direct method reads one stimulus at a time. {Remedy}");
        Pulse[] pulses = [.. experiment.Pulses];
        if (pulses.Length == 0 || experiment.Table.TrialRanges().Any(trial => IsFluctuating(experiment, trial.First, trial.End)))
        {
            throw new UnanswerableException(
                $"The direct method needs pulses briefer than a quarter cycle, and the stimulus has none. {Remedy}");
        }

        if (pulses.Sum(pulse => Math.Abs(pulse.Area)) < 0.5 * pulses.Sum(pulse => pulse.AbsoluteArea))
            throw new UnanswerableException($"The pulses are biphasic, so they have no net area to divide a shift by. {Remedy}");
    }

    // A control trial has no pulses either, but also next to no energy.
    private static bool IsFluctuating(Experiment experiment, int first, int end) =>
        !experiment.StimulusOf(first).IsPulsed && Enumerable.Range(first, end - first).Average(experiment.Energy) > 0.1;

    // From the smallest size up, until one has a Z of its own that differs from that of all smaller ones.
    private static (ReadPulse[] Pulses, Warning? Warning) LinearSizes(
        List<ReadPulse[]> sizes, List<PeriodicCurve?> curves, Func<ReadPulse[], PulseCurve> fit)
    {
        ReadPulse[] taken = [];
        foreach (var (size, curve) in sizes.Zip(curves))
        {
            bool isComparable = taken.Length >= PulseCurve.FewestPulses;
            if (curve is not null && isComparable && CurveDifference.Between(curve, fit(taken).Z) is { Matters: true } difference)
            {
                double area = size.Average(pulse => pulse.Shift.Area);
                string message = Invariant($"Pulses of area {area} do not shift the phase in proportion to smaller ones: ")
                    + $"their Z differs by {Percent(difference.Relative)}. "
                    + $"The direct method's Z comes from the {Counted(taken.Length, "smaller pulse")} alone.";
                return (taken, WarningKind.NonlinearPulses.Raise(message));
            }

            taken = [.. taken.Concat(size).OrderBy(pulse => pulse.Cycle)];
        }

        return (taken, null);
    }

    private static PulseGroup Group(ReadPulse[] size, PeriodicCurve? z)
    {
        double area = size.Average(pulse => pulse.Shift.Area);
        var shifts = Array.ConvertAll(size, pulse => pulse.Shift);
        if (z is null)
            return new(area, shifts, shift: null);
        var (lower, upper) = area > 0 ? (z.Lower, z.Upper) : (z.Upper, z.Lower);
        return new(area, shifts, new PeriodicCurve(Scaled(z.Value), Scaled(lower), Scaled(upper)));

        double[] Scaled(IEnumerable<double> values) => [.. values.Select(value => area * value)];
    }

    // A cycle is held out with the last pulse before it.
    private static FitDiagnostics Diagnose(Experiment experiment, PulseCurve fit, ReadPulse[] pulses)
    {
        int[] references = Array.ConvertAll(pulses, pulse => pulse.Cycle);
        var design = new ResponseDesign(experiment, fit.Basis, transient: false);
        var pilot = new Linearisation(design, experiment.Table.Sample(CycleEquations.PilotCycles), fit.Posterior.Mean);
        return new(Diagnosis.Of(pilot, fit.Posterior, fit.Equations, FoldOf), fit.Posterior.Inflation, 0);

        int FoldOf(int k) => fit.Equations.FoldOf(Math.Max(0, Sorted.LastAtOrBelow(references, k)));
    }

    private static IEnumerable<string> Notes(Experiment experiment, PulseReading reading, int sizes, int used)
    {
        int found = experiment.Stimuli.Sum(stimulus => stimulus.Pulses.Count);
        yield return $"{Counted(found, "pulse")} in {Counted(sizes, "size")} gave {Counted(reading.Pulses.Count, "reading")} "
            + Invariant($"free of other pulses; Z comes from {used:N0} of these, ")
            + $"against the period of {Counted(reading.FreeCycles, "free cycle")}.";
        yield return reading.Settling == 0
            ? "Shifts were read at the first event safely after each pulse."
            : $"Shifts were read {Counted(reading.Settling, "cycle")} later than the next event, to let the transient pass.";
    }
}
