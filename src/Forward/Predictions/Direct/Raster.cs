using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>Repeated trials under one and the same random input: when each passes phase 0, at the start and at the end.</summary>
internal sealed class Raster
{
    private const int Trials = 10, CyclesShown = 12;

    /// <summary>Of the cycles that a check may take, for all trials together.</summary>
    private const double Share = 0.25;

    /// <summary>In radians: how far apart the trials start where the input drives them apart.</summary>
    private const double Close = 0.01;

    private readonly Subject _subject;

    /// <param name="subject">The oscillator.</param>
    /// <param name="exponent">Λ, whose sign sets the start.</param>
    /// <param name="seed">For the input.</param>
    /// <param name="open">Makes the input, which drives a specimen a little further and gives the time taken.</param>
    private Raster(Subject subject, double exponent, int seed, Func<RandomStream, Func<Specimen, double>> open)
    {
        _subject = subject;
        Duration = Math.Max(Share * subject.AffordableCycles / Trials * subject.Period, 2 * Window);
        double spread = exponent > 0 ? Close : Math.Tau;
        Events = Parallelism.Map(Trials, k => Follow(spread * (k + 0.5) / Trials, open(new(seed, -1))), default);
    }

    public double Duration { get; }

    /// <summary>The time at either end in which events are read.</summary>
    public double Window => CyclesShown * _subject.Period;

    /// <summary>The times, trial by trial.</summary>
    public double[][] Events { get; }

    public static Raster UnderNoise(Subject subject, Noise noise, double exponent, int seed)
    {
        var source = new NoiseSource(noise, subject.Period);
        int holds = (int)Math.Ceiling(subject.Period / 4 / source.Step);
        return new(subject, exponent, seed, random =>
        {
            var next = source.Open(random);
            return specimen =>
            {
                for (int k = 0; k < holds; k++)
                    specimen.Hold(source.Step, next().Level);
                return holds * source.Step;
            };
        });
    }

    public static Raster UnderImpulses(Subject subject, double size, double meanInterval, double exponent, int seed) =>
        new(subject, exponent, seed, random =>
        {
            bool isDue = true;
            return specimen =>
            {
                isDue = !isDue;
                double wait = isDue ? 0 : -meanInterval * Math.Log(1 - random.Uniform());
                if (isDue)
                    specimen.Kick(size);
                else
                    specimen.Hold(wait, 0);
                return wait;
            };
        });

    private double[] Follow(double start, Func<Specimen, double> drive)
    {
        var (specimen, omega) = (_subject.Start(start), _subject.Model.Omega);
        List<double> events = [];
        double time = 0, phase = start, level = Math.Tau;
        while (time < Duration && double.IsFinite(phase))
        {
            double taken = drive(specimen), next = phase + omega * taken;
            if (time < Window || time + taken > Duration - 2 * Window)
                next += Math.IEEERemainder(specimen.Phase() - next, Math.Tau);
            for (; level <= next; level += Math.Tau)
                events.Add(time + taken * (level - phase) / (next - phase));
            time += taken;
            phase = next;
        }

        return [.. events.Where(at => at < Window || (at > Duration - Window && at < Duration))];
    }
}
