using System.Numerics.Tensors;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Patterns;

/// <summary>
/// A periodic pattern as one oscillator. Its state is read at one point, and its Z is ∫ Z(r; θ) dr, the response to input that is
/// the same everywhere.
/// </summary>
internal sealed class PatternCycle : Rhythm
{
    /// <summary>The periods spent on the multipliers, and the size in peaks of the deviations that find them.</summary>
    private const int Applications = 14;

    private const double Nudge = 1e-7;

    /// <summary>Exponent × period. The lattice itself pins a free pattern about this weakly.</summary>
    private const double Neutral = 2e-3;

    /// <summary>Exponent × period. Slower deviations crowd together, so that their exponents may not converge.</summary>
    private const double Slow = 0.05;

    /// <summary>Γ is computed at so many phase differences, each a mean over as many phases.</summary>
    private const int AveragePoints = 128;

    private readonly double[][] _states, _uniform;

    private PatternCycle(Medium medium, PatternOrbit orbit, PatternAdjoint adjoint, double[] logs, Warning[] warnings)
    {
        (Medium, Orbit, Adjoint, CellError) = (medium, orbit, adjoint, new(medium, orbit, adjoint.Film));
        var probe = new Probe(medium, orbit);
        (_states, Origin) = (probe.States, probe.Origin);
        _uniform = [.. medium.Variables.Select((_, i) => Array.ConvertAll(
            adjoint.Film.Frames, frame => medium.Lattice.Volume * TensorPrimitives.Sum<double>(frame.AsSpan(medium.Part(i)))))];
        Scales = new(orbit.Sizes, orbit.Sizes, new bool[orbit.Sizes.Length]);
        Findings = new(
            Array.ConvertAll(logs, log => log / Period), orbit.Closure, adjoint.Normalisation, adjoint.Error, probe.Landmark)
        { Warnings = [.. warnings, .. CellError.Warnings()] };
    }

    public Medium Medium { get; }

    public PatternOrbit Orbit { get; }

    public PatternAdjoint Adjoint { get; }

    public CellError CellError { get; }

    /// <summary>Phase 0, as a phase of the films.</summary>
    public double Origin { get; }

    public override SystemKind Kind => SystemKind.Pattern;

    public override double Period => Orbit.Period;

    public override Scales Scales { get; }

    public override Findings Findings { get; }

    public override int StepsPerPeriod => Orbit.Steps;

    public override bool HasFullDynamics => false;

    public override Accuracy Accuracy => new(Inexact: 3e-3, Wrong: 0.03, Average: 3e-3);

    /// <exception cref="UnanswerableException">The start leads to no pattern that repeats and attracts.</exception>
    public static PatternCycle Of(Medium medium, Action<string, double>? progress, CancellationToken cancellation)
    {
        var search = new PatternSearch(medium, progress, cancellation);
        var orbit = search.Find();
        var (leading, logs) = Multipliers(medium, orbit, progress, cancellation);
        if (leading > -Neutral)
        {
            throw new UnanswerableException(Invariant($"The pattern has period {orbit.Period}, but ") + (leading < Neutral
                ? "is free to drift or has parts that are not coupled, so one phase does not describe it. Pin it with a gradient "
                    + "or a patch of other kinetics, and see that a variable diffuses."
                : "is unstable, and holds only by symmetry. Give it an uneven starting shape."));
        }

        List<Warning> warnings = medium.WantedStep > search.StableStep
            ? [WarningKind.StepShortened.Raise(
                Invariant($"The step dt = {medium.WantedStep.Value} would be unstable on this grid, ")
                + Invariant($"so it was shortened to {orbit.Period / orbit.Steps}."))]
            : [];
        if (logs.Length == 0 && leading > -Slow)
        {
            warnings.Add(WarningKind.WeaklyAttracting.Raise(Invariant(
                $"A deviation takes over {1 / Slow} cycles to fall by e, so the phase model holds only for very weak input.")));
        }

        return new(medium, orbit, new(medium, orbit, leading, progress, cancellation), logs, [.. warnings]);
    }

    public override void State(double phase, Span<double> state) => Read(_states, phase, state);

    public override void Z(double phase, Span<double> z) => Read(_uniform, phase, z);

    public override double[] Mesh() => Angle.Tabulate(_states[0].Length, phase => Angle.Wrap(phase - Origin));

    /// <summary>Γ(φ) = ⟨∫ Z(r; ψ + φ)·G(X(r; ψ + φ), X(r; ψ)) dr⟩ over ψ, for two media that touch at every point.</summary>
    public override (double[] Values, double Error) Average(Perturbation terms, int grid)
    {
        int stride = Orbit.Film.Frames.Length / AveragePoints;
        var kernel = Medium.KernelOf(terms.Terms);
        double[] added = new double[Medium.Size], all = new double[grid == 1 ? 1 : AveragePoints], half = new double[all.Length];
        double size = 0;
        for (int target = 0; target < AveragePoints; target++)
        {
            for (int k = 0; k < all.Length; k++)
            {
                int source = (target - k + AveragePoints) % AveragePoints;
                kernel.Evaluate(Orbit.Film.Frames[target * stride], Orbit.Film.Frames[source * stride], added);
                double share = TensorPrimitives.Dot<double>(Adjoint.Film.Frames[target * stride], added)
                    * Medium.Lattice.Volume / AveragePoints;
                all[k] += share;
                half[k] += target % 2 == 0 ? 2 * share : 0;
                size = Math.Max(size, Math.Abs(share));
            }
        }

        return double.IsFinite(size)
            ? (Angle.Tabulate(grid, phase => Cubic.Periodic(all, phase)),
                size == 0 ? 0 : all.Zip(half, (a, b) => Math.Abs(a - b)).Max() / Math.Max(all.Max(Math.Abs), size))
            : throw Responses.Averaging.Undefined();
    }

    /// <summary>The monodromy is the difference that a small deviation makes to one period of the full equations.</summary>
    private static (double Leading, double[] Converged) Multipliers(
        Medium medium, PatternOrbit orbit, Action<string, double>? progress, CancellationToken cancellation)
    {
        var stepper = new FieldStepper(medium.Size, (_, field, rates) => medium.Rates(field, rates), cancellation);
        double[] start = orbit.Film.Frames[0], end = [.. start];
        double[] units = [.. start.Select((_, k) => Nudge * Math.Sqrt(medium.Size) * orbit.Sizes[k / medium.Lattice.Cells])];
        stepper.Advance(end, orbit.Period, orbit.Steps);
        int done = 0;
        return Arnoldi.Logs(deviation =>
        {
            progress?.Invoke("Testing the pattern's stability", done++ / (Applications + 1.0));
            double[] moved = [.. start.Select((value, k) => value + units[k] * deviation[k])];
            stepper.Advance(moved, orbit.Period, orbit.Steps);
            return [.. moved.Select((value, k) => (value - end[k]) / units[k])];
        }, [.. medium.RatesAt(start).Zip(units, (rate, unit) => rate / unit)], Applications);
    }

    private void Read(double[][] series, double phase, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = Cubic.Periodic(series[i], phase + Origin);
    }
}
