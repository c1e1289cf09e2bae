using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The terms of 2π − ωT_k = ∫ Z(θ) I dt + a_{k+1} − a_k. The columns are Z's, then the transient a's: the kernels before an
/// event, and the lead kernels after it, since an event is timed from a window of the signal round it. The same
/// columns of any other stimuli come last.
/// </summary>
internal sealed class ResponseDesign : IResponseColumns
{
    private const int Steps = SensitivityBasis.Steps, TrendTerms = 4, SweepTrendTerms = 2;

    private readonly double _leadCycles;
    private readonly (int First, int End)[] _trials;
    private readonly SweepClock? _sweeps;
    private readonly List<ResponseDesign> _others = [];

    public ResponseDesign(Experiment experiment, SensitivityBasis basis, bool transient)
        : this(experiment, basis, transient, firstColumn: 0)
    {
        foreach (var other in transient ? experiment.Others : [])
        {
            _others.Add(new(other, SensitivityBasis.For(other), transient, firstColumn: Columns));
            Columns += _others[^1].Columns;
        }
    }

    private ResponseDesign(Experiment experiment, SensitivityBasis basis, bool transient, int firstColumn)
    {
        (Experiment, Basis) = (experiment, basis);
        _leadCycles = experiment.Trials.Max(trial => trial.Phase.Account.EventReach) / Math.Tau;
        Kernels = transient ? TransientBasis.Kernels : [];
        FirstEnding = FirstLead + (transient && _leadCycles > 0 ? 2 + (int)(8 * _leadCycles) : 0);
        FirstTrend = FirstEnding + (transient ? 2 : 0);
        _sweeps = experiment.Trials[0].Sweeps;
        int trendTerms = _sweeps is not null ? SweepTrendTerms : experiment.Table.Trials > 1 ? TrendTerms : 0;
        FirstColumn = firstColumn;
        Columns = OwnColumns = FirstTrend + (transient && firstColumn == 0 ? trendTerms : 0);
        _trials = [.. experiment.Table.TrialRanges().SelectMany(trial => Enumerable.Repeat(trial, trial.End - trial.First))];
        IsFirstOrder = transient && experiment.Reach.IsPeriodic && basis.Cuts.Count > 0 && !experiment.HasPulses;
        AtNodes = IsFirstOrder ? basis.AtNodes : [.. basis.AtNodes.Select(WithKernels)];

        double[] WithKernels(double[] values, int node) => [.. values, .. KernelsAt((double)node / Steps)];
    }

    public Experiment Experiment { get; }

    public SensitivityBasis Basis { get; }

    /// <summary>Empty for a model without the transient.</summary>
    public IReadOnlyList<TransientKernel> Kernels { get; }

    public int Columns { get; }

    /// <summary>The columns before those of <see cref="Others"/>.</summary>
    public int OwnColumns { get; }

    /// <summary>The designs of the other stimuli, which have no trend. Empty for a model without the transient.</summary>
    public IReadOnlyList<ResponseDesign> Others => _others;

    /// <summary>Where its columns start, if it is one of another design's <see cref="Others"/>.</summary>
    public int FirstColumn { get; }

    public bool HasTransient => Kernels.Count > 0;

    /// <summary>
    /// Whether Z is the shift of the next event, and the kernels act only on later cycles. Under a periodic stimulus one cycle's
    /// input determines that of the cycle before, so any misfit can pass for a transient. Where the oscillator fires or switches,
    /// which wipes out most of a true one, it is therefore not taken out of Z.
    /// </summary>
    public bool IsFirstOrder { get; }

    /// <summary>The first column of the lead kernels.</summary>
    public int FirstLead => Basis.Columns + Kernels.Count;

    /// <summary>The first of the two columns of <see cref="PhaseSpread.EndingErrors"/>, which come with the transient.</summary>
    public int FirstEnding { get; }

    /// <summary>The first column of <see cref="Trend"/>, and the number of those that depend on the stimulus.</summary>
    public int FirstTrend { get; }

    /// <summary>At each node of the phase, the values of the first columns: those that act on the cycle itself.</summary>
    public double[][] AtNodes { get; }

    /// <summary>The advance that all stimuli give a cycle, in radians.</summary>
    public double Effect(double[] regressors, double[] coefficients) =>
        Vectors.Dot(regressors.AsSpan(0, FirstTrend), coefficients)
        + Vectors.Dot(regressors.AsSpan(OwnColumns), coefficients.AsSpan(OwnColumns));

    public double[] KernelsAt(double share) => [.. Kernels.Select(kernel => kernel.At(share))];

    /// <summary>Whether a column is zero if the stimulus does no more than leak into the signal.</summary>
    public bool IsResponse(int column) =>
        column < Basis.Columns || (column < FirstLead && Kernels[column - Basis.Columns].IsSlow);

    /// <summary>
    /// A slow course of the frequency that all trials share, as the wells of a plate do. Where they are all stimulated at the
    /// same time, it would pass for a response. The terms are cos(jπx), with x from 0 to 1 through cycle k's trial. Short
    /// sweeps get a parabola in the time of the cycle's start, since anything finer could stand in for Z itself.
    /// </summary>
    public void Trend(int k, Span<double> terms)
    {
        if (_sweeps is not null && !terms.IsEmpty)
        {
            terms[0] = 2 * _sweeps.ShareAt(Experiment.Table[k].Start) - 1;
            terms[1] = 1.5 * terms[0] * terms[0] - 0.5;
            return;
        }

        var (first, end) = _trials[k];
        for (int j = 0; j < terms.Length; j++)
            terms[j] = Math.Cos((j + 1) * Math.PI * (k - first + 0.5) / (end - first));
    }

    /// <summary>∫ cos((j + ½)πx) I dt over the window after an event of cycle k, with x from 0 to 1.</summary>
    public void Lead(int k, double eventTime, Span<double> integrals)
    {
        integrals = integrals[..(FirstEnding - FirstLead)];
        integrals.Clear();
        if (integrals.IsEmpty)
            return;
        Span<double> areas = stackalloc double[3 * integrals.Length];
        Experiment.StimulusOf(k).Slice(eventTime, eventTime + _leadCycles * Experiment.Table.LocalPeriod(k), areas);
        for (int s = 0; s < areas.Length; s++)
        {
            for (int j = 0; j < integrals.Length && areas[s] != 0; j++)
                integrals[j] += areas[s] * Math.Cos((j + 0.5) * Math.PI * (s + 0.5) / areas.Length);
        }
    }
}
