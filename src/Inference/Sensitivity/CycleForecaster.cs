using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Runs the mean phase from a cycle's start under the recorded stimulus. By optional stopping, 2π − ω E[T] = ∫ E[Z(θ)] I dt with
/// Z = 0 after the cycle's end, so the expected advance is linear in the coefficients along that path.
/// </summary>
internal sealed class CycleForecaster
{
    /// <summary>The length of a course of the phase's shift, which is given at each of <see cref="SlotsPerPeriod"/>.</summary>
    public const int Slots = SlotsPerPeriod * LongestCycle + 1;

    private const int Steps = SensitivityBasis.Steps, PiecesPerPeriod = 8, SlotsPerPeriod = 32;

    // A phase that has not come round after this many periods has stalled.
    private const int LongestCycle = 3;

    private readonly ResponseDesign _design;
    private readonly int _slices;
    private readonly Lazy<Expectations> _underPulses, _underFluctuations;
    private readonly Lazy<double[][]> _kernelsAtSlices;
    private readonly double[] _coefficients;

    /// <param name="design">The columns.</param>
    /// <param name="coefficients">Their values, which steer the path.</param>
    /// <param name="jitter">The standard deviation of a cycle's advance about its forecast, in radians.</param>
    public CycleForecaster(ResponseDesign design, double[] coefficients, double jitter)
    {
        (_design, _coefficients) = (design, coefficients);
        _slices = PiecesPerPeriod * ((int)Math.Clamp(2 * design.Experiment.SamplesPerCycle, 32, Steps) / PiecesPerPeriod);
        _underPulses = new(() => Expect(new(jitter, step: 1), survives: true));
        _underFluctuations = new(() => Expect(new(jitter, (double)Steps / _slices), survives: false));
        _kernelsAtSlices = new(() =>
            [.. Enumerable.Range(0, _slices).Select(slice => design.KernelsAt((slice + 0.5) / _slices))]);
    }

    /// <summary>The regressors lack the transient of earlier cycles, which the caller knows.</summary>
    /// <param name="k">The cycle.</param>
    /// <param name="period">Its expected length without its own stimulus, in seconds.</param>
    /// <param name="forecast">Is filled.</param>
    /// <param name="foreign">The course of the shift that other stimuli give the phase, in nodes; empty for none.</param>
    /// <param name="own">Gets the course of this stimulus's shift, unless it is empty.</param>
    public void Foresee(int k, double period, CycleForecast forecast, ReadOnlySpan<double> foreign, Span<double> own)
    {
        own.Clear();
        if (_design.Experiment.StimulusOf(k).IsPulsed)
            UnderPulses(k, period, forecast, foreign, own);
        else
            UnderFluctuations(k, period, forecast, foreign, own);
    }

    // The shift in a course at the time when the free phase is at some node.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShiftAt(ReadOnlySpan<double> course, double freePhase) =>
        course.IsEmpty ? 0 : PhaseSpread.Read(course, freePhase * SlotsPerPeriod / Steps);

    // A course keeps a shift from that time on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Record(Span<double> course, double freePhase, double shift)
    {
        if (!course.IsEmpty)
            course[Math.Min(Slots, (int)Math.Ceiling(freePhase * SlotsPerPeriod / Steps))..].Fill(shift);
    }

    // An event may trigger the next pulse, so only the pulses before the cycle's end count, each given that the cycle lasted
    // until then. A whole pulse acts at the phase that it meets, and a longer one takes midpoint steps.
    private void UnderPulses(int k, double period, CycleForecast forecast, ReadOnlySpan<double> foreign, Span<double> own)
    {
        var (spread, columns, immediate, _) = _underPulses.Value;
        var cycle = _design.Experiment.Table[k];
        Span<double> weights = stackalloc double[columns.Length], lagged = stackalloc double[columns.Length];
        double shift = 0, nonlinearity = 0;
        foreach (var kick in _design.Experiment.StimulusOf(k).KicksWithin(cycle))
        {
            double freePhase = Steps * (kick.Time - cycle.Start) / period, push = kick.Area * PhaseSpread.NodesPerRadian;
            double met = freePhase + shift + ShiftAt(foreign, freePhase);
            double acting = kick.IsWhole ? met : met + 0.5 * push * PhaseSpread.Read(immediate, met);
            double response = PhaseSpread.Read(immediate, acting);
            PhaseSpread.Deposit(weights, acting, kick.Area);
            PhaseSpread.Deposit(lagged, acting, kick.Area * spread.SurvivorLag(met));
            shift += push * response;
            Record(own, freePhase, shift);
            nonlinearity += kick.Area * (response - PhaseSpread.Read(immediate, freePhase));
        }

        Sum(weights, columns, forecast.Regressors);
        _design.Lead(k, cycle.End, forecast.Regressors.AsSpan(_design.FirstLead));
        forecast.Regressors.AsSpan(_design.Basis.Columns.._design.FirstEnding).CopyTo(forecast.Displacement);
        forecast.Nonlinearity = nonlinearity;
        forecast.SurvivorBias = lagged.ContainsAnyExcept(0) ? new double[_design.Columns] : null;
        if (forecast.SurvivorBias is { } bias)
            Sum(lagged, columns, bias);
    }

    private void UnderFluctuations(int k, double period, CycleForecast forecast, ReadOnlySpan<double> foreign, Span<double> own)
    {
        var (_, columns, _, endings) = _underFluctuations.Value;
        Span<double> weights = stackalloc double[columns.Length];
        var (shift, nonlinearity) = Follow(k, period, weights, foreign, own);
        Sum(weights, columns, forecast.Regressors);
        forecast.Nonlinearity = nonlinearity;
        forecast.SurvivorBias = null;
        if (!_design.HasTransient)
            return;
        var cycle = _design.Experiment.Table[k];
        Sum(weights, endings, forecast.Regressors.AsSpan(_design.FirstEnding));
        _design.Lead(k, cycle.Start + period * (1 - shift / Math.Tau), forecast.Regressors.AsSpan(_design.FirstLead));

        // The next cycle starts from the real event, so what it inherits is read along the cycle as it was observed.
        Span<double> areas = stackalloc double[_slices];
        _design.Experiment.Slice(k, areas);
        Sum(areas, _kernelsAtSlices.Value, forecast.Displacement);
        _design.Lead(k, cycle.End, forecast.Displacement.AsSpan(_design.Kernels.Count));
    }

    // Midpoint steps, for as long as the cycle might last, wherever it really ended. The weights get the stimulus at each node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Shift, double Nonlinearity) Follow(
        int k, double period, Span<double> weights, ReadOnlySpan<double> foreign, Span<double> own)
    {
        double[] immediate = _underFluctuations.Value.Immediate;
        var stimulus = _design.Experiment.StimulusOf(k);
        Span<double> areas = stackalloc double[_slices / PiecesPerPeriod];
        double start = _design.Experiment.Table[k].Start, piece = period / PiecesPerPeriod, step = (double)Steps / _slices;
        double phase = 0, freePhase = 0, linearShift = 0;
        for (int part = 0; part < PiecesPerPeriod * LongestCycle; part++)
        {
            if (!(Math.Min(phase + ShiftAt(foreign, freePhase), freePhase) < weights.Length - 1))
                break;
            stimulus.Slice(start + part * piece, start + (part + 1) * piece, areas);
            foreach (double area in areas)
            {
                double push = area * PhaseSpread.NodesPerRadian, met = phase + 0.5 * step + ShiftAt(foreign, freePhase);
                double midway = met + 0.5 * push * PhaseSpread.Read(immediate, met);
                PhaseSpread.Deposit(weights, midway, area);
                phase += step + push * PhaseSpread.Read(immediate, midway);
                linearShift += push * PhaseSpread.Read(immediate, freePhase + 0.5 * step);
                freePhase += step;
                Record(own, freePhase, phase - freePhase);
            }
        }

        double shift = phase - freePhase + ShiftAt(foreign, freePhase);
        return (shift / PhaseSpread.NodesPerRadian, (phase - freePhase - linearShift) / PhaseSpread.NodesPerRadian);
    }

    // Σ weight · row, and zero past the rows' end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(ReadOnlySpan<double> weights, double[][] rows, Span<double> sum)
    {
        sum.Clear();
        var target = sum[..rows[0].Length];
        int i = 0;
        for (; i + 4 <= weights.Length; i += 4)
        {
            if (weights[i] != 0 || weights[i + 1] != 0 || weights[i + 2] != 0 || weights[i + 3] != 0)
                Vectors.AddFourScaled(target, weights.Slice(i, 4), rows.AsSpan(i, 4));
        }

        for (; i < weights.Length; i++)
            Vectors.AddScaled(target, weights[i], rows[i]);
    }

    private Expectations Expect(PhaseSpread spread, bool survives)
    {
        double[][] columns = spread.Expect(_design.AtNodes, survives);
        return new(spread, columns, Array.ConvertAll(columns, row => Vectors.Dot(row, _coefficients)), spread.EndingErrors());
    }

    /// <summary>Against the mean phase: each column, Z plus the transient, and the errors of the cycles' ends.</summary>
    private sealed record Expectations(PhaseSpread Spread, double[][] Columns, double[] Immediate, double[][] Endings);
}
