namespace PhaseFit.Inference.Links;

/// <summary>What limits the reading of a fitted network, one warning for each kind.</summary>
internal static class CouplingWarnings
{
    public static IEnumerable<Warning> Of(CouplingFit fit, TimeUnit unit)
    {
        var (couplings, pairs) = (fit.Couplings, fit.Pairs);
        string[] twins = [.. pairs.Where(pair => pair.IsOneOscillator).Select(pair => $"{pair.First} and {pair.Second}")];
        if (twins.Length > 0)
        {
            yield return WarningKind.OneOscillator.Raise(
                $"Some channels seem to observe one oscillator: {Listed(twins)}. There is no coupling between them to find, "
                + "and the best timed of them is fitted for all.");
        }

        var twinPairs = pairs.Where(pair => pair.IsOneOscillator).ToList();
        string[] hidden =
        [
            .. from coupling in couplings
               where coupling.Verdict == Verdict.Unidentifiable
               where !twinPairs.Exists(pair => pair.Joins(coupling.Link))
               select coupling.Link.Arrow,
        ];
        if (hidden.Length > 0)
        {
            yield return WarningKind.UnidentifiableLinks.Raise(
                $"The recording cannot show {Counted(hidden.Length, "link")}: {Listed(hidden)}. "
                + "That does not mean that they are absent; each verdict gives its reason.");
        }

        string[] far =
            [.. from one in couplings where Math.Abs(one.Mismatch) > RatioChoice.LargestClearMismatch select one.Link.Arrow];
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
                $"The strength or shape changes in time for {Listed(changing)}. Γ is its mean over the recording.");
        }

        if (fit.ThreeWayTerms.Count > 0)
        {
            string[] terms = [.. fit.ThreeWayTerms.Select(term => $"{term.Target} follows {term.Formula}")];
            yield return WarningKind.HigherOrderCoupling.Raise(
                $"Two sources act together: {Listed(terms)}. No Γ of a pair holds such a term, so the model lacks it.");
        }
    }
}
