using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>
/// Measures a Lyapunov exponent on two copies under one input, whose gap in phase is read and restored after each leg. The
/// interval is the 95% of the sampling error, from independent runs.
/// </summary>
internal static class TwinRuns
{
    private const int Runs = 16;

    /// <summary>Student's 97.5% point for that many runs.</summary>
    private const double Spread95 = 2.131;

    /// <summary>In radians: small enough to be linear, and far above the error of a reading.</summary>
    private const double Gap = 1e-3;

    /// <summary>Copies that cannot be drawn together start afresh on the cycle when their gap is off by this factor.</summary>
    private const double Leeway = 5;

    private const int CyclesPerLeg = 4, FewestLegs = 8;

    /// <summary>Drives both copies from the first one's phase. Gives the time, and the growth that is mere chance.</summary>
    private delegate (double Duration, double Chance) Leg(Specimen one, Specimen other, double phase);

    /// <summary>
    /// Most of a leg's growth is Σ innovation · Z′, filtered as the noise is. Its mean is zero whatever Z is, since each phase is
    /// guessed before its innovation is drawn; so it is taken off, which removes sampling error and adds no bias.
    /// </summary>
    public static Interval UnderNoise(Subject subject, Noise noise, int seed)
    {
        var source = new NoiseSource(noise, subject.Period);
        var model = subject.Model;
        double step = source.Step, angle = model.Omega * step;
        int holds = (int)Math.Round(CyclesPerLeg * subject.Period / step);
        var effect = Harmonics.Curve(
            [.. Harmonics.Of(model.Z).Select((term, n) =>
                term * (Complex.FromPolarCoordinates(1, n * angle) - 1) / model.Omega * source.Response(n * angle))],
            model.Z.Count);
        return Measure(subject, seed, (double)holds / Subject.HoldsPerCycle, random =>
        {
            var next = source.Open(random);
            var guess = new PhaseSpecimen(model);
            return (one, other, phase) =>
            {
                double chance = 0;
                guess.Reset(phase);
                for (int k = 0; k < holds; k++)
                {
                    var (level, innovation) = next();
                    chance += innovation * effect.At(guess.Phase());
                    guess.Hold(step, level);
                    one.Hold(step, level);
                    other.Hold(step, level);
                }

                return (holds * step, chance);
            };
        });
    }

    /// <summary>Likewise the map's ln |1 + g′| at each impulse is taken off, less its mean over the exponential wait.</summary>
    public static Interval UnderImpulses(Subject subject, ImpulseMap map, double meanInterval, int seed)
    {
        var theory = new PoissonImpulses(map.Table, map.Omega * meanInterval);
        return Measure(subject, seed, meanInterval / subject.Period, random => (one, other, phase) =>
        {
            double wait = -meanInterval * Math.Log(1 - random.Uniform());
            foreach (var copy in new[] { one, other })
            {
                copy.Hold(wait, 0);
                copy.Kick(map.Size);
            }

            return (meanInterval, theory.GrowthByChance(phase, map.Omega * wait));
        });
    }

    private static Interval Measure(Subject subject, int seed, double cyclesPerLeg, Func<RandomStream, Leg> open)
    {
        // Reading a phase costs about as much as a cycle with an input.
        int legs = (int)Math.Max(FewestLegs, subject.AffordableCycles / Runs / (cyclesPerLeg + 1));
        double[] rates = Parallelism.Map(Runs, run =>
        {
            var random = new RandomStream(seed, run);
            double phase = Math.Tau * random.Uniform(), gap = Gap, growth = 0, time = 0;
            var (one, other, leg) = (subject.Start(phase), subject.Start(phase + Gap), open(random));
            for (int k = 0; k <= legs && double.IsFinite(growth + phase); k++)
            {
                var (duration, chance) = leg(one, other, phase);
                phase = one.Phase();
                double reached = Math.Abs(Math.IEEERemainder(other.Phase() - phase, Math.Tau));
                if (k > 0)
                {
                    growth += Math.Log(Math.Max(PoissonImpulses.LeastFactor, reached / gap)) - chance;
                    time += duration;
                }

                // A gap that has all but closed is mostly rounding error, which must not be blown up.
                gap = reached > Gap * Gap && other.TryApproach(one, Gap / reached) ? Gap : reached;
                if (gap is < Gap / Leeway or > Gap * Leeway)
                {
                    one.Reset(Angle.Wrap(phase));
                    other.Reset(Angle.Wrap(phase + (gap = Gap)));
                }
            }

            return double.IsFinite(phase) ? growth / time : double.NaN;
        }, default);
        return Interval.WithMargin(Statistics.Mean(rates), Spread95 * Statistics.StandardDeviation(rates) / Math.Sqrt(Runs));
    }
}
