namespace PhaseFit.Core;

/// <summary>Something that limits a result without stopping it.</summary>
/// <param name="Code">A stable kebab-case name for programs, such as <c>clipping</c>.</param>
/// <param name="Message">For people: what, where, how much, and what to do about it.</param>
public sealed record Warning(string Code, string Message);
