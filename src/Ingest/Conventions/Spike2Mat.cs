using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Conventions;

/// <summary>Spike2's MAT export: a struct for each channel, with a waveform's "values" or the "times" of events.</summary>
internal static class Spike2Mat
{
    public static void Apply(Variables variables, VariableIndex index, ReadLog log)
    {
        List<(string Title, string Path)> events = [];
        var structs = variables.Scalars.Where(scalar => scalar.Path.Length == 2).Select(scalar => scalar.Path[0]);
        foreach (string name in structs.Distinct())
        {
            string? title = index.Text($"{name}/title") is [_, ..] given ? given : null;
            if (title is not null && index.Number($"{name}/resolution") is not null)
            {
                events.Add((title, $"{name}/times"));
                variables.Vectors.RemoveAll(vector => vector.Path[0] == name);
            }
            else if (index.Vectors($"{name}/values") is [var values] && index.Number($"{name}/interval") is not null
                && index.Number($"{name}/scale") is { } scale)
            {
                // The scale is stored even where the values are in their unit already.
                var conversion = Conversions.Linear(scale, index.Number($"{name}/offset") ?? 0);
                var store = values.HoldsIntegers ? values.Store.Converted(_ => conversion) : values.Store;
                variables.Replace(values, values with { Title = title, Store = store });
                if (values.HoldsIntegers)
                    log.Note($"{Variables.Title(values.Path)} holds Spike2's integers, so its scale and offset apply.");
            }
        }

        if (events.Count > 0)
            variables.ReadMarks = () => events.SelectMany(kind => index.Marks(kind.Title, kind.Path));
    }
}
