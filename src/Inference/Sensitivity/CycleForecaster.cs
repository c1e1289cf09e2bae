using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>One cycle as the model foresees it from its start.</summary>
/// <param name="Regressors">For each column, the advance that a unit coefficient is expected to give this cycle.</param>
/// <param name="Displacement">For each of the transient's columns, what this cycle's stimulus left at its closing event.</param>
internal sealed record CycleForecast(double[] Regressors, double[] Displacement)
{
    /// <summary>
    /// The expected product of each regressor with the cycle's noise; null for zero. Only a slow cycle can hold a late pulse.
    /// </summary>
    public double[]? SurvivorBias { get; init; }

    /// <summary>The part of the advance, in radians, that is of second or higher order in the stimulus.</summary>
    public double Nonlinearity { get; init; }
}

/// <summary>
/// Runs the mean phase from a cycle's start under the recorded stimulus. By optional stopping, 2π − ω E[T] = ∫ E[Z(θ)] I dt with
/// Z = 0 after the cycle's end, so the expected advance is linear in the coefficients along that path.
/// </summary>
internal sealed class CycleForecaster
{
    private const int Steps = SensitivityBasis.Steps, PiecesPerPeriod = 8;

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
    public CycleForecast Of(int k, double period) =>
        _design.Experiment.StimulusOf(k).IsPulsed ? UnderPulses(k, period) : UnderFluctuations(k, period);

    // An event may trigger the next pulse, so only the pulses before the cycle's end count, each given that the cycle lasted
    // until then. A whole pulse acts at the phase that it meets, and a longer one takes midpoint steps.
    private CycleForecast UnderPulses(int k, double period)
    {
        var (spread, columns, immediate, _) = _underPulses.Value;
        var cycle = _design.Experiment.Table[k];
        double[] weights = new double[columns.Length], lagged = new double[columns.Length];
        double shift = 0, nonlinearity = 0;
        foreach (var kick in _design.Experiment.StimulusOf(k).KicksWithin(cycle))
        {
            double freePhase = Steps * (kick.Time - cycle.Start) / period, push = kick.Area * PhaseSpread.NodesPerRadian;
            double met = freePhase + shift, acting = kick.IsWhole ? met : met + 0.5 * push * PhaseSpread.Read(immediate, met);
            double response = PhaseSpread.Read(immediate, acting);
            PhaseSpread.Deposit(weights, acting, kick.Area);
            PhaseSpread.Deposit(lagged, acting, kick.Area * spread.SurvivorLag(met));
            shift += push * response;
            nonlinearity += kick.Area * (response - PhaseSpread.Read(immediate, freePhase));
        }

        double[] regressors = WeightedSum(weights, columns, _design.Columns);
        _design.Lead(k, cycle.End, regressors.AsSpan(_design.FirstLead));
        return new(regressors, regressors[_design.Basis.Columns..])
        {
            Nonlinearity = nonlinearity,
            SurvivorBias = lagged.AsSpan().ContainsAnyExcept(0) ? WeightedSum(lagged, columns, _design.Columns) : null,
        };
    }

    // Midpoint steps, for as long as the cycle might last, wherever it really ended.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CycleForecast UnderFluctuations(int k, double period)
    {
        var (spread, columns, immediate, endings) = _underFluctuations.Value;
        var stimulus = _design.Experiment.StimulusOf(k);
        var weights = new double[columns.Length];
        Span<double> areas = stackalloc double[_slices / PiecesPerPeriod];
        double start = _design.Experiment.Table[k].Start, piece = period / PiecesPerPeriod, step = (double)Steps / _slices;
        double phase = 0, freePhase = 0, linearShift = 0;
        for (int part = 0; part < PiecesPerPeriod * LongestCycle && Math.Min(phase, freePhase) < spread.LastNode; part++)
        {
            stimulus.Slice(start + part * piece, start + (part + 1) * piece, areas);
            foreach (double area in areas)
            {
                double push = area * PhaseSpread.NodesPerRadian, met = phase + 0.5 * step;
                double midway = met + 0.5 * push * PhaseSpread.Read(immediate, met);
                PhaseSpread.Deposit(weights, midway, area);
                phase += step + push * PhaseSpread.Read(immediate, midway);
                linearShift += push * PhaseSpread.Read(immediate, freePhase + 0.5 * step);
                freePhase += step;
            }
        }

        double[] regressors = WeightedSum(weights, columns, _design.Columns);
        if (_design.HasTransient)
            WeightedSum(weights, endings, endings[0].Length).CopyTo(regressors, _design.FirstEnding);
        double shift = phase - freePhase;
        _design.Lead(k, start + period * (1 - shift / Steps), regressors.AsSpan(_design.FirstLead));
        return new(regressors, ObservedDisplacement(k)) { Nonlinearity = (shift - linearShift) / PhaseSpread.NodesPerRadian };
    }

    // The next cycle starts from the real event, so what it inherits is read along the cycle as it was observed.
    private double[] ObservedDisplacement(int k)
    {
        if (!_design.HasTransient)
            return [];
        var areas = new double[_slices];
        _design.Experiment.Slice(k, areas);
        double[] displacement = WeightedSum(areas, _kernelsAtSlices.Value, _design.Columns - _design.Basis.Columns);
        _design.Lead(k, _design.Experiment.Table[k].End, displacement.AsSpan(_design.Kernels.Count));
        return displacement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] WeightedSum(double[] weights, double[][] rows, int length)
    {
        var sum = new double[length];
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] != 0)
                Vectors.AddScaled(sum.AsSpan(0, rows[i].Length), weights[i], rows[i]);
        }

        return sum;
    }

    private Expectations Expect(PhaseSpread spread, bool survives)
    {
        double[][] columns = spread.Expect(_design.AtNodes, survives);
        return new(spread, columns, Array.ConvertAll(columns, row => Vectors.Dot(row, _coefficients)), spread.EndingErrors());
    }

    /// <summary>Against the mean phase: each column, Z plus the transient, and the errors of the cycles' ends.</summary>
    private sealed record Expectations(PhaseSpread Spread, double[][] Columns, double[] Immediate, double[][] Endings);
}
