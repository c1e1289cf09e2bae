using PhaseFit.Forward;
using PhaseFit.Forward.Predictions;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>A job that predicts from equations or from a stored fit, given as its <c>result.json</c> or its folder.</summary>
public abstract record PredictionJob : ModelJob
{
    /// <summary>Why an input's size was picked.</summary>
    private protected const string Weak = "It is weak for this oscillator.";

    /// <summary>A weak coupling's largest Γ, as a share of the frequency or of the cycle's attraction if that is less.</summary>
    private const double WeakShare = 0.025;

    /// <summary>Fine enough for the Z of a relaxation oscillator, whatever grid the tables have.</summary>
    private const int FineGrid = 1024;

    /// <summary>A curve below this share of its natural scale is rounding error.</summary>
    private const double Vanishing = 1e-10;

    private protected PredictionJob(string model)
        : base(model)
    {
    }

    /// <summary>The fitted oscillators that it is about, where a result holds more than the job needs.</summary>
    public IReadOnlyList<string> Oscillators { get; init; } = [];

    /// <summary>Seeds all that the job draws at random.</summary>
    public int Seed { get; init; } = 1;

    internal override string Command => $"predict {Question}";

    internal override string Stem => $"{ModelStem}-{Question}";

    private protected abstract string Question { get; }

    private protected bool IsFit => IsResult && !HoldsCollective(Model);

    private protected Reduction ReduceFinely(JobLog log) => Oscillators.Count > 0
        ? throw new InputException($"'{Model}' is a model, without fitted oscillators to choose from. Leave out their option.")
        : (this with { Grid = FineGrid }).Reduce(Open(log), log);

    /// <param name="log">The job's.</param>
    /// <param name="isWanted">Whether a fit's measured response to impulses of an area should stand in for its Z.</param>
    private protected Source OpenSource(JobLog log, Func<double, bool>? isWanted = null)
    {
        if (Coupling is not null || Oscillators.Count > 1)
            throw new InputException($"'{Command}' is about one oscillator. For two that are coupled, use 'predict pair'.");
        if (IsFit)
            return new StoredFit(this, log).Response(Oscillators is [var only] ? only : null, isWanted);
        var reduction = ReduceFinely(log);
        var subject = Subject.Of(reduction, Input);
        return subject.Model.Z.Rms > Vanishing * reduction.Variables.Max(variable => variable.Z.Rms)
            ? new(reduction.Model.Name, subject)
            : throw new UnanswerableException(
                $"An input to {reduction.Variables[subject.Input].Name} does not shift the phase. Choose another with --input.");
    }

    private protected PeriodicCurve Average(Reduction reduction, string coupling, Ratio ratio, JobLog log)
    {
        var averaged = reduction.Couple(coupling, ratio);
        log.Warn(Relevant(averaged.Warnings));
        return averaged.Gamma.Rms > Vanishing * reduction.Omega
            ? averaged.Gamma
            : throw new UnanswerableException(
                $"The coupling {coupling} does not shift the phase at {ratio}, to first order. Give another with --coupling.");
    }

    /// <summary>A weak factor on a coupling whose largest Γ is given.</summary>
    private protected static double WeakStrength(Subject oscillator, double largest) =>
        InputSize.OneDigit(WeakShare * Math.Min(oscillator.Model.Omega, oscillator.Attraction) / largest);

    /// <summary>The value that was given, or else one that is picked and said to be.</summary>
    private protected static double Resolve(JobLog log, string option, double? given, double picked, string reason)
    {
        if (given is null)
            log.Pick(option, Number(picked, 6), reason);
        log.Options.Add(option, given ?? picked);
        return given ?? picked;
    }

    private protected Topic Conclude(JobLog log, Source source, string input, IEnumerable<Warning> warnings)
    {
        log.Warn(warnings);
        return new(Question, source.Name, input, source.Subject.IsFull, log.HasWarnings);
    }
}
