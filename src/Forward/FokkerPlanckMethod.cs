using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Collective;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward;

/// <summary>
/// The collective phase of very many like oscillators, coupled all to all, each with white noise of its own. It works on their
/// phase equations, so the coupling and the noise must be weak.
/// </summary>
/// <param name="Strength">A factor on the coupling, which is averaged over the population.</param>
/// <param name="Noise">σ, on the input's rate.</param>
public sealed record FokkerPlanckMethod(double Strength, double Noise)
{
    private const int FewestModes = 16, MostModes = 96, TablePoints = 1024;

    /// <summary>In radians a cycle: about where averaging over the cycle errs by a tenth.</summary>
    private const double Strong = 0.5;

    /// <summary>The variable to whose rate the noise and a common input are added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>Terms added to a target's rates; null is diffusion in the input.</summary>
    public string? Coupling { get; init; }

    /// <exception cref="UnanswerableException">The population has no steady rhythm, or is too narrow.</exception>
    public CollectivePhase Reduce(Reduction reduction, CancellationToken cancellation = default)
    {
        var (cycle, input) = (reduction.Rhythm, reduction.Model.IndexOf(Input));
        var z = cycle.Column(cycle.Table(TablePoints, z: true), input);
        var waveform = cycle.Column(cycle.Table(TablePoints, z: false), 0);
        var terms = Perturbation.Coupling(reduction.Model, Coupling ?? reduction.Diffusive(Input));
        var gamma = Averaging.Gamma(cycle, terms, TablePoints / 2).Gamma;
        double diffusion =
            Option.Within(Math.Pow(Noise * z.Rms, 2) / 2, 1e-300, 1e300, "The phase diffusion that the noise causes");
        double factor = Option.Finite(Strength, "The population's coupling");
        double shift =
            Math.Max(Math.Abs(factor) * gamma.Value.Max(Math.Abs) * cycle.Period, Math.Sqrt(2 * diffusion * cycle.Period));

        // A narrow bunch is a Gaussian of variance D/|Γ′(0)|, whose modes fall below 1e-6 at 5.3 over its width.
        double pull = factor * (gamma.Value[^1] - gamma.Value[1]) / (2 * gamma.PhaseOf(1));
        double needed = Math.Clamp(6 * Math.Sqrt(Math.Max(pull, 0) / diffusion), FewestModes, MostModes + 1);
        for (int modes = (int)needed; modes <= MostModes; modes = modes < MostModes ? Math.Min(2 * modes, MostModes) : modes + 1)
        {
            var density = new PhaseDensity([.. Modes(gamma, modes).Select(mode => factor * mode)], diffusion, new(cancellation));
            if (!density.IsResolved)
                continue;
            double omega = cycle.Omega + density.FrequencyShift;
            return omega > 0
                ? new(reduction.Variables[input].Name, omega,
                    Curve(Modes(z, modes).Select((mode, l) => mode * density.Gain(l))),
                    Curve(Modes(waveform, modes).Select((mode, l) => mode * density.Mode(-l))))
                {
                    Density = Curve(Enumerable.Range(0, modes + 1).Select(m => density.Mode(m) / Math.Tau)),
                    Warnings = shift <= Strong ? [] : [new("strong-input", Invariant(
                        $"The coupling or the noise shifts a phase by {shift} rad in a cycle, so the full model may differ."))],
                }
                : throw new UnanswerableException("So strong a coupling would stop the phase model. Weaken it.");
        }

        throw new UnanswerableException("The noise is so weak beside the coupling that the population is too narrow to resolve. "
            + "It then responds as one oscillator does, so use the model's own Z.");

        PeriodicCurve Curve(IEnumerable<Complex> modes)
        {
            Complex[] all = [.. modes];
            return new(Angle.Tabulate(reduction.Grid, phase =>
                all.Select((mode, l) => (l == 0 ? 1 : 2) * (mode * Complex.FromPolarCoordinates(1, l * phase)).Real).Sum()));
        }
    }

    /// <summary>c_0 to c_highest in Σ c_l e^(ilθ).</summary>
    private static IEnumerable<Complex> Modes(PeriodicCurve curve, int highest) => Enumerable.Range(0, highest + 1).Select(l =>
        curve.Value.Select((value, i) =>
            Complex.FromPolarCoordinates(value / curve.Count, -l * curve.PhaseOf(i))).Aggregate(Complex.Add));
}
