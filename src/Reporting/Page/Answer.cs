using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Page;

/// <summary>What heads a page and a summary: a verdict of a few words, a plain sentence, the detail and a figure.</summary>
internal sealed record Answer(
    Tone Tone, string Verdict, string Headline, string Detail, Figure Figure, IReadOnlyList<Fact> Facts);

/// <summary>How far an answer may be trusted as a finding.</summary>
internal enum Tone
{
    Finding,
    Doubt,
    Nothing,
}
