namespace PhaseFit.Ingest.Text;

/// <summary>Takes daylight saving out of local stamps: a step that is an hour off, in a night when clocks are changed.</summary>
internal sealed class ClockChanges(ClockTimes clock)
{
    private const double Hour = 3600;
    private const double Day = 86400;

    /// <summary>Everywhere, clocks change between midnight and this time.</summary>
    private const double NightEnds = 4 * Hour;

    private readonly List<(long Sample, double Seconds)> _changes = [];
    private double _before = double.NaN;
    private double _usualStep = double.NaN;
    private double _ahead;
    private long _samples;

    /// <summary>The line and the direction of each change, such as "forward at line 12".</summary>
    public List<string> Found { get; } = [];

    /// <summary>Takes each row's time in turn, and gives the time that has really passed.</summary>
    public double Correct(double time, long line)
    {
        double step = time - _before;
        if ((step < 0 || Math.Abs(step - _usualStep) > Hour / 2) && clock.IsLocal && ChangeIn(step) is not 0 and var change)
        {
            _changes.Add((_samples, change));
            Found.Add(Invariant($"{(change > 0 ? "forward" : "back")} at line {line}"));
            _ahead += change;
            step -= change;
        }

        _usualStep = step > 0 ? step : _usualStep;
        _before = time;
        _samples++;
        return time - _ahead;
    }

    /// <summary>Corrects the same times when they have been read again.</summary>
    public void Correct(Span<double> times)
    {
        foreach (var (sample, seconds) in _changes)
        {
            foreach (ref double time in times[(int)sample..])
                time -= seconds;
        }
    }

    private double ChangeIn(double step)
    {
        double day = Math.Floor((clock.Origin + _before + _usualStep) / Day);
        if (!(clock.Origin + _before - day * Day <= NightEnds) || day < 0 || day > DateOnly.MaxValue.DayNumber)
            return 0;
        // Lost rows look like a change forward, and a repeated row of hourly data like one back, so those need the right day.
        bool isDay = DateOnly.FromDayNumber((int)day) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };
        double slack = Math.Max(Math.Min(_usualStep, Hour) / 4, Math.Min(clock.Resolution, 60));
        if (_ahead <= 0 && isDay && Math.Abs(step - Hour - _usualStep) <= slack)
            return Hour;
        bool keepsStep = Math.Abs(step + Hour - _usualStep) <= slack, falls = step is < 0 and >= -Hour;
        return _ahead >= 0 && (isDay ? keepsStep || falls : keepsStep && falls) ? -Hour : 0;
    }
}
