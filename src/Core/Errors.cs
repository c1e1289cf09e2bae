namespace PhaseFit.Core;

/// <summary>The call is wrong or the input cannot be read. The message names the cause and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The input was read but cannot answer the question: it does not oscillate, or has too few cycles.</summary>
public sealed class UnanswerableException(string message) : Exception(message);
