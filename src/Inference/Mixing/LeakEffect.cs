using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference.Mixing;

/// <summary>What a leak does to a target's cycles, and what they show. Advances are RMS values in radians.</summary>
internal sealed class LeakEffect
{
    private const int Harmonics = 8, SeenHarmonics = 3;

    // Noise passes so many times its mean power in three harmonics about once in 10,000 tries.
    private const double ClearPower = 4.6;

    private readonly double[] _sizes, _steepness;
    private readonly double[][] _terms;
    private readonly IReadOnlyList<Phase> _phases;

    public LeakEffect(IReadOnlyList<Phase> phases)
    {
        _phases = phases;
        _sizes = [.. phases.Select(phase => Statistics.Rms(Vectors.Centred([.. phase.Waveform!.Value])))];
        _terms = [.. phases.Select(phase => FourierTerms.Project(phase.Waveform!, 2 * Harmonics + 1))];
        _steepness = [.. phases.Select(SteepnessOf)];
    }

    /// <summary>A leak's RMS over that of the target's own waveform.</summary>
    public double Share(int source, int target, double gain) => Math.Abs(gain) * _sizes[source] / _sizes[target];

    /// <summary>
    /// A leak moves an event by its value over the waveform's slope, and a cycle's length by the change of that from one event to
    /// the next, which is 2 sin(πhρ) times harmonic h for a source that turns ρ times a cycle.
    /// </summary>
    public double Expected(int source, int target, double gain)
    {
        double turns = _phases[source].Omega / _phases[target].Omega;
        double power =
            _terms[source].Select((term, j) => Math.Pow(2 * term * Math.Sin(Math.PI * ((j + 1) / 2) * turns), 2)).Sum();
        return Math.Abs(gain) * Math.Sqrt(power) / _steepness[target];
    }

    /// <summary>The advances' part that goes with the source's phase; zero unless clear, and NaN for a locked pair.</summary>
    public double Seen(int source, int target)
    {
        var view = new Stroboscope(new CycleTable([_phases[target].Cycles]), [_phases[source]]);
        if (view.Count < 2 || !view.Circulates(view.Resonance.RatioOf(1)))
            return double.NaN;
        int[] cycles = [.. Enumerable.Range(0, view.Target.Count).Where(k => !double.IsNaN(view[k]))];
        double[] advances = Vectors.Centred(Array.ConvertAll(cycles, view.Target.Advance));
        double power = Enumerable.Range(1, SeenHarmonics).Sum(h => 2 * Math.Pow(Mean(h).Magnitude, 2));
        double noise = 2 * SeenHarmonics * Math.Max(0, Math.Pow(Statistics.Rms(advances), 2) - power) / cycles.Length;
        return power > ClearPower * noise ? Math.Sqrt(power - noise) : 0;

        Complex Mean(int h) => cycles.Index().Aggregate(Complex.Zero, (sum, at) =>
            sum + Complex.FromPolarCoordinates(advances[at.Index] / cycles.Length, h * view[at.Item]));
    }

    // In the signal's unit a radian. An edge is timed over a window, and a phase from the whole wave is as steep as a sinusoid.
    private double SteepnessOf(Phase phase, int i)
    {
        const double Window = Math.Tau / 16;
        var waveform = phase.Waveform!;
        return phase.InnerKnots.Length > 0
            ? Math.Sqrt(2) * _sizes[i]
            : Angle.Tabulate(waveform.Count, at => Math.Abs(waveform.At(at + Window) - waveform.At(at))).Max() / Window;
    }
}
