using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Stimuli;

/// <summary>An area ∫ I dt that acts at one time, in seconds: a whole pulse, or one sample of a longer one.</summary>
internal readonly record struct Kick(double Time, double Area, bool IsWhole);

/// <summary>A brief departure of the stimulus from rest. Times are in seconds.</summary>
/// <param name="Start">The last sample at rest before it.</param>
/// <param name="Centre">The centroid of |I|.</param>
/// <param name="End">The first sample at rest after it.</param>
/// <param name="Area">∫ I dt.</param>
/// <param name="AbsoluteArea">∫ |I| dt, far above |Area| for a biphasic pulse.</param>
/// <param name="Energy">Σ I² over its samples.</param>
/// <param name="Samples">How many samples it lasts.</param>
/// <param name="Kicks">The whole pulse if it is brief and of one sign; else each of its samples.</param>
internal readonly record struct Pulse(
    double Start, double Centre, double End, double Area, double AbsoluteArea, double Energy, int Samples, Kick[] Kicks);

/// <summary>Finds the pulses in a stimulus channel.</summary>
/// <param name="signal">The channel.</param>
/// <param name="rest">Its level between pulses.</param>
/// <param name="period">The oscillator's, in seconds.</param>
/// <param name="longestStep">A longer time between two samples is a gap.</param>
internal sealed class PulseFinder(Signal signal, double rest, double period, double longestStep)
{
    // A pulse wider than this share of a cycle meets no single phase.
    private const double WidestPulse = 0.25;

    // Z changes little over this share of a cycle. Cut in two by the event that it triggered, such a pulse would seem twice
    // as potent.
    private const double WidestKick = 1.0 / 24;

    // Departures closer than this share of a cycle are one pulse, such as the halves of a biphasic one.
    private const double SmallestPause = 0.02;

    // Gaussian noise passes 6 deviations twice in 10⁹ samples. A pulse's flanks are followed down to 2.
    private const double PeakDeviations = 6, FlankDeviations = 2;

    /// <summary>None unless the channel is pulses and its own noise.</summary>
    /// <param name="noise">The channel's robust standard deviation.</param>
    /// <param name="peak">Its largest |I|.</param>
    /// <param name="energy">Its Σ I².</param>
    public List<Pulse> Find(double noise, double peak, double energy)
    {
        // A converter's last bit flickers on a quiet line whose median deviation is zero, hence the share of the peak.
        double floor = Math.Max(PeakDeviations * noise, 0.01 * peak), flank = floor * FlankDeviations / PeakDeviations;
        var pulses = Beyond(floor, flank);

        // The samples at rest on either side add one step to a pulse's width.
        double width = Statistics.Median([.. pulses.Select(pulse => pulse.End - pulse.Start)]);
        if (!(width <= WidestPulse * period + signal.Time.Step))
            return [];

        // The tail of any noise has many more peaks above a lower floor. Pulses stand apart from the noise, and have not.
        bool dominate = pulses.Sum(pulse => pulse.Energy) > 0.5 * energy;
        return dominate || (pulses.Count >= Experiment.FewestCycles && Beyond(0.85 * floor, flank).Count < 1.2 * pulses.Count)
            ? pulses
            : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Pulse> Beyond(double floor, double flank)
    {
        var values = signal.Values;
        var time = signal.Time;
        List<Pulse> pulses = [];
        for (int i = 1, taken = 0; i < values.Length - 1; i++)
        {
            if (!(Math.Abs(values[i] - rest) > floor))
                continue;
            int first = i, last = i;
            while (first > taken + 1 && Math.Abs(values[first - 1] - rest) > flank)
                first--;
            for (i++; i < values.Length - 1 && (i == last + 1 || time[i] - time[last] < SmallestPause * period); i++)
                last = Math.Abs(values[i] - rest) > (i == last + 1 ? flank : floor) ? i : last;

            // A pulse that a gap in time cuts has no known area.
            if (time.IsUniform || Enumerable.Range(first, last - first + 2).All(j => time[j] - time[j - 1] <= longestStep))
                pulses.Add(Measure(first, last));
            taken = --i;
        }

        return pulses;
    }

    private Pulse Measure(int first, int last)
    {
        var time = signal.Time;
        var kicks = new Kick[last - first + 1];
        double area = 0, absoluteArea = 0, moment = 0, energy = 0;
        for (int i = first; i <= last; i++)
        {
            double level = double.IsNaN(signal.Values[i]) ? 0 : signal.Values[i] - rest;
            double piece = level * (time[i + 1] - time[i - 1]) / 2;
            kicks[i - first] = new(time[i], piece, IsWhole: first == last);
            area += piece;
            absoluteArea += Math.Abs(piece);
            moment += Math.Abs(piece) * (time[i] - time[first]);
            energy += level * level;
        }

        double start = time[first - 1], end = time[last + 1], centre = time[first] + moment / absoluteArea;
        bool isOneKick = end - start <= WidestKick * period && Math.Abs(area) > 0.9 * absoluteArea;
        Kick[] acting = isOneKick ? [new(centre, area, IsWhole: true)] : kicks;
        return new(start, centre, end, area, absoluteArea, energy, kicks.Length, acting);
    }
}
