using System.Buffers;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The regressors of 2π − ωT_k = ∫ Z(θ(t)) I(t) dt + a_{k+1} − a_k. The columns are Z's, then the transient a's: the kernels
/// before an event, and those after it, since an event is timed from a window of the signal round it.
/// </summary>
internal sealed class ResponseDesign : ICycleDesign
{
    private const int Steps = SensitivityBasis.Steps, PieceCycles = 128, BatchCycles = 16 * PieceCycles;

    private readonly Experiment _experiment;
    private readonly double[] _kernels, _multipliers, _basisMeans;
    private readonly double _reach;
    private readonly int _stride;

    public ResponseDesign(Experiment experiment, SensitivityBasis basis, bool transient)
    {
        (_experiment, Basis) = (experiment, basis);
        _reach = experiment.Trials.Max(trial => trial.Phase.Account.EventReach) / Math.Tau;
        FirstLead = basis.Columns + (transient ? TransientBasis.Kernels.Count : 0);
        Columns = FirstLead + (transient && _reach > 0 ? 2 + (int)(8 * _reach) : 0);
        _multipliers = [.. TransientBasis.Kernels.Select(kernel => kernel.Multiplier)];
        _stride = CycleIntegrals.Stride(FirstLead);
        _kernels = new double[(Steps + 1) * _stride];
        _basisMeans = new double[basis.Columns];
        for (int node = 0; node <= Steps; node++)
        {
            var kernels = _kernels.AsSpan(node * _stride, FirstLead);
            basis.AtNode(node).CopyTo(kernels);
            for (int j = basis.Columns; j < FirstLead; j++)
                kernels[j] = TransientBasis.Kernels[j - basis.Columns].At((double)node / Steps);
            Vectors.AddScaled(_basisMeans, (node is 0 or Steps ? 0.5 : 1) / Steps, basis.AtNode(node));
        }
    }

    public SensitivityBasis Basis { get; }

    public CycleTable Table => _experiment.Table;

    public int Columns { get; }

    public bool HasTransient => Columns > Basis.Columns;

    /// <summary>The first column of the kernels that follow an event.</summary>
    public int FirstLead { get; }

    public double Energy(int k) => _experiment.Energy(k);

    public IEnumerable<double[]> Rows(int[] cycles, double[] coefficients)
    {
        double[] z = Basis.Combine(coefficients), row = new double[Columns + 2];
        double[] displacement = new double[Columns], integrals = ArrayPool<double>.Shared.Rent(BatchCycles * _stride);
        for (int i = 0; i < cycles.Length; i++)
        {
            int k = cycles[i];
            if (i % BatchCycles == 0)
                Integrate(cycles, i, z, integrals);
            Array.Clear(row);
            integrals.AsSpan(i % BatchCycles * _stride, FirstLead).CopyTo(row);
            if (i == 0 || cycles[i - 1] != k - 1 || !Table.Follows(k))
            {
                Array.Clear(displacement);
                Lead(k, Table[k].Start, displacement.AsSpan(FirstLead));
            }

            Lead(k, Table[k].End, row.AsSpan(FirstLead..Columns));
            row[^1] = Difference(row, displacement, coefficients);

            // A long cycle collects more of a stimulus whose mean is not zero. Left in, that would fake a delay.
            double surplus = _experiment.LocalLevel(k) * (Table[k].Length - Table.LocalPeriod(k));
            Vectors.AddScaled(row.AsSpan(0, Basis.Columns), -surplus, _basisMeans);
            yield return row;
        }

        ArrayPool<double>.Shared.Return(integrals);
    }

    /// <summary>
    /// Each cycle's length as the model foresees it at the cycle's start, with the frequency taken from its neighbours. Unlike a
    /// row, this never looks at where the cycle really ended.
    /// </summary>
    public double[] Predict(int[] cycles, double[] coefficients)
    {
        double[] effects = new double[cycles.Length], inherited = new double[cycles.Length], kernel = new double[Steps + 1];
        foreach (var (i, row) in Rows(cycles, coefficients).Index())
            (effects[i], inherited[i]) = (Vectors.Dot(coefficients, row), row[^1]);
        var transient = coefficients.AsSpan(Basis.Columns..FirstLead);
        for (int node = 0; node <= Steps; node++)
            kernel[node] = Vectors.Dot(transient, _kernels.AsSpan(node * _stride + Basis.Columns));
        return new CyclePredictor(_experiment, Basis.Combine(coefficients), kernel).Lengths(cycles, effects, inherited);
    }

    /// <summary>The part of a batch's rows that does not depend on the rows before.</summary>
    private void Integrate(int[] cycles, int first, double[] z, double[] integrals)
    {
        const int Together = CycleIntegrals.Together;
        Parallelism.InPieces(Math.Min(BatchCycles, cycles.Length - first), PieceCycles, (from, to) =>
        {
            var integrator = new CycleIntegrals(_experiment, _kernels, z);
            for (int i = from; i < to; i += Together)
                integrator.Find(cycles.AsSpan(first + i, Math.Min(Together, to - i)), integrals.AsSpan(i * _stride));
        });
    }

    // ∫ cos((j + ½)πx) I dt over the reach after an event, with x from 0 to 1: each kernel ends at zero.
    private void Lead(int k, double time, Span<double> integrals)
    {
        integrals.Clear();
        Span<double> areas = stackalloc double[3 * integrals.Length];
        if (integrals.IsEmpty || !_experiment.StimulusOf(k).Slice(time, time + _reach * Table.LocalPeriod(k), areas))
            return;
        for (int s = 0; s < areas.Length; s++)
        {
            for (int j = 0; j < integrals.Length && areas[s] != 0; j++)
                integrals[j] += areas[s] * Math.Cos((j + 0.5) * Math.PI * (s + 0.5) / areas.Length);
        }
    }

    // Turns this cycle's own part of a_{k+1} into a_{k+1} − a_k, and keeps a_{k+1} for the next cycle. It returns the advance
    // that the stimulus outside this cycle causes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Difference(double[] row, double[] displacement, double[] coefficients)
    {
        double inherited = 0;
        for (int j = Basis.Columns; j < Columns; j++)
        {
            double own = j < FirstLead ? row[j] : 0;
            double next = j < FirstLead ? own + _multipliers[j - Basis.Columns] * displacement[j] : row[j];
            (row[j], displacement[j]) = (next - displacement[j], next);
            inherited += coefficients[j] * (row[j] - own);
        }

        return inherited;
    }
}
