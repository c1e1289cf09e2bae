namespace PhaseFit.Validation;

/// <summary>One test of a fit.</summary>
public sealed record Check
{
    internal Check(string name, CheckOutcome outcome, string summary) => (Name, Outcome, Summary) = (name, outcome, summary);

    /// <summary>A stable kebab-case name, such as <c>held-out-cycles</c>.</summary>
    public string Name { get; }

    /// <summary>How the fit fared.</summary>
    public CheckOutcome Outcome { get; }

    /// <summary>What was measured, as a sentence or two.</summary>
    public string Summary { get; }

    /// <summary>The finite figures behind the summary, by camelCase name.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; internal init; } = new Dictionary<string, double>();

    /// <summary>A doubtful check's summary ends with the catalogue's remedy.</summary>
    internal static Check Of(WarningKind kind, bool isDoubtful, string finding) => isDoubtful
        ? new(kind.Code, CheckOutcome.Doubtful, kind.Raise(finding).Message)
        : new(kind.Code, CheckOutcome.Passed, finding);

    internal static Check Skipped(WarningKind kind, string why) => new(kind.Code, CheckOutcome.Skipped, why);

    /// <summary>A warning for each doubtful check, under its name.</summary>
    internal static Warning[] WarningsOf(IEnumerable<Check> checks) =>
        [.. checks.Where(check => check.Outcome == CheckOutcome.Doubtful)
            .Select(check => new Warning(check.Name, check.Summary))];
}

/// <summary>How a fit fared in a check.</summary>
public enum CheckOutcome
{
    /// <summary>The check does not apply, or the data are too few for it.</summary>
    Skipped,

    Passed,

    /// <summary>The fit is in doubt; a warning says why.</summary>
    Doubtful,
}
