using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Drives a phase model with the recorded stimulus from the start of a cycle until its phase reaches 2π.</summary>
/// <param name="experiment">The cycles and the stimulus.</param>
/// <param name="z">Z at the nodes.</param>
/// <param name="kernel">At the nodes, how a stimulus moves the cycle's closing event without moving the phase.</param>
internal sealed class CyclePredictor(Experiment experiment, double[] z, double[] kernel)
{
    private const int Steps = SensitivityBasis.Steps;

    // A model that has not come round after this many periods has stalled.
    private const int LongestCycle = 3;

    /// <summary>The predicted lengths, in seconds.</summary>
    /// <param name="cycles">In rising order.</param>
    /// <param name="effects">
    /// The advance that the model gives each cycle, in radians, to take out of the neighbours' lengths.
    /// </param>
    /// <param name="inherited">The part of that advance that comes from the stimulus outside the cycle.</param>
    public double[] Lengths(int[] cycles, double[] effects, double[] inherited)
    {
        double[] periods = NeighbourPeriods.Of(experiment.Table, cycles, effects), lengths = new double[cycles.Length];
        Parallelism.ForEach(cycles.Length, perPiece: 256, i => lengths[i] = Length(cycles[i], periods[i], inherited[i]));
        return lengths;
    }

    // The stimulus is fetched an eighth of a period at a time; where the recording ends it counts as zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Length(int k, double period, double inherited)
    {
        Span<double> areas = stackalloc double[Math.Clamp((int)(experiment.SamplesPerCycle / 4), 8, Steps / 8)];
        double start = experiment.Table[k].Start, piece = period / 8, displacement = inherited;
        var phase = new PhaseStepper(z, Steps / 8.0 / areas.Length, experiment.StimulusOf(k).IsPulsed);
        for (int part = 0; part < 8 * LongestCycle; part++)
        {
            if (!experiment.StimulusOf(k).Slice(start + part * piece, start + (part + 1) * piece, areas))
                areas.Clear();
            for (int s = 0; s < areas.Length; s++)
            {
                double before = phase.Position, met = phase.Step(areas[s]);
                double share = phase.Position < Steps ? 1 : (Steps - before) / (phase.Position - before);
                displacement += share * areas[s] * PhaseStepper.Read(kernel, met);
                if (phase.Position >= Steps)
                    return piece * (part + (s + share) / areas.Length) - period * displacement / Math.Tau;
            }
        }

        return LongestCycle * period;
    }
}
