using System.Text.Json;

namespace PhaseFit.Reporting.Json;

/// <summary>Short forms for reading JSON key by key. A key that is missing is a <see cref="FormatException"/>.</summary>
internal static class JsonReading
{
    public static JsonElement Key(this JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) ? value : throw new FormatException($"The key '{key}' is missing.");

    public static bool IsNull(this JsonElement json, string key) => json.Key(key).ValueKind == JsonValueKind.Null;

    /// <summary>Whether a key that not every result has is there, and is not null.</summary>
    public static bool Has(this JsonElement json, string key) => json.TryGetProperty(key, out _) && !json.IsNull(key);

    public static string Text(this JsonElement json, string key) =>
        json.Key(key).GetString() ?? throw new FormatException($"The key '{key}' is null.");

    public static int Whole(this JsonElement json, string key) => json.Key(key).GetInt32();

    public static double Real(this JsonElement json, string key) => json.Key(key).GetDouble();

    public static double? RealOrNull(this JsonElement json, string key) => json.IsNull(key) ? null : json.Real(key);

    /// <summary>A null among them is NaN.</summary>
    public static double[] Reals(this JsonElement json, string key) =>
        json.Items(key, number => number.ValueKind == JsonValueKind.Null ? double.NaN : number.GetDouble());

    public static Dictionary<string, double> Figures(this JsonElement json, string key) =>
        json.Key(key).EnumerateObject().ToDictionary(figure => figure.Name, figure => figure.Value.GetDouble());

    public static T? Optional<T>(this JsonElement json, string key, Func<JsonElement, T> read)
        where T : class => json.Has(key) ? read(json.Key(key)) : null;

    public static T[] Items<T>(this JsonElement json, string key, Func<JsonElement, T> read) =>
        [.. json.Key(key).EnumerateArray().Select(read)];
}
