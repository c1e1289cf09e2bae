using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions.Studies;

/// <summary>What periodic forcing does to an oscillator, by averaging and by simulation. NaN is a value not simulated.</summary>
internal sealed class ForcingStudy
{
    private const int GammaPoints = 24, SlipPoints = 14, StairPoints = 400, StairPeriods = 80;

    /// <summary>A run lasts for this many of the slips that a detuning of half the range would cause.</summary>
    private const double Slips = 8;

    /// <summary>The slips are shown out to this many widths on either side of the range's middle.</summary>
    private const double Reach = 1.3;

    /// <summary>A range below this share of the input's reach is the grid's rounding error.</summary>
    private const double Vanishing = 1e-6;

    /// <summary>The staircase runs from ω/3.4 to 3.4 ω, which holds the tongues from 3:1 to 1:3.</summary>
    public const double StairSpan = 3.4;

    private static readonly Ratio[] Resonances = [new(3, 1), new(2, 1), new(3, 2), new(1, 1), new(2, 3), new(1, 2), new(1, 3)];

    private readonly ForcedRuns _runs;

    /// <param name="subject">The oscillator.</param>
    /// <param name="forcing">The input.</param>
    /// <param name="ratio">The resonance.</param>
    /// <param name="frequency">Of the input, in rad/s; null is the middle of the range.</param>
    /// <param name="isBalanced">Whether the best waveforms must have no mean.</param>
    public ForcingStudy(Subject subject, Forcing forcing, Ratio ratio, double? frequency, bool isBalanced = false)
    {
        (Subject, Forcing, Ratio) = (subject, forcing, ratio);
        var model = subject.Model;
        Gamma = Entrainment.Average(model, forcing, ratio);
        (Range, _runs) = (CircleFlow.Range(Gamma), new(subject, forcing, ratio));
        double reach = forcing.Waveform.Rms * model.Z.Rms;
        if (reach > model.Omega || Range.Highest.Upper >= model.Omega)
        {
            throw new UnanswerableException(Invariant($"The forcing moves the phase {reach / model.Omega} times as fast as it ")
                + "turns by itself, which no phase reduction describes. Weaken it tenfold.");
        }

        CanLock = Range.Width.Value > Vanishing * reach;
        Detuning = frequency is { } given ? Entrainment.Detuning(model, given, ratio) : Middle;
        Drift = Gamma.Lifted(model.OmegaError);
        States = CanLock ? CircleFlow.States(Drift, Detuning) : [];
        Slip = Drift.IntervalOf(gamma => CircleFlow.Slip(gamma, Detuning));
        Tongues = [.. Resonances.Union([ratio]).Select(each => (each, Entrainment.LockingRange(model, forcing, each)))];
        Widest = Entrainment.WidestLocking(model, forcing.Waveform.Rms);
        var widest = Entrainment.LockingRange(model, Widest);
        Warnings.AddRange(Doubts.IfStrong(subject, reach, "The forcing"));

        // Beyond a quarter of the frequency, other resonances are nearer than this one.
        if (Math.Abs(Detuning - Middle) > Math.Max(Range.Width.Value, model.Omega / 4))
        {
            Warnings.Add(WarningKind.FarFromResonance.Raise(
                $"The frequency is far from the {ratio} resonance, where averaging holds. See the staircase, and choose "
                    + "another ratio."));
        }

        Staircase = Climb();
        var (lowest, highest) = Edges(Widest, Ratio.OneToOne, widest, 1);
        (WidestWidth, SimulatedWidest) = (widest.Width, highest - lowest);
        if (!CanLock)
            return;
        Simulate();

        // Without a frequency, the least power is for the farther end of the given input's range.
        double farthest = -Range.Lowest.Value > Range.Highest.Value * (1 + Vanishing) ? Range.Lowest.Value : Range.Highest.Value;
        Waveforms = new(this, frequency is null ? farthest : Detuning, isBalanced);
    }

    public Subject Subject { get; }

    public Forcing Forcing { get; }

    public Ratio Ratio { get; }

    public UncertainCurve Gamma { get; }

    /// <inheritdoc cref="Entrainment.WithOmegaError"/>
    public UncertainCurve Drift { get; }

    public DetuningRange Range { get; }

    /// <summary>Whether the input has a harmonic that meets one of Z's at this ratio.</summary>
    public bool CanLock { get; }

    /// <summary>At the frequency that was asked about, as are the states and the slip.</summary>
    public double Detuning { get; }

    public IReadOnlyList<LockedState> States { get; }

    public Interval Slip { get; }

    public IReadOnlyList<(Ratio Ratio, DetuningRange Range)> Tongues { get; }

    /// <summary>The waveform of the same RMS with the widest 1:1 range.</summary>
    public Forcing Widest { get; }

    public Interval WidestWidth { get; }

    public double SimulatedWidest { get; }

    /// <summary>The turns for each period of the input, by the phase model without averaging.</summary>
    public (double Frequency, double Turns)[] Staircase { get; }

    public (double Phase, double Gamma)[] SimulatedGamma { get; private set; } = [];

    public (double Lowest, double Highest) SimulatedRange { get; private set; } = (double.NaN, double.NaN);

    public (double Lowest, double Highest) SimulatedAtHalf { get; private set; } = (double.NaN, double.NaN);

    public (double Detuning, double Slip)[] SimulatedSlips { get; private set; } = [];

    /// <summary>At the frequency that was asked about: φ at even times, and the time between them.</summary>
    public (double Slip, double[] Phases, double Spacing) SimulatedRun { get; private set; } = (double.NaN, [], 0);

    /// <summary>Null where the input cannot lock.</summary>
    public WaveformStudy? Waveforms { get; }

    public List<Warning> Warnings { get; } = [];

    private double Middle => (Range.Lowest.Value + Range.Highest.Value) / 2;

    /// <summary>The input's frequency at a detuning, in rad/s.</summary>
    public double Frequency(double detuning) => _runs.Frequency(detuning);

    /// <summary>Evenly spaced detunings round the range, at which the input's frequency is still above zero.</summary>
    public double[] Detunings(int count) => [.. Enumerable.Range(0, count)
        .Select(k => Middle + Reach * Range.Width.Value * (2.0 * k / (count - 1) - 1))
        .Where(detuning => detuning < ForcedRuns.LargestDetuning * Subject.Model.Omega)];

    private (double, double) Edges(Forcing forcing, Ratio ratio, DetuningRange range, double factor)
    {
        var runs = new ForcedRuns(Subject, forcing.Times(factor), ratio);
        double width = factor * range.Width.Value;
        return (runs.Edge(factor * range.Lowest.Value, width, +1), runs.Edge(factor * range.Highest.Value, width, -1));
    }

    private void Simulate()
    {
        double width = Range.Width.Value;
        SimulatedGamma = Parallelism.Map(GammaPoints, k =>
        {
            var (phase, rate) = _runs.Drift(Math.Tau * k / GammaPoints, Middle);
            return (phase, rate - Middle);
        }, default);
        (SimulatedRange, SimulatedAtHalf) = (Edges(Forcing, Ratio, Range, 1), Edges(Forcing, Ratio, Range, 0.5));
        Warnings.AddRange(Check("lowest", Range.Lowest, SimulatedRange.Lowest)
            .Concat(Check("highest", Range.Highest, SimulatedRange.Highest)).DistinctBy(warning => warning.Code));

        // Between two readings the input shifts the phase by half a radian at most, unless one beat does more.
        double beat = Ratio.TargetTurns * Subject.Period, beats = Slips * Math.Tau / (width / 2) / beat;
        int stride = (int)Math.Clamp(0.5 / (beat * Gamma.Mean.Peak), 1, Math.Max(1, beats));
        int readings = (int)Math.Max(StairPeriods, beats / stride);
        double runs = Subject.AffordableCycles / (beats * Ratio.TargetTurns * Ratio.SourceTurns);
        double[] detunings = runs >= SlipPoints / 2 ? Detunings((int)Math.Min(SlipPoints, runs)) : [];
        SimulatedSlips =
            Parallelism.Map(detunings.Length, k => (detunings[k], _runs.Run(detunings[k], readings, stride).Slip), default);
        if (runs >= 1 && Detuning < ForcedRuns.LargestDetuning * Subject.Model.Omega)
        {
            var (slip, phases) = _runs.Run(Detuning, readings, stride);
            SimulatedRun = (slip, phases, stride * _runs.Beat(Detuning));
        }
    }

    private IEnumerable<Warning> Check(string end, Interval predicted, double simulated) =>
        Doubts.IfApart(
            Subject, $"the range's {end} detuning", predicted.Value, Interval.WithMargin(simulated, 0), Range.Width.Value);

    private (double, double)[] Climb()
    {
        var runs = new ForcedRuns(new(Subject.Model), Forcing, Ratio.OneToOne);
        return Parallelism.Map(StairPoints, k =>
        {
            double frequency = Subject.Model.Omega * Math.Pow(StairSpan, 2.0 * k / (StairPoints - 1) - 1);
            return (frequency, 1 + runs.Run(Subject.Model.Omega - frequency, StairPeriods, 1).Slip / frequency);
        }, default);
    }
}
