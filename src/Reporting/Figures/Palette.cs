using OxyPlot;

namespace PhaseFit.Reporting.Figures;

/// <summary>The figures' colours. The hues are Okabe and Ito's, which stay apart under colour blindness.</summary>
internal static class Palette
{
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Green = OxyColor.FromRgb(0, 158, 115);
    public static readonly OxyColor Purple = OxyColor.FromRgb(204, 121, 167);
    public static readonly OxyColor Ink = OxyColor.FromRgb(28, 39, 51);
    public static readonly OxyColor Slate = OxyColor.FromRgb(86, 100, 115);
    public static readonly OxyColor Grey = OxyColor.FromRgb(150, 161, 172);
    public static readonly OxyColor Rule = OxyColor.FromRgb(232, 236, 240);

    /// <summary>For several curves of one kind.</summary>
    public static readonly OxyColor[] Series = [Blue, Vermilion, Green, Purple];

    public static OxyColor Faded(this OxyColor colour, double opacity) => OxyColor.FromAColor((byte)(255 * opacity), colour);
}
