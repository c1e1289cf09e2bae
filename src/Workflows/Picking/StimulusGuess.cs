using PhaseFit.Inference.Links;

namespace PhaseFit.Workflows.Picking;

/// <summary>The channel whose data look most like a stimulus, why, and the others that also do.</summary>
internal sealed record StimulusGuess(OpenChannel Channel, string Looks, IReadOnlyList<OpenChannel> Rivals)
{
    /// <summary>Over fewer cycles a free oscillator has not strayed enough to be told from a clock.</summary>
    private const int FewestForClock = 30;

    private const int ManyChannels = 5;

    public Warning Warning => WarningKind.GuessedStimulus.Raise(
        $"{Channel.Word} was taken for the stimulus only because it {Looks}. "
        + (Rivals.Count > 0 ? $"{Listed([.. Rivals.Select(rival => rival.Word)])} could also be one. " : "")
        + "If it is something that the oscillator does, Z means nothing.");

    /// <summary>
    /// Null where no channel looks like a stimulus beside an oscillator. A known phase is an oscillator's for certain.
    /// </summary>
    public static StimulusGuess? Among(IReadOnlyList<OpenChannel> channels, Phase? known)
    {
        var free = channels.Where(channel => channel.Phase is not null && !IsGenerated(channel))
            .Select(channel => channel.Phase!);
        if ((known ?? free.MinBy(Rhythms.Irregularity)) is not { } oscillator)
            return null;

        StimulusGuess[] guesses =
        [
            .. channels.Select(channel => new StimulusGuess(channel, LooksOf(channel, oscillator), []))
                .Where(guess => guess.Looks.Length > 0)
                .OrderBy(guess => NameHints.IsStimulus(guess.Channel.Signal.Name) ? 0 : 1)
                .ThenBy(guess => RankOf(guess.Channel)),
        ];
        if (channels.Count >= ManyChannels)
            guesses = Array.FindAll(guesses, guess => StandsApart(guess, guesses));
        return guesses.Length == 0 ? null : guesses[0] with { Rivals = [.. guesses.Skip(1).Select(guess => guess.Channel)] };
    }

    /// <summary>Among many channels, a noisy one is a cell without a rhythm, and so is each of several that look alike.</summary>
    private static bool StandsApart(StimulusGuess guess, StimulusGuess[] all) => NameHints.IsStimulus(guess.Channel.Signal.Name)
        || ((guess.Channel.Switches || IsGenerated(guess.Channel)) && all.Count(other => other.Looks == guess.Looks) <= 2);

    /// <summary>Irregular pulses and steps are hard to explain otherwise; noise may be an input that was left open.</summary>
    private static int RankOf(OpenChannel channel) =>
        IsGenerated(channel) ? 2 : channel.Shape switch { Shape.Pulses => 0, Shape.Steps => 1, _ => 3 };

    /// <summary>What makes a channel look like a stimulus; empty if nothing does.</summary>
    private static string LooksOf(OpenChannel channel, Phase oscillator)
    {
        if (channel.Shape == Shape.Constant || channel.Phase == oscillator)
            return "";
        if (channel.Phase is { } phase)
        {
            if (IsGenerated(channel) && Rhythms.IsSine(phase))
                return "is a sine wave as steady as a clock";

            // A flash in step with the oscillator is more likely its own than a drive's, unless it is a schedule that the
            // oscillator follows only roughly.
            bool leads = Rhythms.IsProgrammed(channel.Signal) && Rhythms.Irregularity(oscillator) > 0.03;
            if (IsGenerated(channel))
                return leads || !Locking.AreOneOscillator(phase, oscillator) ? "switches as steadily as a clock" : "";
            double least = channel.Switches ? 0.08 : 0.3;
            if (Rhythms.Irregularity(phase) < Math.Max(least, 2 * Rhythms.Irregularity(oscillator)))
                return "";
            if (Rhythms.IsPacedBy(phase, oscillator))
                return "";
        }

        return channel.Shape is Shape.Slow or Shape.Lopsided || Rhythms.Follows(channel.Signal, oscillator)
            ? ""
            : $"{ChannelShape.Describe(channel.Shape)}, with no steady rhythm";
    }

    /// <summary>Whether a periodic channel looks like a function generator's output.</summary>
    private static bool IsGenerated(OpenChannel channel) =>
        channel.Phase is { } phase && Rhythms.KeepsClockTime(phase, channel.Signal.Time.RateHz)
        && ((phase.Cycles.Count >= FewestForClock && (channel.Switches || Rhythms.IsSine(phase)))
            || Rhythms.IsProgrammed(channel.Signal));
}
