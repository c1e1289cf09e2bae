using System.Text.Json;
using PhaseFit.Ingest;

namespace PhaseFit.Reporting.Json;

/// <summary>Writes what a file holds as the JSON of <c>inspect --json</c>.</summary>
internal static class SummaryWriter
{
    public static void Write(FileSummary summary, Stream stream) => JsonWriting.WriteDocument(stream, json =>
    {
        json.WriteString("format", summary.Format);
        json.WriteNumber("segments", summary.Segments);
        json.WriteObjects("channels", summary.Channels, Write);
        json.WriteObjects("events", summary.Events, (_, events) =>
        {
            json.WriteString("name", events.Name);
            json.WriteNumber("count", events.Count);
        });
        json.WriteStrings("findings", summary.Findings);
        json.WriteObjects("warnings", summary.Warnings, ResultWriter.Write);
    });

    private static void Write(Utf8JsonWriter json, ChannelSummary channel)
    {
        json.WriteString("name", channel.Name);
        json.WriteString("unit", channel.Unit);
        json.WriteNumber("samples", channel.Samples);
        json.WriteNumber("missing", channel.Missing);
        json.WriteNumberOrNull("sampleRateHz", channel.SampleRateHz);
        json.WriteNumberOrNull("mean", channel.Mean);
        json.WriteNumberOrNull("minimum", channel.Minimum);
        json.WriteNumberOrNull("maximum", channel.Maximum);
    }
}
