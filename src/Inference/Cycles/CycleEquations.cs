using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Cycles;

/// <summary>The whitened equations of some of a design's cycles.</summary>
internal sealed record CycleEquations(int[] Cycles, BlockedEquations Blocks, CycleNoise Noise, int Outliers)
{
    /// <summary>
    /// The path through a cycle and the noise's shape settle on this many cycles; only the last pass needs all.
    /// </summary>
    public const int PilotCycles = 4096;

    /// <summary>The noise as it stands if the inputs do nothing.</summary>
    public static CycleNoise NullNoise(CycleTable table)
    {
        int[] pilot = table.Sample(PilotCycles);

        // Equal energies: weights that depend on the input would discount just the cycles that respond.
        return new NoiseFit(table, pilot, Array.ConvertAll(pilot, table.Advance), energies: null).Find(robust: false);
    }
}
