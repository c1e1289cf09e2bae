using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>Simulates periodic forcing without averaging. A beat is the m periods of the input that n turns take.</summary>
internal sealed class ForcedRuns(Subject subject, Forcing forcing, Ratio ratio)
{
    /// <summary>As a share of ω: an input ten times slower than the resonance is no part of its tongue.</summary>
    public const double LargestDetuning = 0.9;

    private const int Starts = 16, Refinements = 6, MostSecants = 12, MostSettlingBeats = 100;

    /// <summary>An edge is found when it moves by less than this share of the predicted width.</summary>
    private const double EdgeTolerance = 1e-3;

    private readonly double[] _levels = Levels(forcing, Subject.HoldsPerCycle * (int)Math.Ceiling(Entrainment.Turns(ratio)));

    /// <summary>The input's frequency at a detuning.</summary>
    public double Frequency(double detuning) => (subject.Model.Omega - detuning) / Entrainment.Turns(ratio);

    /// <summary>In seconds.</summary>
    public double Beat(double detuning) => ratio.SourceTurns * Math.Tau / Frequency(detuning);

    /// <summary>φ, and the mean φ′ over one beat, once the state has settled after a start at this φ.</summary>
    public (double Phase, double Rate) Drift(double start, double detuning) => Drift(subject.Start(0), start, detuning);

    /// <summary>
    /// The detuning at which the last lock vanishes: where the largest drift (side +1) or the smallest (−1) is zero, by the
    /// secant method. NaN where that fails.
    /// </summary>
    public double Edge(double guess, double width, int side)
    {
        double detuning = guess, drift = Extreme(guess, side), slope = 1;
        for (int k = 0; k < MostSecants && double.IsFinite(drift); k++)
        {
            double step = -drift / slope;
            if (Math.Abs(step) < EdgeTolerance * width)
                return detuning + step;
            double next = Extreme(detuning += step, side);
            (slope, drift) = ((next - drift) / step, next);
        }

        return double.NaN;
    }

    /// <summary>
    /// The mean φ′ of one long run, and φ at each reading. The phase is read every so many beats, within which the input
    /// must shift it by less than π. A smooth window makes the mean converge fast, and leaves the start out.
    /// </summary>
    public (double Slip, double[] Phases) Run(double detuning, int readings, int beatsPerReading)
    {
        var specimen = subject.Start(0);
        double interval = beatsPerReading * Beat(detuning), phase = 0, sum = 0, weights = 0;
        var phases = new double[readings + 1];
        for (int k = 0; k < readings; k++)
        {
            Advance(specimen, detuning, beatsPerReading);
            double next = specimen.Phase(), weight = Math.Pow(Math.Sin(Math.PI * Math.Max(0, 1.25 * k / readings - 0.25)), 2);
            (sum, weights) = (sum + weight * Shift(next - phase - subject.Model.Omega * interval), weights + weight);
            phases[k + 1] = Angle.Wrap(phase = next);
        }

        return (detuning + sum / weights / interval, phases);
    }

    private static double[] Levels(Forcing forcing, int holds)
    {
        const int Parts = 8;
        return [.. Enumerable.Range(0, holds).Select(k => Enumerable.Range(0, Parts)
            .Average(part => forcing.Waveform.At(Math.Tau * (k + (part + 0.5) / Parts) / holds)))];
    }

    // A phase model counts its own turns; the full equations' phase is known only up to whole ones.
    private double Shift(double change) => subject.IsFull ? Angle.WrapSigned(change) : change;

    private void Advance(Specimen specimen, double detuning, int beats)
    {
        double hold = Math.Tau / Frequency(detuning) / _levels.Length;
        for (int period = 0; period < beats * ratio.SourceTurns; period++)
        {
            foreach (double level in _levels)
                specimen.Hold(hold, level);
        }
    }

    private (double Phase, double Rate) Drift(Specimen specimen, double start, double detuning)
    {
        double beat = Beat(detuning);
        specimen.Reset(start);
        Advance(specimen, detuning, (int)Math.Min(MostSettlingBeats, Math.Ceiling(subject.SettlingTime / beat)));
        double before = specimen.Phase();
        Advance(specimen, detuning, 1);
        double shift = Shift(specimen.Phase() - before - subject.Model.Omega * beat);
        return (Angle.Wrap(before + (shift + detuning * beat) / 2), detuning + shift / beat);
    }

    private double Extreme(double detuning, int side)
    {
        if (!(detuning < LargestDetuning * subject.Model.Omega))
            return double.NaN;
        double spacing = Math.Tau / ratio.SourceTurns / Starts;
        double[] rates = Parallelism.Map(Starts, k => side * Drift(k * spacing, detuning).Rate, default);
        double best = rates.Max(), at = spacing * Array.IndexOf(rates, best);
        var specimen = subject.Start(0);
        for (int k = 0; k < Refinements; k++)
        {
            spacing /= 2;
            foreach (double start in new[] { at - spacing, at + spacing })
                (best, at) = side * Drift(specimen, start, detuning).Rate is var rate && rate > best ? (rate, start) : (best, at);
        }

        return rates.Any(double.IsNaN) ? double.NaN : side * best;
    }
}
