using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Collective;
using PhaseFit.Forward.Cycles;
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

    /// <summary>In radians a cycle: a coupling at which Z may err by 5%, and noise at which terms in σ⁴ show.</summary>
    private const double Strong = 0.1, Noisy = 0.5;

    /// <summary>The coupling's rate as a share of the cycle's attraction, at which the members stray from the cycle.</summary>
    private const double Straying = 0.2;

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
        var average = Averaging.Gamma(cycle, terms, TablePoints / 2);
        var gamma = average.Gamma;
        double diffusion =
            Option.Within(Math.Pow(Noise * z.Rms, 2) / 2, 1e-300, 1e300, "The phase diffusion that the noise causes");
        double factor = Option.Finite(Strength, "The population's coupling");
        List<Warning> warnings = [.. average.Warnings, .. IfStrong(cycle, Math.Abs(factor) * gamma.Peak, diffusion)];

        // A narrow bunch is a Gaussian of variance D/|Γ′(0)|, whose modes fall below 1e-6 at 5.3 over its width.
        double pull = factor * (gamma.Value[^1] - gamma.Value[1]) / (2 * gamma.PhaseOf(1));
        double needed = Math.Clamp(6 * Math.Sqrt(Math.Max(pull, 0) / diffusion), FewestModes, MostModes + 1);
        for (int modes = (int)needed; modes <= MostModes; modes = modes < MostModes ? Math.Min(2 * modes, MostModes) : modes + 1)
        {
            var density = new PhaseDensity([.. Modes(gamma, modes).Select(mode => factor * mode)], diffusion, new(cancellation));
            if (!density.IsResolved)
                continue;
            double omega = cycle.Omega + density.FrequencyShift + NoiseShift(reduction, warnings, cancellation);
            return omega > 0
                ? new(reduction.Variables[input].Name, omega,
                    Curve(Modes(z, modes).Select((mode, l) => mode * density.Gain(l))),
                    Curve(Modes(waveform, modes).Select((mode, l) => mode * density.Mode(-l))))
                {
                    Density = Curve(Enumerable.Range(0, modes + 1).Select(m => density.Mode(m) / Math.Tau)),
                    Exponent = density.Exponent,
                    Warnings = warnings,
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

    private static Warning[] IfStrong(Rhythm cycle, double rate, double diffusion)
    {
        double spread = Math.Sqrt(2 * diffusion * cycle.Period);
        string? cause = rate * cycle.Period > Strong
            ? Invariant($"The coupling shifts a phase by {rate * cycle.Period} rad in a cycle")
            : spread > Noisy ? Invariant($"The noise spreads a phase by {spread} rad in a cycle")
            : cycle.Findings.Exponents is [var leading, ..] && rate > Straying * -leading
                ? $"The coupling moves a phase at {Percent(rate / -leading)} of the rate at which the cycle attracts"
                : null;
        return cause is null ? [] :
            [WarningKind.StrongInput.Raise(
                $"{cause}, so the full model's Z may differ by over 5%. Lower K and σ² by one factor.")];
    }

    /// <summary>σ² ⟨Y⟩, which is of the order of the phase diffusion, and so of the coupling's own shift.</summary>
    private double NoiseShift(Reduction reduction, List<Warning> warnings, CancellationToken cancellation)
    {
        try
        {
            return new NoiseMethod(Noise) { Input = Input }.Reduce(reduction, cancellation).FrequencyShift;
        }
        catch (UnanswerableException)
        {
            warnings.Add(WarningKind.LeftOut.Raise(
                "This model has no Y(θ), so Ω leaves out the noise's own shift of the frequency, "
                + "which may be as large as the coupling's. Z does not depend on it."));
            return 0;
        }
    }

    /// <summary>c_0 to c_highest in Σ c_l e^(ilθ).</summary>
    private static IEnumerable<Complex> Modes(PeriodicCurve curve, int highest) => Enumerable.Range(0, highest + 1).Select(l =>
        curve.Value.Select((value, i) =>
            Complex.FromPolarCoordinates(value / curve.Count, -l * curve.PhaseOf(i))).Aggregate(Complex.Add));
}
