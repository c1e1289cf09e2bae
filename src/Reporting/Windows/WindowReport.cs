namespace PhaseFit.Reporting.Windows;

/// <summary>A window's times in seconds, and its own report or the reason why it has none.</summary>
internal sealed record WindowReport(string Name, double? From, double? To, Report? Report, string? Refusal);
