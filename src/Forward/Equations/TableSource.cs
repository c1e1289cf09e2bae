using System.Globalization;

namespace PhaseFit.Forward.Equations;

/// <summary>A table's range, and its values unless a formula gives them.</summary>
internal sealed record TableSource(int Count, double Low, double High, double[]? Values)
{
    private const int MostPoints = 100_000;

    public static TableSource Of(Place place, double count, double low, double high, double[]? values = null) =>
        double.IsInteger(count) && count is >= 2 and <= MostPoints && low < high && (values is null || values.Length >= count)
            ? new((int)count, low, high, values?[..(int)count])
            : throw place.Error(
                Invariant($"A table needs a count from 2 to {MostPoints:N0}, rising ends, and that many values."));

    /// <summary>Reads the count, the two ends and the values from a file in the model's own folder.</summary>
    public static TableSource Read(Place place, string name, string? folder)
    {
        name = name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name;
        if (folder is null || name is "" || name.AsSpan().ContainsAny("/\\:\0")
            || new FileInfo(Path.Combine(folder, name)) is not { Exists: true, LinkTarget: null } file)
        {
            throw place.Error(
                "A table's file must be a plain file in the model's own folder. Put it there and give only its name.");
        }

        double[] numbers = [.. ModelText.Read(file.FullName)
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', '\t')[0])
            .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        return numbers.Length > 3 && Array.TrueForAll(numbers, double.IsFinite)
            ? Of(place, numbers[0], numbers[1], numbers[2], numbers[3..])
            : throw place.Error("A table's file holds one number a line: the count, the two ends, then the values.");
    }
}
