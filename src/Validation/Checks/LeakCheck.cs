using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;
using PhaseFit.Inference.Mixing;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// Could a link be the source's signal leaking into the target's channel? A leak of relative size ε shakes the target's amplitude
/// and its apparent phase by ε each, at the beat. A true link shakes the phase by strength / beat, and a firm cycle's amplitude
/// far less.
/// </summary>
internal static class LeakCheck
{
    private static readonly string Name = WarningKind.SignalLeak.Code;
    private const int Harmonics = 3;
    private const double NotableShare = 0.4;

    // The amplitude's power at the beat must be this many times what its noise alone would give.
    private const double ClearPower = 5;

    public static Check Of(CouplingFit fit)
    {
        Leak[] leaks = [.. fit.Trials.SelectMany(trial => trial.Leaks).Where(leak => leak.Share > 0)];
        return leaks.Length > 0 ? OfMixing(leaks) : OfAmplitudes(fit);
    }

    // The samples themselves showed the leaks. Even where they were taken out, the user should hear of them.
    private static Check OfMixing(Leak[] leaks)
    {
        var largest = leaks.MaxBy(leak => leak.Share)!;
        string[] channels = [.. leaks.Select(leak => leak.Target).Distinct()];
        string done = leaks.Any(leak => leak.IsRemoved)
            ? "The leaks were taken out before the phases were found, and a link that their remains could explain is withheld. "
                + "A true link that acts exactly as a leak does would have gone with them."
            : "They could not be taken out, so the links that they could explain are withheld.";
        string summary = "The channels are mixed, as by crosstalk or an average reference. "
            + $"There are leaks into {Listed(channels)}; the largest is that of {largest.Source} into {largest.Target}, "
            + $"at {Percent(largest.Share)} of that channel's own signal. {done}";
        return new(Name, CheckOutcome.Doubtful, summary)
        {
            Figures = new Dictionary<string, double> { ["largestLeak"] = largest.Share },
        };
    }

    private static Check OfAmplitudes(CouplingFit fit)
    {
        var detected = fit.Couplings.Where(coupling => coupling.Verdict == Verdict.Detected);
        var shares = detected.Select(coupling => (coupling.Link.Arrow, Share: ShareOf(coupling, fit.Trials)))
            .Where(link => double.IsFinite(link.Share)).ToList();
        if (shares.Count == 0)
            return new(Name, CheckOutcome.Skipped, "Event times have no amplitude, so a leak between channels would not show.");

        double largest = shares.Max(link => link.Share);
        string[] suspects = [.. shares.Where(link => link.Share > NotableShare).Select(link => link.Arrow)];
        string summary = suspects.Length > 0
            ? $"For {Listed(suspects)}, the target's amplitude follows the source too, by up to {Number(largest, 2)} times as "
                + "much as its phase does. Crosstalk between the channels looks just like this, as does a true link to a weakly "
                + "attracting cycle. To tell them apart, stop the target and see whether its channel still shows the source."
            : "No target's amplitude follows its source as it would under crosstalk between the channels.";
        return new(Name, suspects.Length > 0 ? CheckOutcome.Doubtful : CheckOutcome.Passed, summary)
        {
            Figures = new Dictionary<string, double> { ["amplitudeToPhase"] = largest },
        };
    }

    // The RMS of the amplitude's swing with the source, over that of the phase; NaN without amplitudes.
    private static double ShareOf(Coupling coupling, IReadOnlyList<CouplingTrial> trials)
    {
        var link = coupling.Link;
        var cycles = trials.SelectMany(trial => AmplitudesOf(Named(trial, link.Target), Named(trial, link.Source))).ToList();
        if (cycles.Count < 2)
            return double.NaN;
        double[] amplitudes = [.. cycles.Select(cycle => cycle.Amplitude)];
        double mean = Statistics.Mean(amplitudes);
        double noise = 2 * Math.Pow(Statistics.StandardDeviation(amplitudes), 2) / cycles.Count;
        double power = Enumerable.Range(1, Harmonics).Select(PowerAt).Where(part => part > ClearPower * noise).Sum();
        double beat = Math.Abs(coupling.Mismatch) * Named(trials[0], link.Target).Omega;
        return Math.Sqrt(power) * beat / Math.Max(link.Gamma.Rms, coupling.Course!.Peak);

        double PowerAt(int j)
        {
            var sum = cycles.Aggregate(Complex.Zero, (total, cycle) =>
                total + Complex.FromPolarCoordinates(cycle.Amplitude - mean, j * link.Ratio.TargetTurns * cycle.SourcePhase));
            return 2 * Math.Pow(sum.Magnitude / cycles.Count, 2);
        }
    }

    private static IEnumerable<(double Amplitude, double SourcePhase)> AmplitudesOf(Phase target, Phase source) =>
        from one in target.Amplitudes.Zip(target.Cycles)
        let phase = source.At(one.Second.Start + one.Second.Length / 2)
        where double.IsFinite(one.First + phase)
        select ((double)one.First, phase);

    private static Phase Named(CouplingTrial trial, string name) => trial.Phases.Single(phase => phase.Name == name);
}
