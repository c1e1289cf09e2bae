using System.CommandLine;
using System.Globalization;
using PhaseFit.Ingest;

namespace PhaseFit.Cli.Options;

/// <summary>
/// An option with one value. It is read here, so that no culture changes a number and each refusal names its remedy.
/// </summary>
internal class ValueOption : Option<string>
{
    public ValueOption(string name, string placeholder, string description)
        : base(name) => (HelpName, Description) = (placeholder, description);

    /// <summary>Null where the option was not given, as for all that follow.</summary>
    public string? Text(ParseResult call) => call.GetValue(this) switch
    {
        null => null,
        var text when string.IsNullOrWhiteSpace(text) || text is ['-', '-', ..] => throw Needs("a value", text),
        var text => text,
    };

    /// <summary>Items parted by commas. A comma in brackets belongs to its item, as in V(N001,N002).</summary>
    public string[]? List(ParseResult call)
    {
        if (Text(call) is not { } text)
            return null;
        List<string> items = [];
        foreach (string piece in text.Split(','))
        {
            if (items.Count > 0 && items[^1].Count('(') > items[^1].Count(')'))
                items[^1] += "," + piece;
            else
                items.Add(piece);
        }

        return items.Exists(string.IsNullOrWhiteSpace)
            ? throw Needs("items parted by commas", text)
            : [.. items.Select(item => item.Trim())];
    }

    /// <summary>A finite number with a decimal point; else null.</summary>
    public static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    public double[]? Numbers(ParseResult call) =>
        List(call)?.Select(item => NumberIn(item) ?? throw Needs("numbers parted by commas, such as 0.1,0.5", item)).ToArray();

    public double? Finite(ParseResult call) => Real(call, "a number, such as -0.5", double.IsFinite);

    public double? Positive(ParseResult call) =>
        Real(call, "a number above zero, such as 2.5", value => double.IsNormal(value) && value > 0);

    /// <summary>A number of seconds, or a number and its unit, such as 10d.</summary>
    public double? Seconds(ParseResult call) => Text(call) is { } text ? SecondsIn(text) : null;

    /// <summary>As <see cref="Seconds"/>, but above zero.</summary>
    public double? Duration(ParseResult call) => Seconds(call) switch
    {
        null => null,
        double seconds when double.IsNormal(seconds) && seconds > 0 => seconds,
        _ => throw Needs("a number above zero, of seconds or with a unit such as 24h", Text(call)!),
    };

    /// <inheritdoc cref="Seconds"/>
    public double SecondsIn(string text)
    {
        int split = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var unit = split == text.Length ? TimeUnit.Second : TimeUnits.Find(text[split..]);
        return NumberIn(text[..split]) * unit?.Seconds is { } seconds && double.IsFinite(seconds)
            ? seconds
            : throw Needs("a number of seconds, or a number with a unit such as 90min, 6h or 10d", text);
    }

    public int? Whole(ParseResult call, int least, int most) => Text(call) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most => value,
        var text => throw Needs(Invariant($"a whole number from {least} to {most}"), text),
    };

    /// <summary>One of these words, in any letter case.</summary>
    public string? Choice(ParseResult call, params string[] words) => Text(call) is { } text
        ? Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Needs($"one of {string.Join(", ", words)}", text)
        : null;

    /// <summary>Refuses the option, if it was given, where it would be ignored.</summary>
    public void Refuse(ParseResult call, string why)
    {
        if (Text(call) is not null)
            throw new InputException($"{Name} {why}.");
    }

    public InputException Needs(string what, string given) => new($"{Name} needs {what}, not '{given}'.");

    private double? Real(ParseResult call, string what, Func<double, bool> isAllowed) => Text(call) switch
    {
        null => null,
        var text when NumberIn(text) is { } value && isAllowed(value) => value,
        var text => throw Needs(what, text),
    };
}
