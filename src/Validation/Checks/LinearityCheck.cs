using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>Is the stimulus weak enough for the shift to be proportional to it?</summary>
internal static class LinearityCheck
{
    // A tenth of a cycle: beyond it, Z changes markedly over the shift itself.
    public const double LargeShift = Math.Tau / 10;
    private const double Significance = 0.001, NotableBend = 0.15;

    public static Check Of(Response response, IReadOnlyList<Response> alternatives, PhaseResetting? resetting)
    {
        if (resetting is not null)
            return Check.Of(WarningKind.Linearity, isDoubtful: true, Describe(resetting)) with { Figures = FiguresOf(resetting) };
        if (response.Verdict != Verdict.Detected)
            return Check.Skipped(WarningKind.Linearity, "There is no response whose linearity could be checked.");

        CycleOutcome[] stimulated =
            [.. response.Diagnostics!.Cycles.Where(cycle => cycle.Strength > 0.1 && !double.IsNaN(cycle.Residual))];
        double large = Statistics.Quantile([.. stimulated.Select(cycle => Math.Abs(cycle.Shift)).DefaultIfEmpty()], 0.95);
        double bend = Bend(stimulated);
        var direct = alternatives.Prepend(response).FirstOrDefault(fit => fit.PulseGroups.Count > 0);
        int sizes = direct?.PulseGroups.Count(group => group.Shift is not null) ?? 0;

        List<string> faults = [];
        if (large > LargeShift)
            faults.Add($"the larger shifts reach {Number(large, 2)} rad a cycle, over a tenth of a turn");
        if (bend > NotableBend)
            faults.Add($"second-order terms amount to {Percent(bend)} of the response");
        if (direct is not null && WarningKind.NonlinearPulses.IsIn(direct.Warnings))
            faults.Add("large pulses do not act in proportion to small ones");

        string summary = faults.Count > 0
            ? $"The stimulus is too strong for a linear response: {string.Join(", and ", faults)}. Z describes this strength "
                + $"only. {Advice(stimulated)}"
            : $"The larger shifts are {Number(large, 2)} rad a cycle, small enough for a linear response. " + sizes switch
            {
                0 => "Strong and weak cycles follow one Z.",
                1 => "All pulses have one size, so proportionality itself was not tested.",
                _ => Invariant($"The {sizes} pulse sizes give one Z."),
            };
        return Check.Of(WarningKind.Linearity, faults.Count > 0, summary) with
        {
            Figures = new Dictionary<string, double> { ["largeShift"] = large, ["secondOrderShare"] = bend },
        };
    }

    private static string Describe(PhaseResetting resetting) =>
        $"The pulses are too strong for a linear response: they shift the phase by up to {Number(Largest(resetting), 2)} rad, "
        + (resetting.Type is { } type ? Invariant($"and the resetting is of type {type}. ") : "which is resetting. ")
        + "Read the phase transition curve for this strength; a Z needs pulses that shift by under a tenth of a turn.";

    private static double Largest(PhaseResetting resetting) =>
        resetting.Shift.Value.Max(shift => Math.Abs(Angle.WrapSigned(shift)));

    private static Dictionary<string, double> FiguresOf(PhaseResetting resetting) =>
        new() { ["largeShift"] = Largest(resetting) };

    // Half the stimulus halves the shifts and leaves the noise.
    private static string Advice(CycleOutcome[] cycles) =>
        cycles.Sum(cycle => cycle.Shift * cycle.Shift) > 4 * cycles.Sum(cycle => cycle.Residual * cycle.Residual)
            ? "Half the stimulus would still stand out from the noise, and give a truer Z."
            : "A weaker one would sink into the oscillator's own noise, unless the recording were much longer.";

    // The RMS of what shift² and shift · strength explain of the residuals, over the RMS shift; zero where it may be chance.
    private static double Bend(CycleOutcome[] cycles)
    {
        const int Terms = 4;
        if (cycles.Length < 5 * Terms)
            return 0;
        double scale = Statistics.Rms(Array.ConvertAll(cycles, cycle => cycle.Shift));
        var equations = new NormalEquations(Terms);
        foreach (var cycle in cycles)
        {
            double shift = cycle.Shift / scale;
            equations.Add([1, shift, shift * shift, shift * cycle.Strength, cycle.Residual / scale]);
        }

        const double Flat = 1e6;
        double straight = RidgeFit.Assess(equations, [Flat, Flat, 0, 0]).Misfit;
        double bent = RidgeFit.Assess(equations, [Flat, Flat, Flat, Flat]).Misfit;
        double gain = Math.Max(0, straight - bent), ratio = gain / 2 / (bent / (cycles.Length - Terms));
        return 1 - FisherSnedecor.CDF(2, cycles.Length - Terms, ratio) < Significance ? Math.Sqrt(gain / cycles.Length) : 0;
    }
}
