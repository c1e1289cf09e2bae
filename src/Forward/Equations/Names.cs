namespace PhaseFit.Forward.Equations;

/// <summary>Names in equations, whose letter case does not matter.</summary>
internal static class Names
{
    private const int MostListed = 20, LongestCompared = 40;

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool Same(string? a, string b) => Comparer.Equals(a, b);

    /// <summary>The position of a name that a user gave for one of a kind, such as "variable".</summary>
    public static int Find(IReadOnlyList<string> names, string wanted, string kind)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (Same(names[i], wanted))
                return i;
        }

        string known = names.Count == 0
            ? "none"
            : string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? ", …" : "");
        throw new InputException($"There is no {kind} '{wanted}'.{Suggest(wanted, names)} There are: {known}.");
    }

    /// <summary>" The nearest name is 'eps'.", or nothing where there are no names.</summary>
    public static string Suggest(string wanted, IEnumerable<string> names) =>
        names.MinBy(name => Distance(Plain(wanted), Plain(name))) is { } nearest ? $" The nearest name is '{nearest}'." : "";

    private static string Plain(string name) => name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
