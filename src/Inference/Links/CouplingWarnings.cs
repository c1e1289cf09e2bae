namespace PhaseFit.Inference.Links;

/// <summary>What limits the reading of a fitted network, one warning for each kind.</summary>
internal static class CouplingWarnings
{
    public static IEnumerable<Warning> Of(IReadOnlyList<Coupling> couplings, IReadOnlyList<Pair> pairs, TimeUnit unit)
    {
        string[] twins = [.. pairs.Where(pair => pair.IsOneOscillator).Select(pair => $"{pair.First} and {pair.Second}")];
        if (twins.Length > 0)
        {
            yield return new("one-oscillator", $"Some channels seem to observe one oscillator: {Listed(twins)}. There is no coupling "
                + "between them to find, and they mask each other as sources. Keep one of each.");
        }

        string[] locked = [.. couplings.Where(coupling => coupling.Verdict == Verdict.Unidentifiable).Select(coupling => coupling.Link)
            .Where(link => !pairs.Any(pair => pair.IsOneOscillator && pair.Joins(link))).Select(link => link.Arrow)];
        if (locked.Length > 0)
        {
            yield return new("unidentifiable-links", $"The recording cannot show {Counted(locked.Length, "link")}: {Listed(locked)}. "
                + "That does not mean that they are absent; each verdict gives its reason.");
        }

        string[] changing = [.. couplings.Where(coupling => coupling.Course?.TimeScale is not null)
            .Select(coupling => $"{coupling.Link.Arrow} (over about {unit.Format(coupling.Course!.TimeScale!.Value, 2)})")];
        if (changing.Length > 0)
            yield return new("coupling-changes", $"The strength changes in time for {Listed(changing)}. Γ is its mean over the recording.");
    }
}
