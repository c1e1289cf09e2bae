using System.Collections.ObjectModel;
using System.Globalization;

namespace PhaseFit.Core;

/// <summary>The one rule by which a user's word picks a channel.</summary>
internal static class ChannelNames
{
    private const int MostListed = 30;

    /// <summary>The index for an exact name, else for a name in another letter case, else for a number from 1.</summary>
    public static int Find(IReadOnlyList<string> names, string wanted)
    {
        wanted = wanted.Trim();
        foreach (var comparison in (ReadOnlySpan<StringComparison>)[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            int[] matches = [.. Enumerable.Range(0, names.Count).Where(i => names[i].Equals(wanted, comparison))];
            if (matches.Length == 1)
                return matches[0];
            if (matches.Length > 1)
                throw new InputException($"More than one channel is called '{wanted}'. Give its number: {List(names)}.");
        }

        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && Enumerable.Range(0, names.Count).FirstOrDefault(i => NumberOf(names, i) == number, -1) is >= 0 and int at)
            return at;
        throw new InputException($"There is no channel '{wanted}'. Give the name or the number of one of these: {List(names)}.");
    }

    /// <summary>"V1 (1), V2 (2)".</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select((name, i) => Invariant($"{name} ({NumberOf(names, i)})")))
        + (names.Count > MostListed ? Invariant($" and {names.Count - MostListed} more") : "");

    /// <summary>A channel's place from 1, unless the names have numbers of their own.</summary>
    public static int NumberOf(IReadOnlyList<string> names, int index) => (names as NumberedNames)?.Numbers[index] ?? index + 1;
}

/// <summary>The names of channels whose numbers count what their file stores, and so need not be 1, 2, 3…</summary>
internal sealed class NumberedNames(string[] names, int[] numbers) : ReadOnlyCollection<string>(names)
{
    public int[] Numbers => numbers;
}
