using System.Numerics;
using FftFlat;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// The Hilbert phase with its fast changes restored (Matsuki, Kori and Kobayashi, Sci. Rep., 2023). It holds for a clean
/// near-sinusoid of steady amplitude, and it magnifies noise.
/// </summary>
public sealed record ExtendedHilbertPhase : PhaseEstimator
{
    // Blocks overlap by half and are faded into each other.
    private const int BlockCycles = 32;

    private const float BeyondRounding = 1e-6f;

    internal override string Name => "extended-hilbert";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey)
    {
        var plain = AnalyticSignal.Angle(survey.Trace, survey.Period, survey.Waveform.Mean);
        var faults = survey.Judge(plain.Events()).Faults;
        int knots = plain.KnotsPerCycle, first = 0;
        var extended = new Protophase(knots);
        foreach (var run in plain.Runs)
        {
            // The theory holds for small modulation, so each spell of valid cycles is corrected by itself.
            var corrections = new float[run.Count];
            int cycles = run.Count / knots;
            for (int from = 0, to = 0; from < cycles; from = ++to)
            {
                while (to < cycles && faults[first + to] is null)
                    to++;
                Correct(run[(from * knots)..(to * knots + 1)], knots, corrections.AsSpan(from * knots));
            }

            // The last knot has no correction and lies exactly on a whole turn, which rounding must not leave unreached.
            corrections[^1] = BeyondRounding;
            extended.AddRun(run.Count, cycles, knot => (run[knot], Math.Tau * (knot % knots) / knots + corrections[knot]));
            first += cycles + 1;
        }

        // At a peak the signal says nothing about a fast change of phase, so the origin is on the edge.
        return FromProtophase(survey, extended, AnalyticSignal.Reach, natural: Landmark.Rise);
    }

    /// <summary>
    /// Finds what to add to the Hilbert angle at each knot. The modulation u = θ − ωt is taken against θ and not against time,
    /// which is the same to first order and lets the frequency drift.
    /// </summary>
    private static void Correct(ArraySegment<double> run, int knotsPerCycle, Span<float> corrections)
    {
        int size = BlockCycles * knotsPerCycle;
        var transform = new RealFourierTransform(size);
        double[] modulation = new double[size], buffer = new double[size + 2];
        for (int start = -size / 2; start < run.Count - 1; start += size / 2)
        {
            int first = Math.Max(start, 0), last = Math.Min(start + size, run.Count - 1);
            double knotsPerSample = (last - first) / (run[last] - run[first]);
            Array.Clear(modulation);
            for (int knot = first; knot < last; knot++)
                modulation[knot - start] = Math.Tau / knotsPerCycle * (knot - first - knotsPerSample * (run[knot] - run[first]));
            modulation.CopyTo(buffer, 0);
            var spectrum = transform.Forward(buffer);
            Restore(spectrum, BlockCycles);
            transform.Inverse(spectrum);
            for (int knot = first; knot < last; knot++)
            {
                double fade = Math.Pow(Math.Sin(Math.PI * (knot - start) / size), 2);
                corrections[knot] += (float)(fade * (buffer[knot - start] - modulation[knot - start]));
            }
        }
    }

    /// <summary>
    /// With the carrier at harmonic m, the Hilbert angle turns the modulation's coefficients c into
    /// hₙ = (cₙ − cₙ₊₂ₘ)/2 above m, and hₙ = cₙ − (c*₂ₘ₋ₙ + cₙ₊₂ₘ)/2 below. This solves for c from the top down.
    /// </summary>
    private static void Restore(Span<Complex> spectrum, int m)
    {
        for (int n = spectrum.Length - 1; n >= 0; n--)
        {
            Complex above = n + 2 * m < spectrum.Length ? spectrum[n + 2 * m] : 0;
            if (n > m)
                spectrum[n] = 2 * spectrum[n] + above;
            else if (n == m)
                spectrum[n] += above / 2 + (spectrum[n] + above / 2).Real;
            else
                spectrum[n] += (Complex.Conjugate(spectrum[2 * m - n]) + above) / 2;
        }
    }
}
