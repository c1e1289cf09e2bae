using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Parts a column's heading into a name and a unit.</summary>
internal static class Labels
{
    private const string Prefixes = "fpnuµμmcdhkMG";

    private static readonly int[] PrefixPowers = [-15, -12, -9, -6, -6, -6, -3, -2, -1, 2, 3, 6, 9];

    private static readonly HashSet<string> Symbols =
        [.. "V A s m g N Pa Hz W J C K F T S l L M Ω Ohm ohm rad bar mol lx dB eV".Split(' ')];

    private static readonly HashSet<string> Words = new(
        ("volt volts amp amps ampere amperes watt watts % ‰ ° °C °F degC deg degrees a.u. au arb counts count lsb adc px "
        + "pixel pixels mmHg cmH2O psi ppm rpm bpm lux sequence samples").Split(' '), StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads "V1 (V)", "Time [s]", "Temp(C)", "t/ms" and "U in mV", but leaves "V(vin)" and "x[0]" whole.</summary>
    public static ChannelLabel Parse(string heading)
    {
        heading = Tidy(heading);
        int open = OpeningBracket(heading);
        if (open >= 0)
        {
            string name = heading[..open].TrimEnd(' ', '_', '/', ','), unit = heading[(open + 1)..^1].Trim();
            bool setApart = heading[^1] == ']' || open == 0 || heading[open - 1] == ' ';
            bool isUnit = setApart ? unit == "" || !unit.All(char.IsAsciiDigit) : IsUnitOf(name, unit);
            return isUnit ? new(name, unit) : new(heading, "");
        }

        foreach (string joint in (string[])[" in ", ",", "/"])
        {
            int at = heading.IndexOf(joint, StringComparison.Ordinal);
            if (at > 0 && heading[(at + joint.Length)..].Trim() is var unit && IsUnit(unit))
                return new(heading[..at].TrimEnd(), unit);
        }

        return new(heading, "");
    }

    /// <summary>A heading and the cell below it in a row of units.</summary>
    public static ChannelLabel Parse(string heading, string unitCell)
    {
        var label = Parse(heading);
        string unit = Tidy(unitCell);
        unit = IsBracketed(unit) ? unit[1..^1].Trim() : unit;
        return unit is "" or "-" ? label : new(label.Unit == unit || IsUnit(label.Unit) ? label.Name : Tidy(heading), unit);
    }

    public static bool IsBracketed(string text) => OpeningBracket(text) == 0;

    /// <summary>Whether a text is a common unit, or a product or quotient of such.</summary>
    public static bool IsUnit(string text) =>
        text.Split(['/', '*', '·'], StringSplitOptions.TrimEntries) is var parts && text != "1" && parts.All(part =>
            part == "1" || Words.Contains(part) || TimeUnits.Find(part) is not null || IsSymbol(WithoutPower(part)));

    /// <summary>What turns values in one unit into another that differs by its prefix at most; null for other units.</summary>
    public static double? Factor(string from, string to)
    {
        var (source, target) = (Split(from), Split(to));
        return source.Symbol == target.Symbol ? Math.Pow(10, source.Power - target.Power) : null;

        static (string Symbol, int Power) Split(string unit) =>
            !Symbols.Contains(unit) && IsSymbol(unit) ? (unit[1..], PrefixPowers[Prefixes.IndexOf(unit[0])]) : (unit, 0);
    }

    /// <summary>Gives a name to each channel that has none, and a number to each that shares its name.</summary>
    public static ChannelLabel[] MakeDistinct(IEnumerable<ChannelLabel> labels, ReadLog log)
    {
        ChannelLabel[] named =
            [.. labels.Select((label, i) => label.Name == "" ? label with { Name = Invariant($"Channel {i + 1}") } : label)];
        var taken = named.Select(label => label.Name).ToHashSet();
        foreach (var twins in Enumerable.Range(0, named.Length).ToLookup(i => named[i].Name).Where(group => group.Count() > 1))
        {
            // In "Flow (left)" and "Flow (right)" the brackets belong to the name.
            bool qualified = twins.Any(i => named[i].Unit != "" && !IsUnit(named[i].Unit));
            int number = 0;
            foreach (int i in twins)
            {
                var label = qualified && named[i].Unit != "" ? new($"{twins.Key} ({named[i].Unit})", "") : named[i];
                while (!taken.Add(label.Name))
                    label = named[i] with { Name = Invariant($"{twins.Key}_{++number}") };
                named[i] = label;
            }

            log.Note($"Several channels are called {ReadLog.Quote(twins.Key)}; they become "
                + string.Join(", ", twins.Take(2).Select(i => ReadLog.Quote(named[i].Name))) + (twins.Count() > 2 ? "…" : "."));
        }

        return named;
    }

    // A circuit simulator's V(a) or I(L) names a node or a part.
    private static bool IsUnitOf(string name, string unit) => name switch
    {
        "V" or "v" => IsSymbol(unit) && unit.EndsWith('V'),
        "I" or "i" => IsSymbol(unit) && unit.EndsWith('A'),
        _ => IsUnit(unit) || TimeNames.Suggests(name),
    };

    private static bool IsSymbol(string text) =>
        Symbols.Contains(text) || (text.Length > 1 && Prefixes.Contains(text[0]) && Symbols.Contains(text[1..]));

    private static string WithoutPower(string unit) => unit.Split('^')[0].TrimEnd('²', '³');

    private static string Tidy(string text) =>
        string.Join(' ', ReadLog.Printable(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Replace("（", " (").Replace('）', ')').Replace('［', '[').Replace('］', ']').Trim('\uFEFF', ' ');

    /// <summary>Where the bracket opens that closes the text; −1 if there is none.</summary>
    private static int OpeningBracket(string text)
    {
        for (int at = text.Length - 1, depth = 0; at >= 0 && text[^1] is ')' or ']'; at--)
        {
            depth += text[at] is ')' or ']' ? 1 : text[at] is '(' or '[' ? -1 : 0;
            if (depth == 0)
                return at;
        }

        return -1;
    }
}
