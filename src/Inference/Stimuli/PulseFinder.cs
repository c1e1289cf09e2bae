using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Stimuli;

/// <summary>A brief departure of the stimulus from rest. Times are in seconds.</summary>
/// <param name="Start">The last sample at rest before it.</param>
/// <param name="Centre">The centroid of |I|.</param>
/// <param name="End">The first sample at rest after it.</param>
/// <param name="Area">∫ I dt.</param>
/// <param name="AbsoluteArea">∫ |I| dt, far above |Area| for a biphasic pulse.</param>
/// <param name="Energy">Σ I² over its samples.</param>
internal readonly record struct Pulse(double Start, double Centre, double End, double Area, double AbsoluteArea, double Energy);

/// <summary>Finds the pulses in a stimulus channel.</summary>
internal static class PulseFinder
{
    // A pulse wider than this share of a cycle meets no single phase.
    private const double WidestPulse = 0.25;

    // Departures closer than this share of a cycle are one pulse, such as the halves of a biphasic one.
    private const double SmallestPause = 0.02;

    /// <summary>The departures beyond a floor; none where most of them are too wide to be pulses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Pulse> Find(Signal signal, double rest, double floor, double period, double longestStep)
    {
        var values = signal.Values;
        var time = signal.Time;
        List<Pulse> pulses = [];
        for (int i = 1; i < values.Length - 1; i++)
        {
            if (!(Math.Abs(values[i] - rest) > floor))
                continue;
            int first = i, last = i;
            for (i++; i < values.Length - 1 && (i == last + 1 || time[i] - time[last] < SmallestPause * period); i++)
                last = Math.Abs(values[i] - rest) > floor ? i : last;

            // A pulse that a gap in time cuts has no known area.
            if (LongestStep(time, first - 1, last + 1) <= longestStep)
                pulses.Add(Measure(signal, rest, first, last));
            i--;
        }

        // The samples at rest on either side add one step to a pulse's width.
        double widest = WidestPulse * period + time.Step;
        return Statistics.Median([.. pulses.Select(pulse => pulse.End - pulse.Start)]) <= widest ? pulses : [];
    }

    private static double LongestStep(TimeBase time, int first, int last) =>
        time.IsUniform ? time.Step : Enumerable.Range(first, last - first).Max(i => time[i + 1] - time[i]);

    private static Pulse Measure(Signal signal, double rest, int first, int last)
    {
        var time = signal.Time;
        (double area, double absoluteArea, double moment, double energy) = (0, 0, 0, 0);
        for (int i = first; i <= last; i++)
        {
            double level = double.IsNaN(signal.Values[i]) ? 0 : signal.Values[i] - rest;
            double piece = level * (time[i + 1] - time[i - 1]) / 2;
            area += piece;
            absoluteArea += Math.Abs(piece);
            moment += Math.Abs(piece) * (time[i] - time[first]);
            energy += level * level;
        }

        return new(time[first - 1], time[first] + moment / absoluteArea, time[last + 1], area, absoluteArea, energy);
    }
}
