namespace PhaseFit.Inference.Links;

/// <summary>What limits the reading of a fitted network, one warning for each kind.</summary>
internal static class CouplingWarnings
{
    // In turns a cycle. At one half, the two neighbouring ratios fit equally well.
    private const double LargestClearMismatch = 0.3;

    public static IEnumerable<Warning> Of(IReadOnlyList<Coupling> couplings, IReadOnlyList<Pair> pairs, TimeUnit unit)
    {
        string[] twins = [.. pairs.Where(pair => pair.IsOneOscillator).Select(pair => $"{pair.First} and {pair.Second}")];
        if (twins.Length > 0)
        {
            yield return WarningKind.OneOscillator.Raise(
                $"Some channels seem to observe one oscillator: {Listed(twins)}. There is no coupling between them to find, "
                + "and they mask each other as sources.");
        }

        string[] hidden =
        [
            .. from coupling in couplings
               where coupling.Verdict == Verdict.Unidentifiable
               where !pairs.Any(pair => pair.IsOneOscillator && pair.Joins(coupling.Link))
               select coupling.Link.Arrow,
        ];
        if (hidden.Length > 0)
        {
            yield return WarningKind.UnidentifiableLinks.Raise(
                $"The recording cannot show {Counted(hidden.Length, "link")}: {Listed(hidden)}. "
                + "That does not mean that they are absent; each verdict gives its reason.");
        }

        string[] far = [.. couplings.Where(one => Math.Abs(one.Mismatch) > LargestClearMismatch).Select(one => one.Link.Arrow)];
        if (far.Length > 0)
        {
            yield return WarningKind.AmbiguousRatio.Raise(
                $"The frequencies are far from any simple ratio for {Listed(far)}. The link is real, but one event a cycle "
                + "cannot tell which ratio it acts through, so Γ's size and shape are uncertain.");
        }

        List<string> changing = [];
        foreach (var coupling in couplings)
        {
            if (coupling.Course?.TimeScale is { } scale)
                changing.Add($"{coupling.Link.Arrow} (over about {unit.Format(scale, 2)})");
        }

        if (changing.Count > 0)
        {
            yield return WarningKind.CouplingChanges.Raise(
                $"The strength changes in time for {Listed(changing)}. Γ is its mean over the recording.");
        }
    }
}
