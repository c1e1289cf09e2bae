using System.Globalization;
using System.Text;

namespace PhaseFit.Forward.Equations;

/// <summary>Cuts a file into statements: joins continued lines, drops comments and writes arrays out.</summary>
internal static class Statements
{
    private const int LongestArray = 1000;

    /// <summary>Of all statements together, once arrays are written out.</summary>
    private const int MostCharacters = 4_000_000;

    public static IEnumerable<Place> Of(string text, string source)
    {
        long characters = 0;
        foreach (var statement in WrittenOut(Lines(text, source)))
        {
            if ((characters += statement.Text.Length) > MostCharacters)
                throw statement.Error("The arrays make the file too long. Use a smaller model.");
            yield return statement;
        }
    }

    private static IEnumerable<Place> WrittenOut(IEnumerable<Place> lines)
    {
        Place? opening = null;
        List<Place> block = [];
        foreach (var line in lines)
        {
            if (line.Text[0] != '%' && opening is not null)
            {
                block.Add(line);
            }
            else if (line.Text[0] != '%')
            {
                foreach (int? j in Range(line)?.Cast<int?>() ?? [null])
                    yield return Fill(line, j);
            }
            else if (opening is not null)
            {
                foreach (var statement in Range(opening)!.SelectMany(j => block.Select(member => Fill(member, j))))
                    yield return statement;
                (opening, block) = (null, []);
            }
            else if (line.Text[1..].TrimStart().StartsWith('[') && Range(line) is not null)
            {
                opening = line;
            }
        }

        if (opening is not null)
            throw opening.Error("This block has no end. Close it with a line that holds only %.");
    }

    private static IEnumerable<Place> Lines(string text, string source)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        for (int k = 0; k < lines.Length; k++)
        {
            var place = new Place(source, k + 1, lines[k].Trim());
            if (place.Text.StartsWith("#include ", StringComparison.Ordinal) && place.Text.Count(char.IsWhiteSpace) == 1)
                throw place.Error("#include is not read. Paste that file's lines here.");
            if (place.Text is "" or ['#' or '"', ..])
                continue;
            var joined = new StringBuilder(WithoutComment(place.Text));
            while (joined[^1] == '\\' && joined[0] != '%' && k + 1 < lines.Length)
                joined.Remove(joined.Length - 1, 1).Append(WithoutComment(lines[++k]) is { Length: > 0 } next ? next : " ");
            if (joined.ToString().Trim() is { Length: > 0 } statement)
                yield return place with { Text = statement };
        }
    }

    private static string WithoutComment(string line) => line.Split('#')[0].Trim();

    /// <summary>The values of j for a statement that holds [first..last].</summary>
    private static IEnumerable<int>? Range(Place line)
    {
        int dots = line.Text.IndexOf("..", StringComparison.Ordinal), open = dots < 0 ? -1 : line.Text.LastIndexOf('[', dots);
        int close = open < 0 ? -1 : line.Text.IndexOf(']', open);
        if (close < dots || close < 0)
            return null;
        if (Whole(line.Text[(open + 1)..dots]) is not { } first || Whole(line.Text[(dots + 2)..close]) is not { } last
            || last < first || last - first >= LongestArray)
        {
            throw line.At(open).Error(
                Invariant($"An array runs upwards between whole numbers, {LongestArray:N0} at most: x[1..8]."));
        }

        return Enumerable.Range(first, last - first + 1);
    }

    /// <summary>Replaces [first..last], [j], [j+1], [j-1], [j*2] and [3] by their numbers.</summary>
    private static Place Fill(Place line, int? j)
    {
        var filled = new StringBuilder();
        int done = 0;
        for (int open; (open = line.Text.IndexOf('[', done)) >= 0;)
        {
            int close = line.Text.IndexOf(']', open);
            string index = close < 0 ? "" : line.Text[(open + 1)..close].Replace(" ", "", StringComparison.Ordinal);
            long? value = index.ToUpperInvariant() switch
            {
                "J" => j,
                ['J', '+', .. var offset] => j + Whole(offset),
                ['J', '-', .. var offset] => j - Whole(offset),
                ['J', '*', .. var factor] => (long?)j * Whole(factor),
                _ => index.Contains("..", StringComparison.Ordinal) ? j : Whole(index),
            };
            if (line.Text.AsSpan(0, open).EndsWith("int", StringComparison.OrdinalIgnoreCase) && line.Text.Contains('{'))
                return line;
            if (value is null)
                throw line.At(open).Error("Expected an index such as [3] or, in an array's line, [j], [j+1], [j-1] or [j*2].");
            filled.Append(line.Text, done, open - done).Append(value < 0 ? Invariant($"({value})") : Invariant($"{value}"));
            done = close + 1;
        }

        return line with { Text = filled.Append(line.Text, done, line.Text.Length - done).ToString() };
    }

    private static int? Whole(string text) =>
        short.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out short value) ? value : null;
}
