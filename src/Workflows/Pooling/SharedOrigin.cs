using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows.Pooling;

/// <summary>
/// Keeps phase 0 at one point of the waveform in all trials: the landmark that the first trial takes by itself.
/// </summary>
internal sealed class SharedOrigin
{
    /// <summary>In radians. A trial that is further out would blur the pooled Z.</summary>
    private const double LargestOffset = Math.Tau / 12;

    private Landmark? _landmark;
    private PeriodicCurve? _waveform;

    /// <exception cref="UnanswerableException">There is no phase, or the waveform does not line up with the first.</exception>
    public Phase Estimate(PhaseEstimator method, Signal signal, Signal? stimulus = null)
    {
        if (method is AnglePhase)
            return method.Estimate(signal);
        _landmark ??= method.Origin ?? NearestLandmark(method, signal, stimulus);
        var phase = (method with { Origin = _landmark }).Estimate(signal, stimulus);
        _waveform ??= phase.Waveform!;
        double offset = Math.Abs(Angle.Align(_waveform, phase.Waveform!).Shift);
        return offset <= LargestOffset
            ? phase
            : throw new UnanswerableException(
                $"Its mean waveform lies {Percent(offset / Math.Tau)} of a cycle from the first trial's, "
                + "so phase 0 is another point of the cycle. Try another --origin.");
    }

    /// <summary>The landmark whose events lie nearest to those of the method's own choice.</summary>
    private static Landmark NearestLandmark(PhaseEstimator method, Signal signal, Signal? stimulus)
    {
        var natural = method.Estimate(signal, stimulus);
        return Enum.GetValues<Landmark>().MinBy(landmark =>
        {
            try
            {
                var lags = (method with { Origin = landmark }).Estimate(signal, stimulus).Cycles
                    .Select(cycle => natural.At(cycle.Start));
                return lags.Where(double.IsFinite).Select(lag => Math.Abs(Angle.WrapSigned(lag)))
                    .DefaultIfEmpty(Math.PI).Average();
            }
            catch (UnanswerableException)
            {
                return double.PositiveInfinity;
            }
        });
    }
}
