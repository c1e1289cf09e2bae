using static PhaseFit.Core.Bearing;

namespace PhaseFit.Core;

// The warnings of reading a file. Their remedies depend on the case, and stand in each message.
internal sealed partial class WarningKind
{
    public static readonly WarningKind
        Ambiguous = new("ambiguous", Qualifies),
        ClockChange = new("clock-change", Qualifies),
        CoarseTime = new("coarse-time", Qualifies),
        CommandUnknown = new("command-unknown", Qualifies),
        CutOff = new("cut-off", Qualifies),
        DateOrder = new("date-order", Qualifies),
        DigitGroups = new("digit-groups", Qualifies),
        EncodingAssumed = new("encoding-assumed", Qualifies),
        EventsAssumed = new("events-assumed", Qualifies),
        EventsOutside = new("events-outside", Qualifies),
        ExtraData = new("extra-data", Qualifies),
        HeaderAssumed = new("header-assumed", Qualifies),
        LayoutAssumed = new("layout-assumed", Qualifies),
        LostRows = new("lost-rows", Qualifies),
        MissingSamples = new("missing-samples", Housekeeping),
        PacketStamps = new("packet-stamps", Qualifies),
        PartialOverlap = new("partial-overlap", Qualifies),
        RateAssumed = new("rate-assumed", Qualifies),
        RateConflict = new("rate-conflict", Undermines),
        RateOverridesTime = new("rate-overrides-time", Qualifies),
        RateUnused = new("rate-unused", Housekeeping),
        ShortRows = new("short-rows", Housekeeping),
        SizeAssumed = new("size-assumed", Qualifies),
        SkippedChannel = new("skipped-channel", Qualifies),
        SkippedLines = new("skipped-lines", Housekeeping),
        SkippedSheet = new("skipped-sheet", Qualifies),
        SkippedVariables = new("skipped-variables", Housekeeping),
        StartAssumed = new("start-assumed", Qualifies),
        TextColumn = new("text-column", Housekeeping),
        TimeAssumed = new("time-assumed", Undermines),
        TimeUnit = new("time-unit", Qualifies);
}
