namespace PhaseFit.Workflows.Picking;

/// <summary>
/// What a channel's name says about its role. Words with a second meaning, such as "pulse" or "current", say nothing.
/// </summary>
internal static class NameHints
{
    private static readonly string[] StimulusStems = ["stim", "estímul", "perturb", "inject", "стимул", "刺激"];

    private static readonly string[] StimulusWords =
        ["drive", "forcing", "kick", "kicks", "command", "cmd", "inj", "istim", "vstim", "iinj", "iapp", "iext", "icmd", "reiz"];

    private static readonly string[] SignalWords = ["signal", "response", "output", "oscillator"];

    /// <summary>"Input" counts only alone, since converters number all their channels so.</summary>
    public static bool IsStimulus(string name) =>
        name.Equals("input", StringComparison.OrdinalIgnoreCase)
        || WordsOf(name).Any(word =>
            StimulusWords.Contains(word) || StimulusStems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal)));

    public static bool IsSignal(string name) => WordsOf(name).Any(SignalWords.Contains);

    /// <summary>Runs of letters in lower case, split also where a capital follows a small letter.</summary>
    private static IEnumerable<string> WordsOf(string name)
    {
        int start = 0;
        for (int i = 0; i <= name.Length; i++)
        {
            bool isLetter = i < name.Length && char.IsLetter(name[i]);
            if (isLetter && !(i > 0 && char.IsUpper(name[i]) && char.IsLower(name[i - 1])))
                continue;
            if (i > start)
                yield return name[start..i].ToLowerInvariant();
            start = isLetter ? i : i + 1;
        }
    }
}
