namespace PhaseFit.Ingest.Sources;

/// <summary>Unwraps the times or sample numbers of a register that starts again when it is full.</summary>
/// <param name="countsSamples">Whether it goes up by one a sample, so that its size can be seen.</param>
internal sealed class Rollover(bool countsSamples)
{
    /// <summary>In one round of a timer that is not written in its own ticks.</summary>
    private const int FewestSteps = 100;

    /// <summary>The sizes of timers, signed and unsigned.</summary>
    private static readonly double[] Timers = [1L << 15, 1L << 16, 1L << 24, 1L << 31, 1L << 32];

    /// <summary>The ticks to one unit of the column: a timer of ms or µs may be written in seconds, or one of µs in ms.</summary>
    private static readonly double[] Ticks = [1, 1e3, 1e6];

    private double _first = double.NaN;
    private double _before = double.NaN;
    private double _largest;
    private double _step;

    public int Count { get; private set; }

    /// <summary>Of the latest roll-over.</summary>
    public double Size { get; private set; }

    /// <summary>What is added to the latest number.</summary>
    public double Offset { get; private set; }

    /// <summary>Whether the first numbers of a channel go up by one or two, as a count of samples or packets does.</summary>
    public static bool IsCounter(IReadOnlyList<double> first) => first.Count >= 32 && first.All(double.IsInteger)
        && first.Zip(first.Skip(1), (before, next) => next - before).CountBy(step => step)
            .Any(steps => steps.Key is 1 or 2 && steps.Value > 0.8 * first.Count);

    public static bool IsRegisterSize(double states) => states >= 8 && double.IsPow2(states);

    public static bool IsTimerSize(double size) => Ticks.Any(ticks => Timers.Contains(Math.Round(size * ticks)));

    public double Unwrap(double number)
    {
        if (double.IsNaN(number))
            return number;
        if (number > _before)
        {
            _step = number - _before;
        }
        else if (number < _before && SizeAt(number) is > 0 and var size)
        {
            Offset += size;
            Count++;
            Size = size;
        }

        _first = double.IsNaN(_first) ? number : _first;
        _largest = Math.Max(_largest, number);
        _before = number;
        return number + Offset;
    }

    /// <summary>Zero where a fall is no roll-over.</summary>
    private double SizeAt(double number)
    {
        if (countsSamples && number >= 0)
            return double.IsInteger(number) && double.IsInteger(_before) ? CounterSizeAt(number) : 0;
        foreach (double ticks in Ticks)
        {
            // Among so many sizes, one would fit a short run of times by chance.
            double size = TimerSizeAt(number * ticks, _before * ticks, _step * ticks, number == _first) / ticks;
            if (size > (ticks == 1 ? 0 : FewestSteps * _step))
                return size;
        }

        return 0;
    }

    // A new sweep falls back to the first time, which a timer does only by chance.
    private static double TimerSizeAt(double ticks, double before, double step, bool isFirstAgain)
    {
        const double Rounding = 1e-3;
        if (Math.Abs(ticks - Math.Round(ticks)) > Rounding || Math.Abs(before - Math.Round(before)) > Rounding)
            return 0;
        double slack = Rounding + (isFirstAgain ? 0 : step + 1);
        return Array.Find(Timers, size => ticks + size > before + Rounding && Math.Abs(ticks + size - before - step) <= slack);
    }

    /// <summary>Once the size is known, or is a register's, rows may be lost round the roll-over.</summary>
    private double CounterSizeAt(double number)
    {
        if (Size > 0 && _largest <= Size)
            return Size;
        if (IsRegisterSize(_largest + 1))
            return _largest + 1;
        return number <= 1 && _before == _largest && _largest - number >= 7 ? _largest - number + 1 : 0;
    }
}
