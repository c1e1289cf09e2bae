namespace PhaseFit.Core;

/// <summary>The call is wrong or the input cannot be read. The message names the cause and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
