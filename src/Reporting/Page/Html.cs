using System.Runtime.CompilerServices;

namespace PhaseFit.Reporting.Page;

/// <summary>Writes markup. Every hole in an interpolated line is escaped, so that a user's text stays text.</summary>
internal sealed class Html(TextWriter writer)
{
    public void Line(Markup markup) => Trusted(markup.Finish());

    /// <summary>Only for markup that holds no text of a user's, or that has been escaped already.</summary>
    public void Trusted(string markup)
    {
        writer.Write(markup);
        writer.Write('\n');
    }

    [InterpolatedStringHandler]
    public ref struct Markup(int literalLength, int formattedCount)
    {
        private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount);

        public void AppendLiteral(string value) => _text.AppendLiteral(value);

        public void AppendFormatted(string value) => _text.AppendLiteral(PlainText.Escaped(value));

        public string Finish() => _text.ToStringAndClear();
    }
}
