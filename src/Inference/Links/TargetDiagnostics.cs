namespace PhaseFit.Inference.Links;

/// <summary>What the checks need of one target.</summary>
/// <param name="Fit">Its cycles beside the fit.</param>
/// <param name="Cycles">The indices of those cycles.</param>
/// <param name="Sources">Its sources, by name.</param>
internal sealed record TargetDiagnostics(FitDiagnostics Fit, int[] Cycles, IReadOnlyDictionary<string, SourceDiagnostics> Sources)
{
    public static TargetDiagnostics Of(TargetFit target, IReadOnlyList<string> names)
    {
        var outcome = target.Outcome;
        var sources = target.Links.ToDictionary(fit => names[fit.Source], fit => new SourceDiagnostics(fit.View, Effect(fit)));
        return new(outcome.Fit, outcome.Sampled, sources);

        double[]? Effect(TestedLink fit) =>
            outcome.Links.TryGetValue(fit.Source, out var link) ? Array.ConvertAll(outcome.Sampled, k => link.Effect[k]) : null;
    }
}

/// <summary>What the checks need of one source.</summary>
/// <param name="View">Its phase in the target's cycles.</param>
/// <param name="Effect">Its whitened effect on the cycles of <see cref="TargetDiagnostics"/>; null unless it is likely.</param>
internal sealed record SourceDiagnostics(Stroboscope View, double[]? Effect);
