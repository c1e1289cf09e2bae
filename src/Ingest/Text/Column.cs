using System.Globalization;
using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A column, as the head of its file shows it.</summary>
internal sealed class Column
{
    private const int CounterRows = 64;

    private readonly List<HeadRow> _rows;
    private double[]? _numbers;

    private Column(List<HeadRow> rows, int index, ChannelLabel label)
    {
        (_rows, Index, Label) = (rows, index, label);
        int[] counts = new int[(int)CellKind.Text + 1];
        foreach (var row in rows)
            counts[(int)row.Kind(index)]++;
        int numbers = counts[(int)CellKind.Number], garbled = counts[(int)CellKind.Garbled], texts = counts[(int)CellKind.Text];

        // Numbers among garbled cells make a channel, so that the garbled ones are refused and not passed over.
        Kind = counts[(int)CellKind.Stamp] > numbers + texts ? CellKind.Stamp
            : numbers > 0 && numbers + garbled >= texts ? CellKind.Number
            : texts + garbled > 0 ? CellKind.Text
            : counts[(int)CellKind.Missing] > 0 ? CellKind.Missing : CellKind.Empty;
        FirstFilled = rows.Find(row => row.Kind(index) > CellKind.Missing);
    }

    /// <summary>From 0.</summary>
    public int Index { get; }

    public ChannelLabel Label { get; }

    /// <summary>What most of its cells hold.</summary>
    public CellKind Kind { get; }

    /// <summary>The first row with more than a missing sample in this column.</summary>
    public HeadRow? FirstFilled { get; }

    /// <summary>"column 2 ('V1')", for messages.</summary>
    public string Title => Invariant($"column {Index + 1}") + (Label.Name == "" ? "" : $" ({ReadLog.Quote(Label.Name)})");

    public IEnumerable<string> Cells => _rows.Select(row => row[Index]);

    /// <summary>True of time even where it has a fault, which is then reported with its line.</summary>
    public bool MostlyRises =>
        Kind == CellKind.Stamp || (Kind == CellKind.Number && CountSteps(step => step > 0) > 4 * CountSteps(step => step < 0));

    public bool NeverFalls => Kind == CellKind.Number && CountSteps(step => step < 0) == 0;

    public bool RisesEvenly => Kind == CellKind.Number
        && Numbers is [var a, var b, ..] && b > a && CountSteps(step => Math.Abs(step / (b - a) - 1) > 0.01) == 0;

    /// <summary>Whether it holds whole numbers that mostly go up by one.</summary>
    public bool Counts => MostlyRises && Kind == CellKind.Number && 2 * CountSteps(step => step == 1) >= Numbers.Length
        && CountSteps(step => step == 0 || !double.IsInteger(step)) == 0;

    public bool IsWhole => Kind == CellKind.Number && Array.TrueForAll(Numbers, double.IsInteger);

    /// <summary>Whether it counts samples or packets, perhaps starting again and again.</summary>
    public bool IsCounter => Rollover.IsCounter([.. Cells.Take(CounterRows).Select(cell =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double count) ? count : double.NaN)]);

    /// <summary>The first number; NaN if there is none.</summary>
    public double First => Numbers is [var first, ..] ? first : double.NaN;

    /// <summary>Those of the head, without the missing ones.</summary>
    public double[] Numbers => _numbers ??= ReadNumbers();

    public static Column Of(List<HeadRow> rows, int index, ChannelLabel? label = null) => new(rows, index, label ?? new("", ""));

    private int CountSteps(Predicate<double> counts)
    {
        int count = 0;
        for (int i = 1; i < Numbers.Length; i++)
            count += counts(Numbers[i] - Numbers[i - 1]) ? 1 : 0;
        return count;
    }

    // Good enough to see a trend before the decimal mark is settled: a comma is decimal unless a point also occurs.
    private double[] ReadNumbers()
    {
        char mark = Cells.All(cell => cell.LastIndexOf('.') <= cell.LastIndexOf(',')) ? ',' : '.';
        double[] numbers = new double[_rows.Count];
        int count = 0;
        foreach (string text in Cells)
        {
            byte[] cell = Encoding.UTF8.GetBytes(text);
            if (Numeral.TryParse(cell, (byte)mark, out var numeral) || Cell.TryParseLoosely(cell, mark, out numeral, out _))
                numbers[count++] = numeral.Value;
        }

        return numbers[..count];
    }
}
