using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Holds every detected Z and 1:1 Γ of a stored result against a model.</summary>
public sealed record ComparisonJob : ModelJob
{
    /// <param name="model">The path of an .ode file, or the name of a built-in model.</param>
    /// <param name="fit">The path of a <c>result.json</c>, or of its folder.</param>
    public ComparisonJob(string model, string fit)
        : base(model) => Fit = Directory.Exists(fit) ? Path.Combine(fit, Result.FileName) : fit;

    public string Fit { get; }

    /// <inheritdoc cref="ModelCheck.Observed"/>
    public string? Observed { get; init; }

    /// <inheritdoc cref="ModelCheck.TimeScale"/>
    public double? TimeScale { get; init; }

    /// <inheritdoc cref="ModelCheck.Gain"/>
    public double? Gain { get; init; }

    internal override string Command => "validate";

    internal override IReadOnlyList<string> Inputs => [Fit, .. base.Inputs];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var fit = Result.Read(Fit);
        ResponseResult[] responses = [.. fit.Responses.Where(response => response.Verdict == Verdict.Detected)];
        CouplingResult[] links = [.. fit.Couplings.Where(link => link.Verdict == Verdict.Detected)];
        string[] resonant = [.. links.Where(link => link.Ratio != Ratio.OneToOne)
            .Select(link => $"{link.Source} → {link.Target}")];
        if (responses.Length + links.Length == resonant.Length)
        {
            throw new UnanswerableException(
                $"'{Fit}' holds no detected Z or 1:1 Γ to compare. Give the result of 'prc' or 'coupling'.");
        }

        if (resonant.Length > 0)
        {
            log.Warn(
                [WarningKind.LeftOut.Raise(
                    $"Two copies of one model are coupled at 1:1, so {Listed(resonant)} could not be compared.")]);
        }

        var reduction = Reduce(Open(log), log);
        log.Options.Add(this);
        var check = new ModelCheck(reduction)
        {
            Input = Input,
            Observed = Observed,
            Coupling = Coupling,
            TimeScale = TimeScale,
            Gain = Gain,
        };
        ComparisonResult[] results =
        [
            .. responses.Select(response => new ComparisonResult(
                response.Stimulus, response.Oscillator, isCoupling: false,
                check.Compare(Banded(response.Z), Measured(response.Oscillator)))),
            .. links.Where(link => link.Ratio == Ratio.OneToOne).Select(link => new ComparisonResult(
                link.Source, link.Target, isCoupling: true,
                check.Compare(Banded(link.Gamma), Measured(link.Source), Measured(link.Target)))),
        ];
        return [new ComparisonChapter(reduction.Model.Name, results)];

        MeasuredOscillator Measured(string name) =>
            fit.Oscillators.FirstOrDefault(each => each.Name == name) is { Omega: > 0 } found
            ? new(found.Omega, found.Waveform)
            : throw Damaged($"has no oscillator '{name}'");

        PeriodicCurve Banded(PeriodicCurve curve) => curve.HasBand ? curve : throw Damaged("has a curve without its band");
    }

    private InputException Damaged(string fault) => new($"'{Fit}' {fault}. Run the analysis again.");
}
