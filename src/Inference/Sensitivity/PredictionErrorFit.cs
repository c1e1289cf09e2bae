using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Z from how far each cycle's length lies from its forecast. The regression and the Bayesian fit differ only in how they choose
/// the prior.
/// </summary>
internal sealed class PredictionErrorFit
{
    // A jump or a transient is reported where most of the posterior has it.
    private const double Majority = 0.75;

    private readonly PilotFit _pilot;
    private readonly CycleEquations _equations;
    private readonly double[] _meanRegressors;

    /// <param name="design">The columns.</param>
    /// <param name="choiceFor">Makes the choice of the prior for each stimulus's own columns.</param>
    public PredictionErrorFit(ResponseDesign design, Func<ResponseDesign, IPriorChoice> choiceFor)
    {
        var choice = JointChoice.For(design, choiceFor);
        var pilot = _pilot = new(design, choice);
        double[] coefficients = pilot.Coefficients;
        var all = pilot.Linearisation.Cycles.Length == Table.Count
            ? pilot.Linearisation
            : new Linearisation(Design, Table.Sample(int.MaxValue), coefficients);
        _meanRegressors = new double[Design.Columns];
        _equations = all.Whiten(all.Pass(coefficients).Select(Averaged), coefficients, pilot.Noise);
        Posterior = Posterior.Find(_equations.Blocks, choice, thorough: true);

        CycleEquation Averaged(CycleEquation equation)
        {
            Vectors.AddScaled(_meanRegressors, 1.0 / Table.Count, equation.Regressors);
            return equation;
        }
    }

    public Posterior Posterior { get; }

    public ResponseDesign Design => _pilot.Linearisation.Design;

    private Experiment Experiment => Design.Experiment;

    private CycleTable Table => Experiment.Table;

    private SensitivityBasis Basis => Design.Basis;

    /// <summary>The curve and all that goes with it, but for the verdict.</summary>
    public Estimate ToEstimate(int seed)
    {
        var cycles = Diagnosis.Of(_pilot.Linearisation, Posterior, _equations.Blocks, _equations.Blocks.FoldOf);
        double[] jumps = [.. Basis.Cuts.Where((_, cut) => Share(Basis.FirstOfCut(cut)..Basis.FirstOfCut(cut + 1)) > Majority)];
        var z = Bands.Curve(Basis.AtNodes, Posterior, node => Math.Pow(AfterEffect(node) / Statistics.Normal95, 2));
        var kicks = Experiment.Pulses.SelectMany(pulse => pulse.Kicks).Where(kick => kick.IsWhole);
        z = Bands.ForFiniteKicks(z, [.. kicks.Select(kick => kick.Area)], Experiment.HasOnlyMarks);
        return new(z, Table.Count, ResponseTest.PValue(NullEquations(), seed))
        {
            Omega = Omega(cycles),
            Caveat = Design.IsFirstOrder
                ? "Under this periodic stimulus Z is the shift of the next event; the band also allows for after-effects."
                : "",
            Jumps = jumps,
            Deviations = Bands.Deviations(Basis.AtNodes, Posterior),
            Notes = [.. Notes()],
            Diagnostics = new(cycles, Posterior.Inflation, (double)_equations.Outliers / Table.Count)
            {
                NextEventResponse = new(Bands.OnGrid(Design.AtNodes, Posterior.Mean)),
            },
        };
    }

    // Other stimuli first explain all that they can without this one (Freedman and Lane), so it is not credited with their part.
    private BlockedEquations NullEquations()
    {
        if (Design.Others.Count == 0)
            return Experiment.NullEquations;
        double[] prior = [.. Posterior.Priors[0]];
        Array.Clear(prior, 0, Design.FirstTrend);
        double[] coefficients = new RidgeFit(Posterior.Equations, prior).Coefficients;
        var all = new Linearisation(Design, Table.Sample(int.MaxValue), coefficients);
        return ResponseTest.NullEquations(
            Experiment, [.. all.Pass(coefficients).Select(equation => Design.Effect(equation.Regressors, coefficients))]);
    }

    // How far the lasting shift may lie from a first-order Z.
    private double AfterEffect(int node) => Design.IsFirstOrder
        ? Vectors.Dot(Design.KernelsAt((double)node / SensitivityBasis.Steps), Posterior.Mean.AsSpan(Basis.Columns))
        : 0;

    // Over all cycles, ω ΣT = Σ (2π − effect − noise). A stimulus that is always on also moves the frequency at second order, by
    // about the variance that it adds to the phase. No phase model can tell that from ω.
    private Interval Omega(CycleOutcome[] cycles)
    {
        double secondOrder = cycles.Average(cycle => Experiment.Stimuli[cycle.Trial].IsPulsed ? 0 : cycle.Shift * cycle.Shift);
        double effect = Vectors.Dot(_meanRegressors, Posterior.Mean);
        double variance = Posterior.Variance(_meanRegressors) + Math.Pow(_equations.Noise.Deviation, 2) / Table.Count;
        variance += secondOrder * secondOrder;
        return Interval.WithMargin((Math.Tau - effect) / Table.Period, Posterior.Spread95 * Math.Sqrt(variance) / Table.Period);
    }

    private double Share(Range columns) =>
        Posterior.Priors.Average(prior => prior.AsSpan(columns).ContainsAnyExcept(0) ? 1.0 : 0);

    private IEnumerable<string> Notes()
    {
        var noise = _equations.Noise;
        yield return $"The fit used {Counted(Table.Count, "cycle")} and about "
            + Invariant($"{Posterior.EffectiveDegreesOfFreedom:F0} free parameters. ")
            + $"Intrinsic noise moves the phase by {Number(noise.Deviation, 2)} rad a cycle.";
        if (Design.Others.Count > 0)
        {
            string others = Listed([.. Experiment.Others.Select(other => other.Trials[0].Stimulus.Name)]);
            yield return $"The response to {others} was fitted at the same time, and the band allows for its error.";
        }

        if (Experiment.HasPulses)
            yield return "The stimulus counts as zero between its pulses, and the band allows for their finite size.";
        if (!Design.IsFirstOrder && Share(Basis.Columns..Design.FirstEnding) > Majority)
        {
            yield return "The stimulus also moves events by pushing the state off its cycle; "
                + "that passing part was fitted and left out of Z.";
        }

        double timingError = noise.Deviation * Math.Sqrt(noise.Timing);
        if (noise.Timing > 0)
            yield return $"Events carry a timing error of {Number(timingError, 2)} rad, which was modelled.";
        if (noise.Wander > 0 || noise.Bend > 0)
            yield return "The frequency drifts, and the fit followed it.";
        if (_equations.Outliers > 0)
            yield return $"{Counted(_equations.Outliers, "cycle")} lay far from the fit and counted for less.";
        double excess = Posterior.Inflation * Posterior.NoiseVariance / (Posterior.NoiseVariance - Posterior.Discrepancy);
        if (excess > 1.5)
        {
            string widening = Number(Math.Sqrt(excess), 2);
            yield return $"The band is {widening} times wider than noise alone would make it, since stretches of the recording "
                + "disagree or the stimulus is strong enough for terms that a phase model lacks.";
        }
    }
}
