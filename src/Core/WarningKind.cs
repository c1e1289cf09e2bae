namespace PhaseFit.Core;

/// <summary>What a warning means for the answer, gravest first.</summary>
internal enum Bearing
{
    /// <summary>The answer may be wrong, so it is not headlined as a plain result.</summary>
    Undermines,

    /// <summary>The answer holds within the limit that the warning names.</summary>
    Qualifies,

    /// <summary>Something was left out or tidied, and the answer stands.</summary>
    Housekeeping,
}

/// <summary>An entry of the catalogue of warnings.</summary>
internal sealed partial class WarningKind
{
    private static readonly Lazy<Dictionary<string, WarningKind>> ByCode = new(() => All.ToDictionary(kind => kind.Code));

    private WarningKind(string code, Bearing bearing, string remedy = "") => (Code, Bearing, Remedy) = (code, bearing, remedy);

    public static IEnumerable<WarningKind> All =>
        typeof(WarningKind).GetFields().Select(entry => entry.GetValue(null)).OfType<WarningKind>();

    public string Code { get; }

    public Bearing Bearing { get; }

    /// <summary>Empty where there is nothing to do, or where it depends on the case and each message gives its own.</summary>
    public string Remedy { get; }

    /// <summary>The entry of a warning that this release has raised.</summary>
    public static WarningKind Of(Warning warning) => ByCode.Value[warning.Code];

    /// <summary>A code that a later release stored is taken to qualify the answer.</summary>
    public static Bearing BearingOf(Warning warning) =>
        ByCode.Value.GetValueOrDefault(warning.Code)?.Bearing ?? Bearing.Qualifies;

    /// <summary>What a reader should see, gravest first, and the housekeeping that can be folded away.</summary>
    public static (Warning[] Leading, Warning[] Folded) Sort(IEnumerable<Warning> warnings)
    {
        var byTidiness = warnings.OrderBy(BearingOf).ToLookup(warning => BearingOf(warning) == Bearing.Housekeeping);
        return ([.. byTidiness[false]], [.. byTidiness[true]]);
    }

    public static string InOneLine(IEnumerable<Warning> housekeeping) => "Housekeeping that leaves the answer as it is: "
        + $"{Listed([.. housekeeping.Select(warning => warning.Code).Distinct()], most: 12)}.";

    /// <summary>The finding, and then the remedy.</summary>
    public Warning Raise(string finding) => new(Code, $"{finding} {Remedy}".TrimEnd());

    public bool IsIn(IEnumerable<Warning> warnings) => warnings.Any(warning => warning.Code == Code);
}
