using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PhaseFit.Reporting.Json;

/// <summary>Short forms for writing JSON key by key, which starts faster than a serialiser.</summary>
internal static class JsonWriting
{
    /// <summary>Writes one indented object. θ and µ stay readable; quotes and control characters are escaped.</summary>
    public static void WriteDocument(Stream stream, Action<Utf8JsonWriter> members)
    {
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = encoder }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteObject<T>(this Utf8JsonWriter json, string key, T? item, Action<Utf8JsonWriter, T> members)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartObject(key);
        members(json, item);
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<Utf8JsonWriter, T> members)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string key, IEnumerable<string> items)
    {
        json.WriteStartArray(key);
        foreach (string item in items)
            json.WriteStringValue(item);
        json.WriteEndArray();
    }

    /// <summary>Numbers by name; one that is not finite is left out.</summary>
    public static void WriteFigures(this Utf8JsonWriter json, string key, IReadOnlyDictionary<string, double> figures)
    {
        json.WriteStartObject(key);
        foreach (var (name, value) in figures.Where(figure => double.IsFinite(figure.Value)))
            json.WriteNumber(name, value);
        json.WriteEndObject();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(key, number);
        else
            json.WriteNull(key);
    }

    /// <summary>Numbers on one line, so that a curve does not bury the keys around it. NaN is written as null.</summary>
    public static void WriteOnOneLine(this Utf8JsonWriter json, string key, ReadOnlySpan<double> values)
    {
        var text = new StringBuilder("[");
        foreach (double value in values)
            text.Append(text.Length > 1 ? ", " : "").Append(double.IsFinite(value) ? Invariant($"{value:R}") : "null");
        json.WritePropertyName(key);
        json.WriteRawValue(text.Append(']').ToString(), skipInputValidation: true);
    }
}
