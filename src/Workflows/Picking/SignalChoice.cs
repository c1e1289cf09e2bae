using PhaseFit.Inference.Links;

namespace PhaseFit.Workflows.Picking;

/// <summary>One channel for each oscillator in a recording, and why these.</summary>
internal sealed record SignalChoice(IReadOnlyList<OpenChannel> Channels, string Reason)
{
    private const int MostExplained = 3;

    // Over fewer cycles, cells that started in step have not had the time to show that each has its own noise. Only a few
    // channels in step are then taken for probes on one oscillator.
    private const int FewestToMerge = 40, FewProbes = 3;

    // More channels than a heart's leads, all in step, are a population.
    private const int MostOfOneOscillator = 16;

    /// <exception cref="UnanswerableException">No channel oscillates.</exception>
    public static void RequireRhythm(IReadOnlyList<OpenChannel> channels)
    {
        if (channels.Any(channel => channel.Phase is not null))
            return;
        string refusals = string.Join(' ', channels.Take(MostExplained).Select(channel => channel.Refusal));
        throw new UnanswerableException(channels.Count == 1 ? refusals : $"No channel oscillates. {refusals}");
    }

    /// <exception cref="UnanswerableException">No channel oscillates.</exception>
    public static SignalChoice Among(IReadOnlyList<OpenChannel> channels)
    {
        RequireRhythm(channels);
        var groups = Oscillators([.. channels.Where(channel => channel.Phase is not null)]);
        var best = groups.ConvertAll(Best);
        List<string> reasons = [];
        if (groups.Count > 1)
            reasons.Add("Each oscillates by itself.");
        reasons.AddRange(groups.Zip(best, Explain).Where(reason => reason.Length > 0).Take(MostExplained));
        if (reasons.Count == 0)
            reasons.Add("It oscillates.");
        string[] still = [.. channels.Where(channel => channel.Phase is null).Select(channel => channel.Word)];
        if (still.Length > 0)
            reasons.Add($"{Listed(still)} {(still.Length == 1 ? "has" : "have")} no clear rhythm.");
        return new(best, string.Join(' ', reasons));
    }

    private static List<List<OpenChannel>> Oscillators(List<OpenChannel> channels)
    {
        // Each channel is held against each oscillator so far, which a whole plate would make slow.
        const int MostCompared = 128;
        var apart = channels.ConvertAll(channel => new List<OpenChannel> { channel });
        if (channels.Count > MostCompared)
            return apart;
        List<List<OpenChannel>> groups = [];
        foreach (var channel in channels)
        {
            bool canTell = channels.Count <= FewProbes || channel.Phase!.Cycles.Count >= FewestToMerge;
            if (canTell && groups.Find(group => Locking.AreOneOscillator(channel.Phase!, group[0].Phase!)) is { } same)
                same.Add(channel);
            else
                groups.Add([channel]);
        }

        return groups.Exists(group => group.Count > MostOfOneOscillator) ? apart : groups;
    }

    private static OpenChannel Best(List<OpenChannel> group)
    {
        if ((group is [var only] ? only : Named(group)) is { } plain)
            return plain;
        int most = group.Max(channel => channel.Phase!.Cycles.Count);
        var whole = group.FindAll(channel => channel.Phase!.Cycles.Count >= 0.9 * most - 2);

        // Where a stimulus makes most of the jitter, small differences in it say nothing about the timing.
        double least = whole.Min(channel => Rhythms.Jitter(channel.Phase!));
        return whole.Where(channel => Rhythms.Jitter(channel.Phase!) <= 1.25 * least)
            .MinBy(channel => Rhythms.NoiseOverSlope(channel.Signal, channel.Phase!))!;
    }

    private static OpenChannel? Named(List<OpenChannel> group) =>
        group.FindAll(channel => NameHints.IsSignal(channel.Signal.Name)) is [var only] ? only : null;

    private static string Explain(List<OpenChannel> group, OpenChannel best) => group.Count == 1
        ? ""
        : $"{Listed([.. group.Select(channel => channel.Word)])} keep in step, so they seem to observe one oscillator; "
            + (Named(group) is null ? $"{best.Word} times its cycles best." : $"{best.Word} is named as the signal.");
}
