namespace PhaseFit.Core;

/// <summary>The input was read but cannot answer the question: it does not oscillate, or has too few cycles.</summary>
public sealed class UnanswerableException(string message) : Exception(message);
