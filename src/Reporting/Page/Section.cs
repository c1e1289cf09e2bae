namespace PhaseFit.Reporting.Page;

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks);
