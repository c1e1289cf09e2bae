using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Matlab;

/// <summary>MATLAB's two ways to hold a list of names.</summary>
internal static class MatText
{
    /// <summary>The rows of a matrix of characters, which is stored column by column.</summary>
    public static string[] Rows(string text, int rows) =>
    [
        .. Enumerable.Range(0, rows).Select(row =>
            ReadLog.Printable(string.Concat(Enumerable.Range(0, text.Length / rows).Select(i => text[i * rows + row]))).Trim()),
    ];

    /// <summary>Where every cell of an array has added one line of text, adds them all as a list under its name.</summary>
    public static void JoinCells(Variables variables, string[] path, int firstText, double cells)
    {
        var added = variables.Texts[firstText..];
        if (added.Count == cells && added.TrueForAll(text => text.Lines.Length == 1))
            variables.Texts.Add((path, [.. added.Select(text => text.Lines[0])]));
    }
}
