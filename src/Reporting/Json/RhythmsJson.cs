using System.Text.Json;

namespace PhaseFit.Reporting.Json;

/// <summary>The key <c>rhythms</c> of a result, both ways.</summary>
internal static class RhythmsJson
{
    public static void Write(Utf8JsonWriter json, RhythmsResult rhythms)
    {
        json.WriteNumberOrNull("orderParameter", rhythms.OrderParameter);
        json.WriteString("drive", rhythms.Drive);
        json.WriteNumberOrNull("drivePeriod", rhythms.DrivePeriod);
        json.WriteObjects("channels", rhythms.Channels, Write);
        json.WriteObjects("refused", rhythms.Refused, Write);
    }

    public static RhythmsResult RhythmsOf(JsonElement json) => new()
    {
        OrderParameter = json.RealOrNull("orderParameter"),
        Drive = json.Key("drive").GetString(),
        DrivePeriod = json.RealOrNull("drivePeriod"),
        Channels = json.Items("channels", ChannelOf),
        Refused = json.Items("refused", channel => new RefusedChannel(channel.Text("name"), channel.Text("reason"))),
    };

    private static void Write(Utf8JsonWriter json, ChannelRhythm channel)
    {
        json.WriteString("name", channel.Name);
        json.WriteNumber("amplitude", channel.Amplitude);
        CouplingJson.Write(json, "damping", channel.Damping);
        json.WriteNumber("firstPeak", channel.FirstPeak);
        json.WriteNumberOrNull("lead", channel.Lead);
        json.WriteNumber("evidence", channel.Evidence);
        json.WriteStrings("warnings", channel.Warnings);
        json.WriteObject("entrainment", channel.Entrainment, Write);
    }

    private static void Write(Utf8JsonWriter json, ChannelEntrainment entrainment)
    {
        json.WriteString("verdict", Spelling.Of(entrainment.Verdict));
        json.WriteNumber("channelTurns", entrainment.Ratio.TargetTurns);
        json.WriteNumber("driveTurns", entrainment.Ratio.SourceTurns);
        json.WriteNumberOrNull("phase", entrainment.Phase);
        json.WriteNumberOrNull("concentration", entrainment.Concentration);
    }

    private static void Write(Utf8JsonWriter json, RefusedChannel channel)
    {
        json.WriteString("name", channel.Name);
        json.WriteString("reason", channel.Reason);
    }

    private static ChannelRhythm ChannelOf(JsonElement json) => new(json.Text("name"))
    {
        Amplitude = json.Real("amplitude"),
        Damping = CouplingJson.OptionalInterval(json, "damping"),
        FirstPeak = json.Real("firstPeak"),
        Lead = json.RealOrNull("lead"),
        Evidence = json.Real("evidence"),
        Warnings = json.Items("warnings", code => code.GetString() ?? ""),
        Entrainment = json.Optional("entrainment", EntrainmentOf),
    };

    private static ChannelEntrainment EntrainmentOf(JsonElement json) => new()
    {
        Verdict = Spelling.Parse<Verdict>(json.Text("verdict"), Spelling.Of),
        Ratio = new(json.Whole("channelTurns"), json.Whole("driveTurns")),
        Phase = json.RealOrNull("phase"),
        Concentration = json.RealOrNull("concentration"),
    };
}
