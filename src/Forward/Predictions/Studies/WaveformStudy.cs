using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>The waveforms that lock fastest and with the least power. NaN is a value not simulated.</summary>
internal sealed class WaveformStudy
{
    /// <summary>In radians: the simulated rate is the slope of the drift between so far to either side of the lock.</summary>
    private const double Beside = 0.02;

    /// <param name="study">The given input, which can lock.</param>
    /// <param name="detuning">Where the least power is wanted.</param>
    /// <param name="isBalanced">Whether the waveforms must have no mean.</param>
    public WaveformStudy(ForcingStudy study, double detuning, bool isBalanced)
    {
        var (subject, ratio, z) = (study.Subject, study.Ratio, study.Subject.Model.Z);
        var optimal = new OptimalWaveforms(ratio, isBalanced);
        IsBalanced = isBalanced;
        LeastDetuning = detuning;
        LeastPower = optimal.LeastPower(z, detuning);
        LeastRms = UncertainCurve.Of(subject.Model).IntervalOf(draw => optimal.LeastRms(draw, detuning));
        if (detuning != 0)
        {
            double edge = new ForcedRuns(subject, LeastPower, ratio).Edge(detuning, Math.Abs(detuning), -Math.Sign(detuning));
            SimulatedLeastRms = LeastRms.Value * detuning / edge;
        }

        Fastest = optimal.Fastest(z, study.Detuning, study.Forcing.Waveform.Rms);
        if (Fastest is null)
            return;
        FastestRate = Entrainment.Average(subject.Model, Fastest, ratio)
            .IntervalOf(gamma => (gamma.Value[^1] - gamma.Value[1]) / (2 * gamma.PhaseOf(1)));
        var runs = new ForcedRuns(subject, Fastest, ratio);
        var (behind, ahead) = (runs.Drift(-Beside, study.Detuning), runs.Drift(Beside, study.Detuning));
        SimulatedFastestRate = (behind.Rate - ahead.Rate) / Angle.WrapSigned(ahead.Phase - behind.Phase);
    }

    public bool IsBalanced { get; }

    public double LeastDetuning { get; }

    public Forcing LeastPower { get; }

    public Interval LeastRms { get; }

    /// <summary>The waveform's RMS, scaled by how far its simulated range falls short of that detuning.</summary>
    public double SimulatedLeastRms { get; } = double.NaN;

    /// <summary>With the given input's RMS, at its frequency; null where no such waveform locks there.</summary>
    public Forcing? Fastest { get; }

    /// <summary>At which a deviation from its lock dies away, in 1/s.</summary>
    public Interval FastestRate { get; }

    public double SimulatedFastestRate { get; } = double.NaN;
}
