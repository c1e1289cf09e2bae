using System.Globalization;

namespace PhaseFit.Forward.Equations;

/// <summary>Reads the names, numbers and symbols of one statement, skipping blanks before each.</summary>
internal sealed class Scanner(Place statement)
{
    private readonly string _text = statement.Text;

    public int Position { get; set; } = statement.Column;

    public Place Here => statement.At(SkipBlanks());

    public bool AtEnd => SkipBlanks() == _text.Length;

    /// <summary>The next character; 0 at the end.</summary>
    public char Next => Peek(SkipBlanks());

    public bool Take(string symbol)
    {
        bool found = _text.AsSpan(SkipBlanks()).StartsWith(symbol, StringComparison.OrdinalIgnoreCase);
        Position += found ? symbol.Length : 0;
        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
            throw Expected($"'{symbol}'");
    }

    public InputException Expected(string what) =>
        Here.Error($"Expected {what}, but " + (AtEnd ? "the line ends." : $"found '{(char.IsControl(Next) ? '?' : Next)}'."));

    public string Name() => char.IsLetter(Next) || Next == '_'
        ? While(letter => char.IsLetterOrDigit(letter) || letter == '_')
        : throw Expected("a name");

    public string While(Func<char, bool> belongs)
    {
        int start = SkipBlanks();
        while (Position < _text.Length && belongs(_text[Position]))
            Position++;
        return _text[start..Position];
    }

    /// <summary>The longest number that starts here, with its sign; null where none does.</summary>
    public double? Number()
    {
        int start = SkipBlanks(), end = Digits(Sign(start));
        if (Peek(end) == '.')
            end = Digits(end + 1);
        if (Peek(end) is 'e' or 'E' && char.IsAsciiDigit(Peek(Sign(end + 1))))
            end = Digits(Sign(end + 1));
        if (!double.TryParse(_text.AsSpan(start..end), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return null;
        if (!double.IsFinite(value))
            throw Here.Error("This number is too large.");
        Position = end;
        return value;
    }

    private char Peek(int at) => at < _text.Length ? _text[at] : '\0';

    private int Sign(int at) => Peek(at) is '+' or '-' ? at + 1 : at;

    private int Digits(int at)
    {
        while (char.IsAsciiDigit(Peek(at)))
            at++;
        return at;
    }

    private int SkipBlanks()
    {
        while (char.IsWhiteSpace(Peek(Position)))
            Position++;
        return Position;
    }
}
