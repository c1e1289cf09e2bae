using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Amplitude;
using PhaseFit.Forward.Cycles;

namespace PhaseFit.Forward;

/// <summary>
/// The phase equation under weak noise σξ on one rate: θ′ = ω + σ² Y(θ) + σ Z(θ) ∘ ξ. The noise is white, or has the correlation
/// e^(−|s|/τ) / 2τ, which tends to white as τ shrinks.
/// </summary>
/// <param name="Strength">σ.</param>
public sealed record NoiseMethod(double Strength)
{
    private const int AveragePoints = 4096;

    /// <summary>In radians: a spread of phase in one cycle at which the terms in σ⁴ begin to show.</summary>
    private const double Strong = 0.5;

    /// <summary>The variable to whose rate the noise is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>τ, in the model's unit of time; 0 is white noise.</summary>
    public double CorrelationTime { get; init => field = Option.Within(value, 0, 1e12, "The correlation time"); }

    /// <summary>
    /// The noise so far has left a deviation, whose correlation with the present noise is σ w. For the input's axis e,
    /// w′ = (J − 1/τ) w + e/2τ, and w = e/2 for white noise. The mean drift is σ² e·H w with H = ∇∇Θ. The part of w along the
    /// cycle is already in Z(θ) ∘ ξ, and the rest gives Y.
    /// </summary>
    /// <exception cref="UnanswerableException">The model is not smooth, or is too large.</exception>
    public NoiseEffect Reduce(Reduction reduction, CancellationToken cancellation = default)
    {
        var (cycle, input, tau) = (reduction.Cycle, reduction.Model.IndexOf(Input), CorrelationTime);
        double variance = Option.Finite(Strength * Strength, "The noise's variance");
        var hessian = PhaseHessian.Of(cycle, reduction.Budget(cancellation));
        var point = new CyclePoint(cycle);
        double[] white = [.. cycle.Scales.Sizes.Select((_, i) => i == input ? 0.5 : 0)];
        var coloured = tau == 0 ? null : Correlation(cycle, input, reduction.Budget(cancellation));
        double shift = Angle.Tabulate(AveragePoints, phase => Vectors.Dot(Row(phase), W(phase))).Average();
        double diffusion = variance * Angle.Tabulate(AveragePoints, phase =>
            point.At(phase).Z[input] * Vectors.Dot(point.Z, W(phase))).Average();
        double spread = Math.Sqrt(2 * diffusion * cycle.Period);
        return new(reduction.Variables[input].Name, Strength, tau, Y(_ => white), Y(W), variance * shift, diffusion)
        {
            Warnings = spread <= Strong ? [] : [WarningKind.StrongNoise.Raise(Invariant(
                $"The noise spreads the phase by {spread} rad in a cycle. The shift of the frequency is that for weak noise."))],
        };

        double[] W(double phase) => coloured?.At(phase) ?? white;

        double[] Row(double phase) => hessian.At(phase)[(input * cycle.Dimension)..((input + 1) * cycle.Dimension)];

        PeriodicCurve Y(Func<double, double[]> w) =>
            new(Angle.Tabulate(reduction.Grid, phase => Vectors.Dot(Row(phase), w(phase))
                - Vectors.Dot(Row(phase), point.At(phase).F) * Vectors.Dot(point.Z, w(phase)) / cycle.Omega));
    }

    private PeriodicSolution Correlation(LimitCycle cycle, int input, Budget budget)
    {
        double[] units = Array.ConvertAll(cycle.Scales.Sizes, size => size / cycle.Scales.Sizes[input]);
        return PeriodicSolution.Of(cycle, 1, units, null, budget, (at, w, rates) =>
        {
            for (int i = 0; i < w.Length; i++)
                rates[i] = at.Pushed(w, i) + ((i == input ? 0.5 : 0) - w[i]) / CorrelationTime;
        }) ?? throw new UnanswerableException("Noise that lasts for so many cycles is a slow input. Treat it as one.");
    }
}

/// <summary>What weak noise does to the phase.</summary>
public sealed record NoiseEffect
{
    internal NoiseEffect(
        string variable, double strength, double correlationTime, PeriodicCurve whiteY, PeriodicCurve y, double frequencyShift,
        double diffusion) =>
        (Variable, Strength, CorrelationTime, WhiteY, Y, FrequencyShift, Diffusion) =
            (variable, strength, correlationTime, whiteY, y, frequencyShift, diffusion);

    /// <summary>The variable that it acts on.</summary>
    public string Variable { get; }

    /// <summary>σ.</summary>
    public double Strength { get; }

    /// <summary>τ.</summary>
    public double CorrelationTime { get; }

    /// <summary>Y(θ) for white noise.</summary>
    public PeriodicCurve WhiteY { get; }

    /// <summary>Y(θ) at τ. Where τ and the relaxation time ρ are both short, it is the white Y over 1 + τ/ρ.</summary>
    public PeriodicCurve Y { get; }

    /// <summary>The change of the mean frequency, to order σ².</summary>
    public double FrequencyShift { get; }

    /// <summary>D: the phase's variance grows as 2Dt.</summary>
    public double Diffusion { get; }

    internal IReadOnlyList<Warning> Warnings { get; init; } = [];
}
