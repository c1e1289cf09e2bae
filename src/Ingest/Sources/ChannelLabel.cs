namespace PhaseFit.Ingest.Sources;

/// <summary>What the file shows a channel to be. Any channel may be named for any role; this guides only the picks.</summary>
internal enum ChannelKind
{
    Measured,

    /// <summary>Stored as the stimulus.</summary>
    Stimulus,

    /// <summary>A stimulus that was not stored, and is rebuilt from the protocol.</summary>
    Command,

    /// <summary>It numbers the samples or their packets.</summary>
    Counter,

    /// <summary>It has other segments than the channels before it, so it is read only by name.</summary>
    Apart,
}

/// <summary>A further word that selects a channel or, counted from 1, one of its segments.</summary>
internal sealed record ChannelAlias(string Name, int? Segment = null)
{
    /// <summary>Where it names a stored column or array: that one's place among them all, from 1, which selects it too.</summary>
    public int? Number { get; init; }

    public string[] Words => Number is { } number ? [Name, Invariant($"{number}")] : [Name];
}

/// <summary>A channel's name, and its unit or an empty string.</summary>
internal sealed record ChannelLabel(string Name, string Unit)
{
    public ChannelKind Kind { get; init; }

    public ChannelAlias[] Aliases { get; init; } = [];

    /// <summary>Why its samples cannot be read. That stops only a read which names it.</summary>
    public InputException? Fault { get; init; }

    /// <summary>
    /// The names with their numbers. Where a file's columns or arrays keep theirs, a channel that is made of several is numbered
    /// after them all.
    /// </summary>
    public static NumberedNames NamesOf(IReadOnlyList<ChannelLabel> labels)
    {
        int last = labels.SelectMany(label => label.Aliases).Max(alias => alias.Number) ?? 0;
        return new([.. labels.Select(label => label.Name)], [.. labels.Select(label =>
            Array.Find(label.Aliases, alias => alias is { Segment: null, Number: not null })?.Number ?? ++last)]);
    }

    /// <summary>The channel that a word selects, and the segment if the word names one.</summary>
    public static (int Index, int? Segment) Find(IReadOnlyList<ChannelLabel> labels, string word)
    {
        var names = NamesOf(labels);
        var aliased = labels.SelectMany((label, i) => label.Aliases.Where(alias => alias.Words.Any(IsWord))
            .Select(alias => (i, alias.Segment))).Distinct().ToList();
        return aliased is [var only] && !names.Any(IsWord) ? only : (ChannelNames.Find(names, word), null);

        bool IsWord(string name) => name.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The segment that a word names, or else the one that earlier words have named.</summary>
    public static int? SegmentWith(IReadOnlyList<ChannelLabel> labels, string word, int? earlier)
    {
        int? named = Find(labels, word).Segment ?? earlier;
        return earlier is null || named == earlier
            ? named
            : throw new InputException(Invariant($"'{word}' is part of segment {named}, and was not recorded together with ")
                + Invariant($"segment {earlier}. Name channels of one segment."));
    }
}
