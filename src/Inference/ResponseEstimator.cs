namespace PhaseFit.Inference;

/// <summary>A way to estimate the phase sensitivity Z(θ) from a phase and a stimulus.</summary>
public abstract record ResponseEstimator
{
    private protected ResponseEstimator()
    {
    }

    /// <summary>Seeds the shuffles that test the verdict.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The name as the command line spells it.</summary>
    internal abstract string Name { get; }

    /// <exception cref="UnanswerableException">Too few cycles overlap the stimulus, or the method does not suit it.</exception>
    public Response Fit(Phase phase, Signal stimulus) => Fit([new StimulusTrial(phase, stimulus)]);

    /// <summary>Fits one Z to several trials of one oscillator, each with its own frequency.</summary>
    /// <exception cref="UnanswerableException">Too few cycles overlap the stimulus, or the method does not suit it.</exception>
    public Response Fit(IReadOnlyList<StimulusTrial> trials) => Fit(new Stimuli.Experiment(trials));

    private protected virtual Response Fit(Stimuli.Experiment experiment) => new BayesianResponse().Fit(experiment.Trials);
}

/// <summary>Regression.</summary>
public sealed record RegressionResponse : ResponseEstimator
{
    /// <summary>The highest harmonic of Z; null lets the data choose.</summary>
    public int? Harmonics { get; init; }

    internal override string Name => "regression";
}

/// <summary>Direct.</summary>
public sealed record DirectResponse : ResponseEstimator
{
    internal override string Name => "direct";
}
