using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// Does the stimulus act at once? After a dead time, what comes just before an event leaves that event alone and moves all
/// later ones. Where Z itself is small before the event, as before a spike, a dead time cannot be seen.
/// </summary>
internal static class LatencyCheck
{
    // Shares of a cycle. A stimulus that acts through a hidden variable is also slow to start, but not for this long.
    private const double Shortest = 0.08, Longest = 0.75;

    // Over that stretch: the event's own response against Z, and the part of Z beyond its band against Z at all phases.
    private const double Unmoved = 0.25, Sensitive = 0.4;

    /// <summary>Null unless a response was fitted with its transient.</summary>
    public static Check? Of(Response response, TimeUnit unit)
    {
        if (response is not { Verdict: Verdict.Detected, Diagnostics.NextEventResponse: { } immediate })
            return null;
        var z = response.Model.Z;
        double[] certain = [.. z.Value.Select((_, i) => Math.Max(0, Math.Max(z.Lower[i], -z.Upper[i])))];
        int dead = Enumerable.Range(0, (int)(Longest * z.Count)).LastOrDefault(nodes => nodes >= Shortest * z.Count
            && Statistics.Rms(immediate.Value.AsSpan()[^nodes..]) < Unmoved * Statistics.Rms(certain.AsSpan(^nodes))
            && Statistics.Rms(certain.AsSpan(^nodes)) > Sensitive * z.Rms);
        double seconds = (double)dead / z.Count * Math.Tau / response.Model.Omega;
        return Check.Of(WarningKind.StimulusLatency, dead > 0, dead > 0
            ? $"The stimulus in about the last {unit.Format(seconds, 2)} before an event moves later events, but not that one. "
                + "So it acts after a dead time, and Z is shifted against the waveform."
            : "There is no sign of a dead time between the stimulus and its effect.") with
        {
            Figures = new Dictionary<string, double> { ["deadTime"] = seconds },
        };
    }
}
