using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>A date, a time of day or both, as printed. Whole seconds are kept apart from their fraction, for precision.</summary>
internal record struct Stamp
{
    /// <summary>Zero where there is no date.</summary>
    public int Year { get; private set; }

    /// <summary>The day and the month in their printed order; the day first where <see cref="IsOrderOpen"/> is false.</summary>
    public (int First, int Second) DayAndMonth { get; private set; }

    /// <summary>Whether the form leaves open which is the day, as in 01/02/2024.</summary>
    public bool IsOrderOpen { get; private set; }

    /// <summary>2 for 12:30, 3 for 12:30:05, and 0 where there is no time of day.</summary>
    public int ClockParts { get; private set; }

    /// <summary>Whether two parts may be hours and minutes, as they are counted here, or minutes and seconds.</summary>
    public bool IsScaleOpen { get; private set; }

    /// <summary>Since midnight, less the offset from UTC.</summary>
    public long Seconds { get; private set; }

    public double Fraction { get; private set; }

    /// <summary>The worth of the last printed digit, in seconds.</summary>
    public double Resolution { get; private set; }

    /// <summary>Whether it gives its offset from UTC, so that a change of the clocks does not show in it.</summary>
    public bool HasOffset { get; private set; }

    public readonly bool HasDate => Year > 0;

    public static bool TryParse(ReadOnlySpan<byte> text, out Stamp stamp)
    {
        stamp = new() { Resolution = 86400 };
        if (text is [(byte)'[', .. var inner, (byte)']'])
            text = inner;
        var rest = text;
        if (stamp.TakeDate(ref rest))
        {
            if (rest.IsEmpty)
                return true;
            text = rest.TrimStart("T_, "u8);
        }

        int days = stamp.HasDate ? 0 : TakeDays(ref text);
        if (!stamp.TakeClock(ref text) || !stamp.TakeSuffix(text))
            return false;
        stamp.Seconds += 86400L * days;
        return true;
    }

    /// <summary>Days since the year 1, or null where that order gives no date.</summary>
    public readonly int? DayNumber(DateOrder order)
    {
        var (day, month) = IsOrderOpen && order == DateOrder.MonthFirst ? (DayAndMonth.Second, DayAndMonth.First) : DayAndMonth;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year, month)
            ? new DateOnly(Year, month, day).DayNumber
            : null;
    }

    private bool TakeDate(ref ReadOnlySpan<byte> text)
    {
        int firstDigits = TakeDigits(ref text, out int first);
        if (firstDigits is not (1 or 2 or 4) || text is not [(byte)'-' or (byte)'/' or (byte)'.' or (byte)' ', ..])
            return false;
        byte mark = text[0];
        text = text[1..];
        bool named = TakeMonthName(ref text, out int second);
        if ((!named && (mark == ' ' || TakeDigits(ref text, out second) is not (1 or 2))) || !Take(ref text, mark))
            return false;
        int thirdDigits = TakeDigits(ref text, out int third);
        if (firstDigits == 4 ? thirdDigits is not (1 or 2) : thirdDigits is not (2 or 4))
            return false;
        Year = firstDigits == 4 ? first : thirdDigits == 2 ? 2000 + third : third;
        DayAndMonth = (firstDigits == 4 ? third : first, second);

        // Dates with points put the day first wherever they are in use.
        IsOrderOpen = firstDigits != 4 && !named && mark != '.';
        return HasDate;
    }

    private bool TakeClock(ref ReadOnlySpan<byte> text)
    {
        if (TakeDigits(ref text, out int first) is 0 or > 4 || !Take(ref text, ':') || !TakeSixtieths(ref text, out int second))
            return false;
        int third = 0;
        ClockParts = Take(ref text, ':') ? 3 : 2;
        if (ClockParts == 3 && !TakeSixtieths(ref text, out third))
            return false;
        (Seconds, Resolution) = (3600L * first + 60 * second + third, ClockParts == 3 ? 1 : 60);
        IsScaleOpen = ClockParts == 2 && !HasDate;
        bool colon = Take(ref text, ':');
        if (!colon && !Take(ref text, '.') && !Take(ref text, ','))
            return true;
        if (ClockParts == 2)
            (Seconds, IsScaleOpen) = (Seconds / 60, false);
        int decimals = TakeDigits(ref text, out int fraction);
        Resolution = Math.Pow(10, -Math.Min(decimals, 9));
        Fraction = fraction * Resolution;

        // After a colon, anything but three digits may be video frames or unpadded milliseconds.
        return colon ? decimals == 3 : decimals > 0;
    }

    private bool TakeSuffix(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \u00A0\u202F"u8);
        HasOffset = text.SequenceEqual("Z"u8) || text.SequenceEqual("UTC"u8);
        if (text.IsEmpty || HasOffset)
            return true;
        IsScaleOpen = false;
        bool afternoon = Ascii.EqualsIgnoreCase(text, "pm"u8);
        if (afternoon || Ascii.EqualsIgnoreCase(text, "am"u8))
        {
            Seconds = Seconds % 43200 + (afternoon ? 43200 : 0);
            return true;
        }

        int sign = Take(ref text, '+') ? 1 : Take(ref text, '-') ? -1 : 0, minutes = 0;
        int digits = TakeDigits(ref text, out int hours);
        if (digits == 4)
            (hours, minutes) = Math.DivRem(hours, 100);
        else if (digits != 2 || (Take(ref text, ':') && !TakeSixtieths(ref text, out minutes)))
            return false;
        Seconds -= sign * (3600 * hours + 60 * minutes);
        HasOffset = true;
        return sign != 0 && text.IsEmpty;
    }

    /// <summary>The days before a duration's clock: "1.02:00:00", "1-02:00:00", "1d 02:00:00" or "1 days 02:00:00".</summary>
    private static int TakeDays(ref ReadOnlySpan<byte> text)
    {
        var rest = text;
        if (TakeDigits(ref rest, out int days) is 0 or > 4)
            return 0;
        if (!Take(ref rest, '.') && !Take(ref rest, '-'))
        {
            if (rest.TrimStart((byte)' ') is not [(byte)'d', .. var word])
                return 0;
            rest = word.TrimStart("ays, "u8);
        }

        // With two parts only, 1.02:30 may as well be a day of the year or a damaged cell.
        if (rest.Count((byte)':') != 2)
            return 0;
        text = rest;
        return days;
    }

    private static bool TakeMonthName(ref ReadOnlySpan<byte> text, out int month)
    {
        for (month = 1; month <= 12 && text is [>= (byte)'A', _, _, ..]; month++)
        {
            if (Ascii.EqualsIgnoreCase(text[..3], "janfebmaraprmayjunjulaugsepoctnovdec"u8.Slice(3 * month - 3, 3)))
            {
                text = text[3..];
                return true;
            }
        }

        return false;
    }

    // 60 is a leap second, or 59.9996 rounded up.
    private static bool TakeSixtieths(ref ReadOnlySpan<byte> text, out int value) =>
        TakeDigits(ref text, out value) is 1 or 2 && value <= 60;

    /// <summary>Returns how many digits there were. The value is that of the first nine.</summary>
    private static int TakeDigits(ref ReadOnlySpan<byte> text, out int value)
    {
        int count = value = 0;
        for (; count < text.Length && char.IsAsciiDigit((char)text[count]); count++)
            value = count < 9 ? 10 * value + (text[count] - '0') : value;
        text = text[count..];
        return count;
    }

    private static bool Take(ref ReadOnlySpan<byte> text, int expected)
    {
        bool found = !text.IsEmpty && text[0] == expected;
        text = found ? text[1..] : text;
        return found;
    }
}
