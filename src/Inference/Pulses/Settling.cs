using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Pulses;

/// <summary>Decides how long after a pulse its shift is read.</summary>
internal static class Settling
{
    private const int FewestFreeCycles = 8;
    private const int LongestWait = 6;

    // A carry-over below this share of the response is not worth the pulses that waiting for it would cost.
    private const double NegligibleCarryOver = 0.04;

    /// <summary>Waits one more cycle for as long as the cycle after the reading still depends on the pulse.</summary>
    public static (PulseReading Reading, Warning? Warning) Await(Experiment experiment, int seed)
    {
        var reading = new PulseReading(experiment, settling: 0);
        if (Shortfall(reading) is { } shortfall)
        {
            throw new UnanswerableException(
                $"{shortfall} Leave three cycles or more between pulses, or use the Bayesian fit, which needs no free cycles.");
        }

        for (double share = CarryOver(reading, seed); share > NegligibleCarryOver; share = CarryOver(reading, seed))
        {
            var longer = new PulseReading(experiment, reading.Settling + 1);
            if (longer.Settling > LongestWait || Shortfall(longer) is not null || longer.Pulses.Count < reading.Pulses.Count / 3)
                return (reading, Unsettled(share));
            reading = longer;
        }

        return (reading, null);
    }

    // What a reading lacks for a curve; null where it is enough.
    private static string? Shortfall(PulseReading reading)
    {
        if (reading.Pulses.Count < PulseCurve.FewestPulses || reading.FreeCycles < FewestFreeCycles)
        {
            return Invariant($"The direct method needs {PulseCurve.FewestPulses} pulses that stand alone and {FewestFreeCycles} ")
                + Invariant($"cycles without any, but there are {reading.Pulses.Count} and {reading.FreeCycles}.");
        }

        return reading.HasFreeScatter ? null : "The direct method needs two cycles without a pulse in one trial; none has them.";
    }

    // The RMS response of the cycle after the reading over that of the reading; zero where it may be chance.
    private static double CarryOver(PulseReading reading, int seed)
    {
        var followed = reading.Pulses.Where(pulse => !double.IsNaN(pulse.Later));
        ReadPulse[] later = [.. followed.Select(pulse => pulse.WithShift(pulse.Later) with { Span = 1 })];
        if (later.Length < PulseCurve.FewestPulses || PulseCurve.PValue(later, reading.CommonVariance, seed) > 0.02)
            return 0;
        return new PulseCurve(later, [], 0).Z.Rms / new PulseCurve(reading.Pulses, [], 0).Z.Rms;
    }

    private static Warning Unsettled(double share) => WarningKind.UnsettledPulses.Raise(
        $"The cycle after each reading still shifts by {Percent(share)} of the response, but the pulses are too close to wait "
        + "for it, so the direct method's Z is biased.");
}
