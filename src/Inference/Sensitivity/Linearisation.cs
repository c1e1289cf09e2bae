using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// The equations of some cycles, linear in the coefficients along the paths that an estimate of them foresees. Each pass over the
/// cycles leaves the free periods and the jitter that the next one starts from.
/// </summary>
internal sealed class Linearisation
{
    private const int PieceCycles = 128;

    // A wider spread than a quarter of a turn leaves no phase to foresee.
    private const double LargestJitter = Math.Tau / 4;

    private static readonly int[] Reaches = [25, 8, 3];

    private double[] _inherited, _periods;
    private double _jitter;

    /// <param name="design">The columns.</param>
    /// <param name="cycles">In rising order.</param>
    /// <param name="start">A first estimate of the coefficients, for a pass that only settles the free periods.</param>
    public Linearisation(ResponseDesign design, int[] cycles, double[]? start = null)
    {
        (Design, Cycles) = (design, cycles);
        _inherited = new double[cycles.Length];
        _periods = [];
        Settle(new double[cycles.Length]);
        if (start is not null)
            _ = Pass(start).Count();
    }

    public ResponseDesign Design { get; }

    public int[] Cycles { get; }

    /// <summary>The mean size of the last pass's prediction errors, in radians.</summary>
    public double MeanError { get; private set; }

    private CycleTable Table => Design.Experiment.Table;

    /// <summary>Each cycle's equation in turn. Only those of a pilot may be kept: beyond that many, they are reused.</summary>
    public IEnumerable<CycleEquation> Pass(double[] coefficients)
    {
        var forecaster = new JointForecaster(Design, coefficients, _jitter);
        InheritedTransient[] transients =
            [.. Design.Others.Prepend(Design).Select(part => new InheritedTransient(part, coefficients))];
        var effects = new double[Cycles.Length];
        var inherited = new double[Cycles.Length];
        double[] trialPeriods = TrialMeans(_periods);
        var batch = new CycleForecast[Math.Min(Cycles.Length, CycleEquations.PilotCycles)];
        for (int i = 0; i < Cycles.Length; i++)
        {
            int k = Cycles[i];
            if (i % batch.Length == 0)
                Foresee(forecaster, i, batch);
            var forecast = batch[i % batch.Length];
            for (int j = 0; j < transients.Length; j++)
            {
                if (i == 0 || Cycles[i - 1] != k - 1 || !Table.Follows(k))
                    transients[j].Restart(k);
                inherited[i] += transients[j].AddTo(j == 0 ? forecast : forecast.Others[j - 1]);
            }

            forecaster.Join(forecast);

            // The first term has the right scale under any drift, and the second leaves the drift for the noise model.
            double advance = Math.Tau * (1 - Table[k].Length / _periods[i]) + Math.Tau * (1 - _periods[i] / trialPeriods[i]);
            Design.Trend(k, forecast.Regressors.AsSpan(Design.FirstTrend..Design.OwnColumns));
            effects[i] = Design.Effect(forecast.Regressors, coefficients);
            yield return new(k, advance, forecast);
        }

        _inherited = inherited;
        Settle(effects);
    }

    /// <summary>For a pass that may be rejected.</summary>
    public Linearisation Copy() => (Linearisation)MemberwiseClone();

    /// <summary>The noise that is left in a pass's equations at some coefficients.</summary>
    public NoiseFit Residuals(CycleEquation[] equations, double[] coefficients) => new(
        Table,
        Cycles,
        Array.ConvertAll(equations, equation => equation.Advance - Vectors.Dot(coefficients, equation.Regressors)),
        Array.ConvertAll(Cycles, Design.Experiment.Energy));

    /// <summary>A pass's equations for generalised least squares. The coefficients tell the outliers.</summary>
    public CycleEquations Whiten(IEnumerable<CycleEquation> equations, double[] coefficients, CycleNoise noise)
    {
        var blocks = new BlockedEquations(Design.Columns, Cycles.Length);
        var filter = new WhiteningFilter(Table, noise, Design.Columns + 3);
        var row = new double[Design.Columns + 3];
        int outliers = 0;
        foreach (var (i, equation) in equations.Index())
        {
            equation.Regressors.CopyTo(row, 0);
            row[^3] = equation.Advance;
            row[^2] = equation.Forecast.Nonlinearity;
            row[^1] = equation.Advance - Vectors.Dot(coefficients, equation.Regressors);
            if (!filter.Whiten(equation.Cycle, Design.Experiment.Energy(equation.Cycle), row))
                continue;
            blocks.BlockOf(i).Add(row);
            Vectors.AddScaled(blocks.Discrepancy, row[^2], row);
            if (equation.Forecast.SurvivorBias is { } bias)
                blocks.AddBias(i, 1 / filter.Variance, bias);
            outliers += filter.WasOutlier ? 1 : 0;
        }

        blocks.RemoveBias(coefficients);
        return new(Cycles, blocks, noise, outliers);
    }

    private void Foresee(JointForecaster forecaster, int first, CycleForecast[] batch) =>
        Parallelism.ForEach(Math.Min(batch.Length, Cycles.Length - first), PieceCycles, i =>
        {
            double turns = Math.Clamp(1 - _inherited[first + i] / Math.Tau, 0.5, 1.5);
            forecaster.Foresee(Cycles[first + i], turns * _periods[first + i], batch[i] ??= new(Design));
        });

    // As many neighbours set the free period as its drift allows.
    private void Settle(double[] effects)
    {
        (_periods, MeanError) = Reaches.Select(reach => NeighbourPeriods.Of(Table, Cycles, effects, reach))
            .Select(periods => (periods, Error: Cycles.Select((k, i) => Miss(k, periods[i], effects[i])).Average()))
            .MinBy(choice => choice.Error);
        _jitter = Math.Min(Math.Sqrt(Math.PI / 2) * MeanError, LargestJitter);

        double Miss(int k, double period, double effect) => Math.Abs(Math.Tau * (1 - Table[k].Length / period) - effect);
    }

    private double[] TrialMeans(double[] values)
    {
        var means = values.Index().GroupBy(at => Table.TrialOf(Cycles[at.Index]), at => at.Item)
            .ToDictionary(trial => trial.Key, trial => trial.Average());
        return Array.ConvertAll(Cycles, k => means[Table.TrialOf(k)]);
    }
}

/// <summary>Advance = coefficients · regressors + noise, in radians.</summary>
internal sealed record CycleEquation(int Cycle, double Advance, CycleForecast Forecast)
{
    public double[] Regressors => Forecast.Regressors;
}
