using PhaseFit.Inference;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The links between oscillators: Γ, what lies behind it, the pairs' phase differences, and the checks.</summary>
internal sealed class CouplingChapter(CheckedNetwork network) : Chapter
{
    private const int MostGammas = 12, MostInDetail = 2, MostPairs = 3;

    private CouplingFit Fit => network.Fit;

    private bool IsPair => network.Oscillators.Count == 2;

    public override bool Leads => true;

    public override Result AddTo(Result result, int grid) => result with
    {
        Couplings = [.. Fit.Couplings.Select(coupling => new CouplingResult
        {
            Source = coupling.Link.Source,
            Target = coupling.Link.Target,
            Verdict = coupling.Verdict,
            Reason = coupling.Reason,
            Ratio = coupling.Link.Ratio,
            Modes = coupling.Link.Modes,
            Strength = coupling.Strength,
            LocalSlope = coupling.LocalSlope,
            Correction = coupling.Correction,
            OtherRatios = coupling.OtherRatios,
            ChangeTimeScale = coupling.Course?.TimeScale,
            Gamma = coupling.Verdict == Verdict.None
                ? Rounded(coupling.Link.Gamma.Resample(grid))
                : coupling.Link.Gamma.Resample(grid),
        })],
        CouplingSummary = new()
        {
            Estimator = Fit.Method,
            Checks = network.Validation.Checks,
            ThreeWayTerms = Fit.ThreeWayTerms,
            Nodes = [.. Fit.Model.Nodes.Zip(Fit.Diffusions, (node, noise) =>
                new NodeResult { Name = node.Name, Omega = node.Omega, Diffusion = noise })],
            Pairs = [.. Fit.Pairs.Select(pair => new PairResult
            {
                First = pair.First,
                Second = pair.Second,
                Ratio = pair.Ratio,
                Synchronisation = pair.Synchronisation,
                Slips = pair.Slips,
                Direction = pair.Direction,
                RestoringRate = pair.RestoringRate,
                IsOneOscillator = pair.IsOneOscillator,
            })],
        },
    };

    public override IEnumerable<Answer> Answers() => [CouplingAnswer.For(network)];

    public override IEnumerable<Section> Sections()
    {
        yield return new("The links", [.. Links()]);

        // A link that changes is shown against time before any that is merely strong.
        var detailed = network.Detected.OrderBy(coupling => coupling.Course!.Stretches.Count == 0).Take(MostInDetail);
        foreach (var (i, coupling) in detailed.Index())
        {
            yield return new($"The link {coupling.Link.Arrow}",
                [.. LinkFigures.Details(coupling, network, Suffix(i, network.Detected.Count))]);
        }

        yield return new(IsPair ? "The phase difference" : "The phase differences", [.. Pairs()]);
        if (network.Validation.Checks is { Count: > 0 } checks)
        {
            var heldOut = network.Validation.HeldOut;
            yield return new("The checks", heldOut.Count == 0
                ? [new CheckList(checks)]
                : [new CheckList(checks), CheckFigures.HeldOut(heldOut, network.TimeUnit, Palette.Blue, "")]);
        }

        foreach (var section in FitOutlook.Of(Fit))
            yield return section;
        yield return new("Each oscillator by itself", [Nodes()]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) => CouplingTables.Of(network, grid);

    // Four digits of the band's size lose nothing of a curve that is only noise, and keep a large network's result small.
    private static PeriodicCurve Rounded(PeriodicCurve curve)
    {
        int decimals = 3 - (int)Math.Floor(Math.Log10(Math.Max(curve.Upper.Max() - curve.Lower.Min(), 1e-300)));
        return decimals is < 0 or > 15 ? curve : new(Round(curve.Value), Round(curve.Lower), Round(curve.Upper));

        double[] Round(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, decimals))];
    }

    private IEnumerable<Block> Links()
    {
        if (IsPair)
            yield return NetworkDrawing.Of(network);
        else if (network.Detected.Count + network.Unidentifiable.Count > network.Oscillators.Count)
            yield return NetworkDrawing.Matrix(network);

        Coupling[] listed = [.. IsPair ? Fit.Couplings : network.Detected.Concat(network.Unidentifiable)];
        if (listed.Length > 0)
        {
            string[] header = ["Link", "Verdict", "Ratio", $"Strength ({network.RateUnit})", "Grounds"];
            yield return new Grid(header, [.. listed.Select(coupling => new[]
            {
                PlainText.Unbroken(coupling.Link.Arrow), Spelling.Of(coupling.Verdict),
                coupling.Link.Ratio.ToString(),
                coupling.Strength is { } strength ? PlainText.Unbroken(network.Rate(strength)) : "", coupling.Reason,
            })]);
        }

        if (Fit.Couplings.Except(listed).MaxBy(coupling => coupling.Strength!.Value.Upper) is { } loosest)
        {
            string bound = $"{Number(loosest.Strength!.Value.Upper * network.TimeUnit.Seconds, 2)} {network.RateUnit}";
            yield return new Paragraph($"For {Counted(Fit.Couplings.Count - listed.Length, "link")} nothing was found. "
                + $"On average each is weaker than {bound}; links.csv has its own bound.");
        }

        foreach (var block in BeyondGamma.Of(network))
            yield return block;
        foreach (var (i, coupling) in network.Detected.Take(IsPair ? 0 : MostGammas).Index())
            yield return LinkFigures.Gamma(coupling, network, Suffix(i, network.Detected.Count));
        if (network.Detected.Count > MostGammas)
            yield return new Paragraph(Invariant($"These are the {MostGammas} strongest; gamma.csv has all."));
    }

    // The linked pairs first, then those nearest to locking.
    private IEnumerable<Block> Pairs()
    {
        Pair[] pairs = [.. network.Detected.Select(coupling => Fit.Pairs.First(pair => pair.Joins(coupling.Link)))
            .Union(Fit.Pairs.OrderByDescending(pair => pair.Synchronisation.Value))];
        foreach (var (i, pair) in pairs.Take(MostPairs).Index())
        {
            // A pair that cannot be told has had its visits as the answer's figure.
            bool hasVisits = !IsPair || network.Detected.Count > 0 || network.Unidentifiable.Count == 0;
            yield return PairFigures.AgainstTime(pair, network, Suffix(i, pairs.Length), isHalf: hasVisits);
            if (hasVisits)
                yield return PairFigures.Visits(pair, network, Suffix(i, pairs.Length), isHalf: true);
        }

        const int MostRows = 12;
        string[] header = ["Pair", "Ratio", "Synchronisation index", "Slips", "Direction"];
        yield return new Grid(header, [.. pairs.Take(MostRows).Select(pair => new[]
        {
            $"{pair.First}, {pair.Second}", pair.Ratio.ToString(), CheckedNetwork.Range(pair.Synchronisation),
            Invariant($"{pair.Slips:N0}"),
            pair.Direction is { } direction ? CheckedNetwork.Range(direction) : "",
        })]);
        yield return new Paragraph(
            "Brackets hold 95% intervals. The direction is +1 where only the first drives the second, and −1 for the reverse."
            + (pairs.Length > MostRows ? " pairs.csv has every pair." : ""));
    }

    // A link that cannot be judged is not in the model, so its effect is still in its target's figures.
    private Grid Nodes() => new(
        ["Oscillator", "Period without the links", $"Phase noise D (rad²/{network.TimeUnit.Symbol})"],
        [.. Fit.Model.Nodes.Zip(Fit.Diffusions, (node, noise) => network.Unidentifiable.Any(each => each.Link.Target == node.Name)
            ? new[] { node.Name, "unknown, as a link to it is", "unknown" }
            : [node.Name, network.TimeUnit.Format(Math.Tau / node.Omega), network.Rate(noise)])]);
}
