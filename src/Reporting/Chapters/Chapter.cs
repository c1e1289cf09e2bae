using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Chapters;

/// <summary>All that one kind of analysis adds to a report. A new kind is a new chapter.</summary>
internal abstract class Chapter
{
    /// <summary>The items that get figures of their own, which bounds the page. Tables and the result hold them all.</summary>
    protected const int MostShown = 4;

    /// <summary>Whether its sections come before the other chapters', which are then only the background.</summary>
    public virtual bool Leads => false;

    /// <summary>The result with this chapter's part filled in, its curves on a grid of the given size.</summary>
    public abstract Result AddTo(Result result, int grid);

    public abstract IEnumerable<Answer> Answers();

    public abstract IEnumerable<Section> Sections();

    public abstract IEnumerable<OutputFile> Tables(int grid);

    /// <summary>Whether its sections lead to one of its files, which the page's footer then need not list.</summary>
    public virtual bool Links(string file) => false;

    /// <summary>
    /// What tells one item's figure files from another's. It is a number, since a channel's name may not suit a file.
    /// </summary>
    protected static string Suffix(int index, int count) => count == 1 ? "" : Invariant($"-{index + 1}");
}
