using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>How verdicts and outcomes are spelled in files.</summary>
internal static class Spelling
{
    public static string Of(Verdict verdict) => verdict switch
    {
        Verdict.Detected => "detected",
        Verdict.None => "none",
        _ => "unidentifiable",
    };

    public static string Of(CheckOutcome outcome) => outcome switch
    {
        CheckOutcome.Passed => "passed",
        CheckOutcome.Doubtful => "doubtful",
        _ => "skipped",
    };

    public static string Of(Agreement agreement) => agreement switch
    {
        Agreement.Agrees => "agrees",
        Agreement.Disagrees => "disagrees",
        _ => "inconclusive",
    };

    public static string Of(RoundTripLimit limit) => limit switch
    {
        RoundTripLimit.Noise => "noise",
        RoundTripLimit.Strength => "strength",
        _ => "unidentifiable",
    };

    /// <exception cref="FormatException">No value is spelled so.</exception>
    public static T Parse<T>(string word, Func<T, string> spell)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => spell(value) == word).ToArray() is [var found]
            ? found
            : throw new FormatException($"'{word}' is not one of {string.Join(", ", Enum.GetValues<T>().Select(spell))}.");
}
