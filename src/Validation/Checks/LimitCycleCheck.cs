using PhaseFit.Core.Numerics;

namespace PhaseFit.Validation.Checks;

/// <summary>Does the amplitude keep to a cycle? That of a resonance which noise keeps going wanders down to zero.</summary>
internal static class LimitCycleCheck
{
    private const int LeastReach = 20, MostReach = 50;

    // A resonance's amplitude has Rayleigh's distribution, whose lowest tenth lies below 0.43 of its geometric mean.
    private const double LowShare = 0.1, Collapsed = 0.6;

    /// <summary>Null for event times, and for too few cycles.</summary>
    public static Check? Of(IEnumerable<Phase> trials)
    {
        double[] ratios = [.. trials.SelectMany(phase => OverLocalMean(phase.Amplitudes))];
        if (ratios.Length < MostReach)
            return null;
        double low = Statistics.Quantile(ratios, LowShare);
        string finding = $"In a tenth of the cycles the amplitude is below {Percent(low)} of its usual size";
        return Check.Of(WarningKind.NoLimitCycle, low < Collapsed, low < Collapsed
            ? $"{finding}. That is how a damped resonance behaves when noise keeps it going. It has no limit cycle, and so no Z."
            : $"{finding}, so it keeps to a cycle.") with
        {
            Figures = new Dictionary<string, double> { ["lowAmplitude"] = low },
        };
    }

    // The geometric mean over as many cycles to either side, which an exponential fading leaves unchanged.
    private static IEnumerable<double> OverLocalMean(float[] amplitudes)
    {
        var sums = new double[amplitudes.Length + 1];
        for (int k = 0; k < amplitudes.Length; k++)
            sums[k + 1] = sums[k] + (amplitudes[k] > 0 ? Math.Log(amplitudes[k]) : 0);
        for (int k = LeastReach; k < amplitudes.Length - LeastReach; k++)
        {
            int reach = Math.Min(MostReach, Math.Min(k, amplitudes.Length - 1 - k));
            yield return Math.Exp(sums[k + 1] - sums[k] - (sums[k + reach + 1] - sums[k - reach]) / (2 * reach + 1));
        }
    }
}
