using PhaseFit.Core.Numerics;
using PhaseFit.Inference;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Validation.Checks;

/// <summary>Does the curve claim larger shifts than any cycle shows?</summary>
internal static class ImpliedShiftsCheck
{
    // A lasting shift builds up over several cycles where the transient is slow, so it may exceed one cycle's.
    private const double MostExcess = 3;

    public static Check Of(Response response, Experiment experiment)
    {
        if (response.Verdict != Verdict.Detected)
            return Check.Skipped(WarningKind.ImpliedShifts, "There is no response whose size could be checked.");
        var cycles = response.Diagnostics!.Cycles;
        double area = Statistics.Median([.. experiment.Pulses.Select(pulse => Math.Abs(pulse.Area)).DefaultIfEmpty()]);
        double implied = Math.Max(area * response.Model.Z.Peak, Largest(cycles.Select(cycle => cycle.Shift)));
        double observed = Largest(cycles.Select(cycle => Math.Tau * (1 - cycle.Cycle.Length / cycle.ConstantLength)));
        bool isExcessive = implied > MostExcess * observed;
        string finding = $"The curve implies shifts of up to {Number(implied, 2)} rad, and the cycles' lengths show "
            + $"up to {Number(observed, 2)} rad{(isExcessive ? ". So its size does not come from the data." : ".")}";
        return Check.Of(WarningKind.ImpliedShifts, isExcessive, finding) with
        {
            Figures = new Dictionary<string, double> { ["impliedShift"] = implied, ["observedShift"] = observed },
        };
    }

    private static double Largest(IEnumerable<double> shifts) => shifts.Max(Math.Abs);
}
