using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>What a common noise does to copies of an oscillator, by the theory and by simulation.</summary>
internal sealed class NoiseStudy
{
    /// <summary>Harmonics above this one are finer than the simulation's steps, and than most recordings resolve.</summary>
    private const int Resolved = 24;

    /// <summary>The share of Λ that may come from those before it counts as resting on them.</summary>
    private const double RoughShare = 0.15;

    /// <param name="subject">The oscillator.</param>
    /// <param name="noise">The common noise.</param>
    /// <param name="independent">The amplitude of each copy's own white noise; 0 leaves P(φ) out.</param>
    /// <param name="seed">For the simulations.</param>
    public NoiseStudy(Subject subject, Noise noise, double independent, int seed)
    {
        var model = subject.Model;
        (Subject, Exponent) = (subject, CommonNoise.LyapunovExponent(model, noise));
        Terms = CommonNoise.Terms(model.Z, model.Omega, noise);
        SimulatedExponent = TwinRuns.UnderNoise(subject, noise, seed);
        Raster = Raster.UnderNoise(subject, noise, Exponent.Value, seed);

        // The phase's variance grows at this rate, and a smooth noise also bends the phase's path within a cycle.
        double spreading = Harmonics.Of(model.Z)
            .Select((term, n) => (n == 0 ? 1 : 2) * Harmonics.Power(term) * noise.Spectrum(n * model.Omega)).Sum();
        double own = Math.Pow(independent * model.Z.Rms, 2);
        Warnings.AddRange(Doubts.IfStrong(subject, Math.Max(spreading + own, -Exponent.Value), "The noise"));
        if (Terms.Skip(Resolved + 1).Sum() / Exponent.Value is > RoughShare and var share)
        {
            Warnings.Add(
                WarningKind.RoughCurve.Raise(
                    Invariant($"{Percent(share)} of Λ comes from harmonics above the {Resolved}th, as where Z ")
                + "jumps, so theory and simulation both depend on their resolution. "
                + "Give the noise its true correlation time or spectrum."));
        }
        else
        {
            Warnings.AddRange(Doubts.IfApart(subject, "Λ", Exponent.Value, SimulatedExponent, Exponent.Value));
        }

        if (independent == 0)
            return;

        Density = CommonNoise.PhaseDifferences(model, noise, independent);

        // A difference diffuses at h(0) − h(φ) + E⟨Z²⟩, so its slowest mode decays at about the mean of that.
        double mixing = spreading - Math.Pow(model.Z.Mean, 2) * noise.Spectrum(0) + own;
        Crowd = Array.Find([subject, new(model)], each => CrowdRuns.IsAffordable(each, noise, mixing));
        Histogram = Crowd is null ? null : CrowdRuns.Histogram(Crowd, noise, independent, mixing, seed);
        if (Histogram is null)
        {
            Warnings.Add(Doubts.Unchecked(Crowd is null
                ? "The phase differences mix too slowly to simulate P(φ). It depends only on the ratio of the noises, so "
                    + "raise both."
                : "A copy left its cycle while P(φ) was simulated. Weaken the noises."));
        }
    }

    public Subject Subject { get; }

    public Interval Exponent { get; }

    public Interval SimulatedExponent { get; }

    public Raster Raster { get; }

    /// <summary>What each harmonic, from the 0th, adds to Λ.</summary>
    public double[] Terms { get; }

    public PeriodicCurve? Density { get; }

    /// <summary>What the histogram was simulated on: the phase model, where the equations would take too long.</summary>
    public Subject? Crowd { get; }

    public PeriodicCurve? Histogram { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Λ at several amplitudes of a noise, which is given at amplitude 1. Each gets a shorter simulation.</summary>
    public static SweptNoise[] Sweep(Subject subject, Noise unit, IReadOnlyList<double> amplitudes, int seed)
    {
        const double Share = 0.25;
        var brief = subject with { Effort = Share * subject.Effort };
        return [.. amplitudes.Select(amplitude => new SweptNoise(
            amplitude,
            CommonNoise.LyapunovExponent(subject.Model, unit.Times(amplitude)),
            amplitude == 0 ? default : TwinRuns.UnderNoise(brief, unit.Times(amplitude), seed)))];
    }
}

/// <summary>Λ at one amplitude, in 1/s.</summary>
internal sealed record SweptNoise(double Amplitude, Interval Predicted, Interval Simulated);
