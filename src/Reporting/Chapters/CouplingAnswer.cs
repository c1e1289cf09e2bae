using PhaseFit.Inference;
using PhaseFit.Inference.Links;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Page;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>Puts a network into plain words: who drives whom, and where the recording cannot say.</summary>
internal static class CouplingAnswer
{
    public static Answer For(CheckedNetwork network)
    {
        int doubts = Count(CheckOutcome.Doubtful), passes = Count(CheckOutcome.Passed);
        var (headline, detail, figure, facts) = network.Oscillators.Count == 2 ? ForPair(network) : ForMany(network);
        if (doubts + passes > 0)
            facts.Add(new("Checks passed", Invariant($"{passes} of {passes + doubts}")));
        bool isHeld = network.Fit.Pairs is [{ RestoringRate.Lower: > 0 }];
        int findings = network.Detected.Count + network.Fit.ThreeWayTerms.Count;
        var (tone, verdict) = (findings, network.Unidentifiable.Count, doubts) switch
        {
            (0, _, 0) when isHeld => (Tone.Finding, "Locked"),
            (0, 0, _) => (Tone.Nothing, "No coupling found"),
            (0, _, _) => (Tone.Doubt, network.Unidentifiable.Count == network.Fit.Couplings.Count
                ? "Cannot tell"
                : "No coupling found, with gaps"),
            (_, _, 0) => (Tone.Finding, "Coupling detected"),
            _ => (Tone.Doubt, "Coupling detected, with doubts"),
        };
        string caution = doubts == 0 ? "" : $" Take this with care: {Counted(doubts, "check")} raised doubts.";
        return new(tone, verdict, headline, detail + caution, figure, facts);

        int Count(CheckOutcome outcome) => network.Validation.Checks.Count(check => check.Outcome == outcome);
    }

    private static Parts ForPair(CheckedNetwork network)
    {
        var pair = network.Fit.Pairs[0];
        var (a, b) = (pair.First, pair.Second);

        // The link with more to say comes first.
        Coupling[] links = [.. network.Detected.Union(network.Unidentifiable).Union(network.Fit.Couplings)];
        string drives = $"{links[0].Link.Source} drives {links[0].Link.Target}";
        string headline = (links[0].Verdict, links[1].Verdict) switch
        {
            (Verdict.Detected, Verdict.Detected) => $"{a} and {b} drive each other"
                + (pair.Direction is { } direction && direction.Lower * direction.Upper > 0
                    ? $"; {links[0].Link.Source} acts more strongly."
                    : "."),
            (Verdict.Detected, Verdict.None) => $"{drives}; no sign of the reverse.",
            (Verdict.Detected, _) => $"{drives}; the recording cannot show the reverse.",
            (Verdict.None, _) => $"There is no sign that {a} and {b} drive each other.",
            _ when pair.IsOneOscillator => $"{a} and {b} seem to observe one oscillator.",
            (_, Verdict.None) => $"This recording cannot show whether {drives}; no sign of the reverse.",
            _ when pair.RestoringRate?.Lower > 0 => WhoCorrects(links),
            _ => $"This recording cannot show how {a} and {b} are coupled.",
        };
        string detail = links[1].Verdict == Verdict.Unidentifiable && links[0].Verdict == Verdict.Unidentifiable
            ? Lock(pair, links, network) + links[0].Reason
            : string.Join(' ', links.Select(link => Sentence(link, network)));
        List<Fact> facts =
        [
            new("Periods", string.Join(" and ", network.Oscillators.Select(each => network.TimeUnit.Format(each.Period)))),
            new("Synchronisation index", Invariant($"{pair.Synchronisation.Value:F2}")),
            new("Phase slips", Invariant($"{pair.Slips:N0}")),
        ];
        var figure = links[0].Verdict == Verdict.Unidentifiable
            ? PairFigures.Visits(pair, network, "", isHalf: false)
            : links[0].AveragesAway ? LinkFigures.Stretches(links[0], network, "")
            : LinkFigures.Gammas(links, network);
        return new(headline, detail, figure, facts);
    }

    private static Parts ForMany(CheckedNetwork network)
    {
        int count = network.Oscillators.Count, found = network.Detected.Count, hidden = network.Unidentifiable.Count;
        string headline = found > 0
            ? Invariant($"{Counted(found, "link")} {(found == 1 ? "was" : "were")} found among {count} oscillators.")
            : network.Fit.ThreeWayTerms is [var term, ..]
                ? $"{term.Target} follows {term.First} and {term.Second} together; no link of a pair was found."
            : hidden == network.Fit.Couplings.Count
                ? Invariant($"This recording cannot show how the {count} oscillators are coupled.")
            : Invariant($"No link was found among {count} oscillators.");
        string detail = (found > 0
            ? $"Strongest first: {Listed([.. network.Detected.Select(coupling => coupling.Link.Arrow)], 8)}. "
            : "")
            + (hidden > 0
                ? Invariant($"The recording cannot show {hidden} of the {network.Fit.Couplings.Count} possible links. ")
                : "")
            + "All sources of a target were fitted together, so an effect through a third recorded oscillator is no link. "
            + $"Without crosstalk or an unrecorded driver, the chance of any false link is {Percent(NetworkFit.FalseLinkRate)}.";
        List<Fact> facts =
        [
            new("Oscillators", Invariant($"{count}")),
            new("Links", Invariant($"{found:N0} of {network.Fit.Couplings.Count:N0}")),
            new("Cycles each, at least", Invariant($"{network.Oscillators.Min(each => each.Cycles):N0}")),
        ];
        return new(headline, detail, NetworkDrawing.Of(network), facts);
    }

    private static string Sentence(Coupling coupling, CheckedNetwork network)
    {
        var link = coupling.Link;
        if (coupling.Strength is not { } strength)
            return coupling.Reason;
        if (coupling.Verdict == Verdict.None)
        {
            return $"On average, any effect of {link.Source} on {link.Target} is below "
                + $"{Number(strength.Upper * network.TimeUnit.Seconds, 2)} {network.RateUnit}.";
        }

        if (coupling.AveragesAway)
        {
            return $"{link.Source} moves the frequency of {link.Target} by up to "
                + $"{Number(coupling.Course!.Peak * network.TimeUnit.Seconds, 2)} {network.RateUnit} RMS, but the link "
                + "changes its sign or shape, so that little is left on average.";
        }

        string[] others = [.. coupling.OtherRatios.Select(term => term.Ratio.ToString())];
        string ratio = link.Ratio == Ratio.OneToOne ? "" : link.Ratio.SourceTurns == 0
            ? ", as a slow modulation"
            : $", at the ratio {link.Ratio}";
        return $"{link.Source} moves the frequency of {link.Target} by {network.Rate(strength)} {network.RateUnit} RMS, which is "
            + $"{Percent(network.RelativeStrength(coupling))} of it{ratio}."
            + (others.Length == 0 ? "" : $" It also acts at {Listed(others)}.")
            + (coupling.Course?.TimeScale is null ? "" : " This changes in time.");
    }

    private static string WhoCorrects(Coupling[] links)
    {
        string both = $"{links[0].Link.Target} and {links[0].Link.Source} are locked";
        Coupling[] correcting =
            [.. links.Where(link => link.Correction?.Lower > 0).OrderByDescending(link => link.Correction!.Value.Value)];
        return correcting switch
        {
            [var one] => $"{one.Link.Target} is locked to {one.Link.Source} and corrects toward it; no sign of the reverse.",
            [var more, var less] when more.Correction!.Value.Lower > less.Correction!.Value.Upper =>
                $"{both}; both correct, and {more.Link.Target} corrects more.",
            [_, _] => $"{both}, and each corrects toward the other.",
            _ => $"{both}; the recording cannot show which of them corrects.",
        };
    }

    // Empty unless the fluctuations show a lock that is held.
    private static string Lock(Pair pair, Coupling[] links, CheckedNetwork network)
    {
        if (pair.RestoringRate is not { Lower: > 0 } rate)
            return "";
        string[] shares = [.. from link in links
                              where link.Correction is not null
                              select $"{link.Link.Target} takes back {BeyondGamma.Share(link.Correction!.Value)}"];
        return $"A departure from the lock dies away at the rate {network.Rate(rate)} per {network.TimeUnit.Symbol}. "
            + $"In each cycle {Listed(shares)} of it. ";
    }

    private sealed record Parts(string Headline, string Detail, Figure Figure, List<Fact> Facts);
}
