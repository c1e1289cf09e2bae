using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Z from the lengths of all cycles. The regression and the Bayesian fit differ only in how they choose the prior.
/// </summary>
internal sealed class CycleLengthFit
{
    // A jump is reported where most of the posterior has it.
    private const double Majority = 0.75;

    private readonly Experiment _experiment;
    private readonly Resolution _resolution;
    private readonly CycleEquations _equations;

    public CycleLengthFit(Experiment experiment, Resolution resolution, IPriorChoice choice)
    {
        (_experiment, _resolution) = (experiment, resolution);
        _equations = CycleEquations.Refine(resolution.Design, choice, experiment.NullNoise);
        Posterior = Posterior.Find(_equations.Blocks, choice, thorough: true);
    }

    public Posterior Posterior { get; }

    public SensitivityBasis Basis => _resolution.Design.Basis;

    /// <summary>The curve and all that goes with it, but for the verdict.</summary>
    public Estimate ToEstimate(int seed)
    {
        var cycles = Diagnosis.Of(_experiment, _resolution.Design, Posterior, _equations.Blocks, _equations.Blocks.FoldOf);
        double[] doubt = _resolution.Doubt;
        var pulses = _experiment.Stimuli.SelectMany(stimulus => stimulus.Pulses);
        double area = pulses.Select(pulse => Math.Abs(pulse.Area)).DefaultIfEmpty().Average();
        var z = Bands.Curve(Basis, Posterior, (node, variance) => doubt.Length > 0 ? Math.Max(variance, doubt[node]) : variance);
        return new(Bands.ForFiniteKicks(z, area), _experiment.Table.Count, PValue(seed))
        {
            Jumps = [.. Basis.Cuts.Where((_, cut) => Share(Basis.FirstOfCut(cut)..Basis.FirstOfCut(cut + 1)) > Majority)],
            Deviations = Bands.Deviations(Basis, Posterior),
            Notes = [.. Notes()],
            Diagnostics = new(cycles, Posterior.Inflation, (double)_equations.Outliers / _experiment.Table.Count),
        };
    }

    // The test lays an even phase through each cycle, since a fitted path would carry the response into the null.
    private double PValue(int seed)
    {
        var design = new ResponseDesign(_experiment, ResponseTest.BasisFor(_experiment.SamplesPerCycle), transient: false);
        var equations = CycleEquations.Build(design, _equations.Cycles, new double[design.Columns], _experiment.NullNoise);
        return ResponseTest.PValue(equations.Blocks, seed);
    }

    private double Share(Range columns) =>
        Posterior.Priors.Average(prior => prior.AsSpan(columns).ContainsAnyExcept(0) ? 1.0 : 0);

    private IEnumerable<string> Notes()
    {
        var noise = _equations.Noise;
        yield return $"The fit used {Counted(_experiment.Table.Count, "cycle")} and about "
            + Invariant($"{Posterior.Freedom:F0} free parameters. ")
            + $"Intrinsic noise moves the phase by {Number(noise.Deviation, 2)} rad a cycle.";
        if (_experiment.Stimuli.Any(stimulus => stimulus.IsPulsed))
        {
            yield return "Each pulse counts as one kick at the phase that it met, so Z is the shift per unit area; "
                + "the band allows for the pulses' finite size.";
        }

        if (!_experiment.Reach.IsBroadband)
        {
            yield return "The stimulus is band-limited, so Z was kept as coarse as its predictions allow: "
                + (Basis.Harmonics == 0 ? "a cubic in θ" : Counted(Basis.Harmonics, "harmonic"))
                + (_resolution.Doubt.Length > 0 ? ". The band includes what the next finer model would change." : ".");
        }

        if (_resolution.Design.HasTransient && Share(Basis.Columns..) > Majority)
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
        if (Posterior.Inflation > 1.5)
        {
            string widening = Number(Math.Sqrt(Posterior.Inflation), 2);
            yield return $"Stretches of the recording disagree beyond their noise, so the band is {widening} times wider.";
        }
    }
}
