using PhaseFit.Core.Numerics;

namespace PhaseFit.Ingest.Sources;

/// <summary>A sample rate that a file states, and where, such as "'srate'".</summary>
internal sealed record StatedRate(double Hz, string Source)
{
    /// <summary>Whether it comes from an interval without a unit, which may be in the unit of the times.</summary>
    public bool LacksUnit { get; init; }

    /// <summary>Whether it may be rounded or mean something else, so that it can confirm times but not contradict them.</summary>
    public bool IsVague { get; init; }
}

/// <summary>What a file's times are taken to mean.</summary>
/// <param name="Unit">For display.</param>
/// <param name="Scale">The seconds for which 1 stands.</param>
internal sealed record TimeReading(TimeUnit Unit, double Scale)
{
    /// <summary>Null where each sample keeps its own time.</summary>
    public double? EvenRateHz { get; init; }

    /// <summary>Whether a statement in the file or by the user backs the unit.</summary>
    public bool IsBacked { get; init; } = true;

    /// <summary>Names two claims of which neither can be preferred, and the remedy.</summary>
    public string? Conflict { get; init; }
}

/// <summary>
/// All that a file says about when its samples were taken. Tables and containers alike decide here what their times mean.
/// Times with a stated unit outrank a stated rate, which outranks both a guess at the unit and the stamps of packets.
/// </summary>
/// <param name="Title">Of the column or vector of times.</param>
/// <param name="Grid">Its numbers, which span more than zero.</param>
/// <param name="Resolution">The step to which they were rounded.</param>
internal sealed record TimeClaims(string Title, TimeGrid Grid, double Resolution)
{
    /// <summary>Two rates agree within this factor.</summary>
    private const double Close = 1.02;

    /// <summary>Units lie at least a factor of 24 apart, so this much is enough to tell which is meant.</summary>
    private const double Near = 1.5;

    /// <summary>Beyond this, a step that is a multiple of the stated one is likelier in another unit than thinned out.</summary>
    private const int MostThinning = 100;

    /// <summary>Without a stated rate, a longer pause between bursts of rows is taken as real.</summary>
    private const double LongestPacketSeconds = 2;

    private static readonly TimeUnit[] Units = [.. "s ms us ns ps min h d".Split(' ').Select(symbol => TimeUnits.Find(symbol)!)];

    /// <summary>From the heading, the settings or the user.</summary>
    public TimeUnit? Unit { get; init; }

    public IReadOnlyList<StatedRate> Rates { get; init; } = [];

    /// <summary>Whether they come from a computer's clock, which may have stamped the samples as they arrived.</summary>
    public bool AreStamps { get; init; }

    private double UsualStep => Statistics.Median([.. Grid.FirstSteps]);

    /// <summary>Whether numbers with this step can be the times or the numbers of samples at a rate.</summary>
    public static bool Suits(double step, double rateHz) =>
        IsWithin(step, Close) || Array.Exists(Units, unit => IsWithin(step * unit.Seconds * rateHz, Close));

    public TimeReading Decide(ReadLog log)
    {
        var reading = Unit is null ? FindUnit(log) : new(Unit, Unit.Seconds);
        double scale = reading.Scale, own = SettingNames.RateOf(Grid.MeanStep * scale);
        bool isEven = Grid.IsEven(Resolution);
        var rates = Rates.Select(rate => rate.LacksUnit && Fits(rate.Hz, Close) ? rate with { Hz = rate.Hz / scale } : rate)
            .ToList();
        double slack = isEven ? Close + Resolution / (Grid.Last - Grid.First) : Near;
        var stated = rates.Find(rate => Fits(rate.Hz * scale, slack));
        if (!isEven && Unpacked(reading, stated, log) is { } unpacked)
            return unpacked;
        if (stated is null && reading.Conflict is null && rates.Find(rate => !rate.IsVague) is { } rival)
        {
            log.Warn(WarningKind.RateConflict, $"{Disagreement(reading.Unit, rival)} The times are used. "
                + "If the stated rate is the right one, give it with --rate HZ.");
        }

        double? evenRate = isEven ? own : null;
        if (stated is not null && (!stated.IsVague || Grid.Repeats > 0) && IsFinerThanTimes(stated.Hz, scale, isEven))
            evenRate = stated.Hz;
        if (Grid.Repeats > 0)
        {
            string origin = evenRate == stated?.Hz ? "settings" : "whole span";
            log.Warn(WarningKind.CoarseTime,
                Invariant($"{Grid.Repeats:N0} of {Grid.Count:N0} times in {Title} repeat the one before. ")
                + (evenRate is { } rate ? $"All are kept, at {Number(rate, 6)} Hz from the {origin}" : "All are kept, spread out")
                + ". Export more digits, or give --rate HZ.");
        }

        return reading with { EvenRateHz = evenRate };
    }

    private static bool IsWithin(double ratio, double factor) => ratio < factor && ratio > 1 / factor;

    /// <summary>Gaps lengthen the mean step and bursts shorten the usual one, so each may show the rate.</summary>
    private bool Fits(double samplesPerUnit, double factor) =>
        Array.Exists([Grid.MeanStep, UsualStep, Grid.FirstSteps.Average()], step => IsWithin(step * samplesPerUnit, factor));

    private TimeReading FindUnit(ReadLog log)
    {
        var seconds = new TimeReading(TimeUnit.Second, 1) { IsBacked = false };
        var firm = Rates.FirstOrDefault(rate => !rate.IsVague);
        if (UnitThatFits(Rates, Close) is { } close)
            return close;
        if (firm is null)
            return seconds;
        if (UsualStep == 1 && !firm.LacksUnit)
            return Backed(new(TimeUnit.Second, 1 / firm.Hz), "as sample numbers", firm);
        if (UnitThatFits([firm], Near) is { } near)
            return near;
        double thinning = UsualStep * firm.Hz;
        return firm.LacksUnit || (thinning is > 1 and <= MostThinning && Math.Abs(thinning - Math.Round(thinning)) < 0.01)
            ? seconds
            : seconds with
            {
                Conflict = $"{Disagreement(TimeUnit.Second, firm)} No other unit of time makes them agree. "
                    + "Give --time-unit U to use the times, or --rate HZ.",
            };

        TimeReading? UnitThatFits(IEnumerable<StatedRate> rates, double factor) =>
            (from unit in Units
             from rate in rates
             where Fits(rate.Hz * unit.Seconds, factor)
             select Backed(new(unit, unit.Seconds), $"in {unit.Symbol}", rate)).FirstOrDefault();

        TimeReading Backed(TimeReading reading, string how, StatedRate rate)
        {
            if (reading.Scale != 1)
            {
                log.Warn(WarningKind.TimeUnit, $"The times in {Title} name no unit. They are read {how}, which agrees with the "
                    + $"{Number(rate.Hz, 6)} Hz of {rate.Source}. If that is wrong, give --time-unit U.");
            }

            return reading;
        }
    }

    private string Disagreement(TimeUnit unit, StatedRate rate) =>
        $"The times in {Title}, read in {unit.Symbol}, give {Number(1 / (Grid.MeanStep * unit.Seconds), 6)} Hz, "
        + $"but {rate.Source} gives {Number(rate.Hz, 6)} Hz.";

    /// <summary>True of times that are rounded, or that drift for being summed in single precision.</summary>
    private bool IsFinerThanTimes(double rateHz, double scale, bool isEven) => isEven
        ? Overrun(rateHz, scale) <= Resolution
        : Grid.Repeats == 0 && Grid.LongestStep < 1.05 * Grid.ShortestStep && IsWithin(Grid.MeanStep * scale * rateHz, 1.0001);

    /// <summary>How far the times' span lies from that of as many samples at a rate.</summary>
    private double Overrun(double rateHz, double scale) =>
        Math.Abs((Grid.Count - 1) / (rateHz * scale) - (Grid.Last - Grid.First));

    /// <summary>Null unless the times come in bursts, as those of samples that travel in packets do.</summary>
    private TimeReading? Unpacked(TimeReading reading, StatedRate? stated, ReadLog log)
    {
        double scale = reading.Scale, step = 1 / (stated?.Hz * scale) ?? Grid.FirstSteps.Average();
        double[] pauses = [.. Grid.FirstSteps.Where(each => each > Near * step)];
        if (3 * Grid.FirstSteps.Count(each => each < step / 2) < Grid.FirstSteps.Count || (stated is null && pauses.Length < 2))
            return null;
        double packet = pauses.Length > 0 ? Statistics.Median(pauses) : Grid.LongestStep;
        if (stated is null && !(AreStamps && packet * scale <= LongestPacketSeconds))
            return null;
        string cause = $"The times in {Title} come in bursts, so they seem to say when packets of samples arrived.";
        string claim = stated is null ? "" : $"the {Number(stated.Hz, 6)} Hz of {stated.Source}";
        if (stated is not null && Overrun(stated.Hz, scale) <= Near * packet)
            return Even(stated.Hz, claim);
        if (Grid.StepWithin(3 * packet) * scale is { } trend)
            return Even(1 / trend, $"their mean {Number(1 / trend, 6)} Hz" + (claim == "" ? "" : ", not ") + claim);
        if (3 * Grid.Repeats > Grid.Count)
            return null;
        string remedy = "Split the file where packets were lost or, if none were, give --rate HZ.";
        if (stated is not null)
            return reading with { Conflict = $"{cause} Their span does not agree with {claim}. {remedy}" };
        log.Warn(WarningKind.PacketStamps, $"{cause} They are used as they stand, since they follow no steady rate. {remedy}");
        return reading;

        TimeReading Even(double rateHz, string source)
        {
            log.Warn(WarningKind.PacketStamps,
                $"{cause} The samples are spaced evenly, at {source}. If that is wrong, give --rate HZ.");
            return reading with { EvenRateHz = rateHz };
        }
    }
}
