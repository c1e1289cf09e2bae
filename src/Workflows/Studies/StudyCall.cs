namespace PhaseFit.Workflows.Studies;

/// <summary>A study's entry with its job as the words of a call, in which form it can be stored for another process.</summary>
internal sealed record StudyCall(string Name, string Group, IReadOnlyList<string> Words);
