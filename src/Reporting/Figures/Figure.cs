using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Figures;

/// <summary>A drawing at any width in pixels, with a caption. It is an SVG file and a block of the page.</summary>
internal sealed class Figure(string name, string title, string caption, Func<int, string> draw) : Block
{
    // In pixels. The page swaps a wide figure for a narrow drawing on a phone, where scaling it would make its text unreadable.
    private const int WideWidth = 880, NarrowWidth = 424;

    // The file and the page are written on different threads.
    private readonly Lock _drawing = new();
    private string? _svg;

    /// <summary>Panels stacked over one horizontal axis.</summary>
    public Figure(string name, string title, string caption, Scale across, params Panel[] panels)
        : this(name, title, caption, width => FigureLayout.Draw(title, across, panels, width))
    {
    }

    public string FileName => name + ".svg";

    /// <summary>Whether it takes half the page's width.</summary>
    public bool IsHalf { get; init; }

    public string Svg
    {
        get
        {
            lock (_drawing)
                return _svg ??= draw(IsHalf ? NarrowWidth : WideWidth);
        }
    }

    public override void WriteTo(Html html)
    {
        html.Trusted(IsHalf
            ? $"<figure class=\"half\">{Svg}"
            : $"<figure><div class=\"wide\">{Svg}</div><div class=\"narrow\">{draw(NarrowWidth)}</div>");
        html.Line($"<figcaption><b>{title}.</b> {caption}</figcaption></figure>");
    }
}
